import { NO_PATH } from '../design/timing.ts';
import type { Simulator } from '../sim/simulator.ts';
import type { Model } from './model.ts';
import { sensitizingCubes } from './sensitizing-cubes.ts';

const LONGEST = 0xfffe;
const NO_LAUNCH = 0xffff;
const MOST_INPUTS = 32;
/** Sizes in 32-bit words, and the places in a gate's state: see kernels/lane-paths.ts. */
const [ARC, STATE, ROW] = [4, 8, 16];
const [FALLS, RISES, UNKNOWN, LEADS_ON] = [2, 3, 4, 6];

function cubeList(truth: Uint8Array, inputs: number, input: number, opposes: boolean): number[] {
  const cubes = sensitizingCubes(truth, inputs, input, opposes).flatMap(({ care, values }) => {
    const words = [0, 0];
    for (let other = 0; other < inputs; other++)
      if ((care >> other) & 1) words[other >> 4] |= 1 << (2 * other + ((values >> other) & 1));
    return words;
  });
  return [cubes.length / 2, ...cubes];
}

/** The longest sensitized paths in 32 lanes of a simulator's window at once. Its lengths have 16 bits. */
export class LanePaths {
  /** What a length of 1 stands for: more than 1 only if paths are too long for 16 bits. */
  readonly unit: number;
  /** False if delays had to be rounded, or negative ones taken as 0. */
  exact: boolean;
  private readonly simulator: Simulator;
  private readonly tables: number;
  private readonly states: number;
  private readonly arrivals: number;

  constructor({ circuit: { gates, sites }, timing }: Model, simulator: Simulator) {
    const { machine } = simulator;
    this.simulator = simulator;
    this.unit = Math.ceil(timing.through.reduce((most, length) => Math.max(most, length), 1) / LONGEST);
    this.exact = this.unit === 1;
    const launches = machine.reserve(gates.firstLogic);
    const arcs = this.storeArcs(gates, timing);
    const launchDelays = new Uint16Array(machine.ints.buffer, launches, 2 * gates.firstLogic);
    for (let at = 0; at < launchDelays.length; at++)
      launchDelays[at] = timing.launch[at] === NO_PATH ? NO_LAUNCH : this.shorten(timing.launch[at]);
    this.states = machine.reserve(STATE * gates.count);
    this.arrivals = machine.reserve(ROW * gates.count);
    // The kernel keeps a row of its own, and a row of zeros, ahead of the masks.
    const masks = machine.reserve(2 * ROW + 4 * 256) + 8 * ROW;
    const maskLanes = new Int16Array(machine.ints.buffer, masks, 8 * 256);
    for (let at = 0; at < maskLanes.length; at++) maskLanes[at] = -(((at >> 3) >> (at & 7)) & 1);
    this.tables = machine.store([
      gates.count,
      gates.firstLogic,
      simulator.gateLiterals,
      machine.store(gates.firstArc),
      arcs,
      launches,
      this.states,
      this.arrivals,
      machine.reserve(ROW * gates.count),
      masks,
      machine.reserve(2 * MOST_INPUTS),
      machine.store(sites.ofGate),
      machine.store(sites.ofArc),
    ]);
  }

  private shorten(delay: number): number {
    if (delay < 0) this.exact = false;
    return Math.min(LONGEST, Math.max(0, Math.floor(delay / this.unit)));
  }

  private storeArcs(gates: Model['circuit']['gates'], { wire, cell }: Model['timing']): number {
    const { machine } = this.simulator;
    const { count, firstArc, arcFrom, firstRow, truth } = gates;
    const address = machine.reserve(ARC * arcFrom.length);
    const known = new Map<number, number[]>();
    const cubesOf = (gate: number, inputs: number) => {
      const key = firstRow[gate] * (MOST_INPUTS + 1) + inputs;
      const table = truth.subarray(firstRow[gate]);
      const store = (_: unknown, input: number) =>
        machine.store([false, true].flatMap((opposes) => cubeList(table, inputs, input, opposes)));
      if (!known.has(key)) known.set(key, Array.from({ length: inputs }, store));
      return known.get(key) ?? [];
    };
    for (let gate = 0; gate < count; gate++) {
      const [first, end] = [firstArc[gate], firstArc[gate + 1]];
      const cubes = cubesOf(gate, end - first);
      const { ints } = machine;
      for (let arc = first, at = address / 4 + ARC * first; arc < end; arc++, at += ARC) {
        ints[at] = arcFrom[arc];
        ints[at + 1] = cubes[arc - first];
        for (let edge = 0; edge < 2; edge++) {
          const [before, place] = [wire[2 * arc + edge], 4 * arc + 2 * edge];
          ints[at + 2 + edge] = this.shorten(before + cell[place]) | (this.shorten(before + cell[place + 1]) << 16);
        }
      }
    }
    return address;
  }

  /** Sweeps some lanes of one word. What follows is about them, and `bit` counts lanes within the word. */
  sweep(word: number, lanes: number): void {
    const { machine, before, after } = this.simulator;
    machine.kernels.sweepLanes(this.tables, before + 4 * word, after + 4 * word, lanes);
  }

  /** The lanes in which a path arrives at a gate. */
  reached(gate: number): number {
    const { ints } = this.simulator.machine;
    const at = this.states / 4 + STATE * gate;
    return ints[at + FALLS] | ints[at + RISES];
  }

  timeAt(gate: number, bit: number): number {
    return (this.simulator.machine.ints[this.arrivals / 4 + ROW * gate + (bit >> 1)] >>> (16 * (bit & 1))) & 0xffff;
  }

  /** Lets tested paths end at a gate, in those of some lanes in which it surely toggles. */
  endAt(gate: number, lanes: number): void {
    const { ints } = this.simulator.machine;
    const at = this.states / 4 + STATE * gate;
    ints[at + LEADS_ON] = lanes & this.reached(gate) & ~ints[at + UNKNOWN];
  }

  /** The addresses are of the swept word of each transition fault's detecting lanes, and of the lengths to raise. */
  credit(detected: number, lengths: number): void {
    this.simulator.machine.kernels.creditLanes(this.tables, detected, lengths);
  }
}
