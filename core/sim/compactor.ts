import { endpointCount, NONE, stateLiteral } from '../design/circuit.ts';
import type { Compression } from '../patterns/binding.ts';
import { WORDS } from './lanes.ts';
import type { Simulator } from './simulator.ts';

/** The fault kernel's tables for an XOR compactor. An endpoint that does not pass it is an output bit of its own. */
export class Compactor {
  /** The addresses of the tables, in the kernel's order. */
  readonly layout: number[];
  private readonly simulator: Simulator;
  private readonly outputOf: Int32Array;
  private readonly observed: number;
  private readonly outputCount: number;
  private readonly compared: Int32Array;
  /** For each endpoint, the literal that is 1 after the last cycle if a chain mask blocks it, or NONE. */
  private readonly blocking: Int32Array;
  private readonly isFullScan: boolean;
  private stale = true;

  constructor(simulator: Simulator, compression: Compression) {
    const { machine, circuit, binding } = simulator;
    const [endpoints, channelBits] = [endpointCount(circuit), compression.outputInverted.length];
    this.simulator = simulator;
    this.outputOf = Int32Array.from({ length: endpoints }, (_, endpoint) => channelBits + endpoint);
    compression.outputOf.forEach((output, cell) => output !== NONE && (this.outputOf[binding.flop[cell]] = output));
    const { masks, maskOf } = compression;
    this.blocking = new Int32Array(endpoints).fill(NONE);
    maskOf.forEach((mask, cell) => mask !== NONE && (this.blocking[binding.flop[cell]] = masks[mask].blocking));
    this.isFullScan = binding.flop.length + masks.length === circuit.flopCount;
    this.outputCount = channelBits + endpoints;
    this.observed = machine.reserve(WORDS * this.outputCount);
    this.compared = new Int32Array(WORDS * endpoints);
    const effects = machine.reserve(2 * WORDS * this.outputCount);
    this.layout = [machine.store(this.outputOf), this.observed, effects, machine.reserve(endpoints)];
  }

  /** Returns those of the lanes in which no chain mask keeps the endpoint from the compactor. */
  compare(endpoint: number, word: number, lanes: number): number {
    const { simulator } = this;
    const blocking = this.blocking[endpoint];
    if (blocking !== NONE) lanes &= simulator.lanesOf(simulator.frames, blocking ^ 1, word);
    this.compared[WORDS * endpoint + word] = lanes;
    this.stale = true;
    return lanes;
  }

  /**
   * An output bit is compared where all its unblocked cells are. If `exact`, or if the design has sources of X, they must also be
   * known; otherwise an unknown is a free bit of a search, which will get a value.
   */
  update(exact = false): void {
    if (!this.stale) return;
    this.stale = false;
    const { simulator, outputOf, compared, blocking } = this;
    const { circuit, frames } = simulator;
    const { ints } = simulator.machine;
    const first = this.observed / 4;
    const mustBeKnown = exact || !circuit.plain || !this.isFullScan;
    ints.fill(-1, first, first + WORDS * this.outputCount);
    for (let endpoint = 0; endpoint < outputOf.length; endpoint++) {
      const state = stateLiteral(circuit, endpoint);
      for (let word = 0; word < WORDS; word++) {
        let lanes = compared[WORDS * endpoint + word];
        if (mustBeKnown && endpoint < circuit.flopCount)
          lanes &= simulator.lanesOf(frames, state, word) | simulator.lanesOf(frames, state ^ 1, word);
        if (blocking[endpoint] !== NONE) lanes |= simulator.lanesOf(frames, blocking[endpoint], word);
        ints[first + WORDS * outputOf[endpoint] + word] &= lanes;
      }
    }
  }
}
