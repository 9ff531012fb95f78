import { type Circuit, endpointLiteral, inputLiteral, type LogicGraph, NONE } from '../design/circuit.ts';
import { ONE, PULSE, UNKNOWN, ZERO } from './pattern.ts';

/** Among held values: a bidirectional port that the tester drives with changing data. */
export const DRIVEN = 4;

export interface Stage {
  flop: number;
  input: number;
  inverted: number;
}

/** What the logic comes down to while some inputs are held: which nodes are constant, and which copy one source. */
export class HeldLogic {
  private readonly circuit: Circuit;
  private readonly held: ArrayLike<number>;
  /** For each node: a constant literal, the literal of the source that it copies, or NONE. */
  private readonly reduced: Int32Array;
  private activeLogic?: HeldLogic;

  /** `held` has a value for each input port. Pulsed clocks rest, unless `active`; other inputs are free unless 0 or 1. */
  constructor(circuit: Circuit, held: ArrayLike<number>, active = false) {
    const { nodeCount, firstAnd } = circuit.logic;
    const { pulse, idle, driven } = circuit.clocking;
    this.circuit = circuit;
    this.held = held;
    this.reduced = new Int32Array(nodeCount);
    for (let node = 0; node < firstAnd; node++) this.reduced[node] = 2 * node;
    for (let input = 0; input < circuit.inputCount; input++) {
      if (held[input] < UNKNOWN) this.reduced[inputLiteral(input) >> 1] = held[input];
      if (driven[input] !== NONE) this.reduced[driven[input] >> 1] = Number(held[input] !== UNKNOWN);
      if (pulse[input] === NONE) continue;
      const pulses = held[input] === PULSE;
      if (pulses) this.reduced[inputLiteral(input) >> 1] = idle[input] ^ Number(active);
      this.reduced[pulse[input] >> 1] = Number(pulses && !active);
      this.reduced[(pulse[input] >> 1) + 1] = Number(pulses && active);
    }
    this.propagate(circuit.logic);
  }

  private propagate({ nodeCount, firstAnd, fanins, redundant }: LogicGraph): void {
    for (let node = firstAnd; node < nodeCount; node++) {
      const a = this.reduce(fanins[2 * node]);
      const b = this.reduce(fanins[2 * node + 1]);
      const isZero = redundant[node] || a === ZERO || b === ZERO;
      this.reduced[node] = isZero ? ZERO : a === ONE ? b : b === ONE || a === b ? a : NONE;
    }
  }

  /** The same with the pulsed clocks active. */
  private get active(): HeldLogic {
    return (this.activeLogic ??= new HeldLogic(this.circuit, this.held, true));
  }

  reduce(literal: number): number {
    const reduced = this.reduced[literal >> 1];
    return reduced === NONE ? NONE : reduced ^ (literal & 1);
  }

  /** Whether a flip-flop surely captures in every cycle. */
  isClocked(flop: number): boolean {
    const { fires, level, nextLevel, gated } = this.circuit.clocking;
    if (gated[flop])
      return this.reduce(level[flop]) === ZERO
        ? this.reduce(nextLevel[flop]) === ONE
        : this.isTrailing(flop) && this.reduce(nextLevel[flop]) === ZERO;
    return (this.isTrailing(flop) ? this.active : this).reduce(fires[flop]) === ONE;
  }

  private isTrailing(endpoint: number): boolean {
    const { flopCount, clocking } = this.circuit;
    return endpoint < flopCount && this.reduce(clocking.level[endpoint]) === ONE;
  }

  /** Whether a set or reset is surely off through the whole cycle. */
  isReleased(flop: number): boolean {
    const { flopForced, clocking } = this.circuit;
    return (
      this.reduce(flopForced[flop]) === ZERO && (clocking.phases === 1 || this.active.reduce(flopForced[flop]) === ZERO)
    );
  }

  /**
   * The flip-flop or input port whose value, as the cycle begins, an endpoint takes, if it takes one. A lock-up latch may
   * lie between; a value that races through or comes a cycle late is none.
   */
  source(endpoint: number): Stage | undefined {
    const { inputCount, flopCount, clocking } = this.circuit;
    const { latches } = clocking;
    const trailing = this.isTrailing(endpoint);
    let literal = (trailing ? this.active : this).reduce(endpointLiteral(this.circuit, endpoint));
    const latch = (literal - latches.firstState) >> 1;
    const latched = latch >= 0 && latch < latches.data.length;
    if (latched) {
      const earlier = trailing ? this : this.active;
      const closes =
        earlier.reduce(latches.enable[latch]) === ONE && earlier.reduce(latches.nextEnable[latch]) === ZERO;
      literal = closes ? earlier.reduce(latches.data[latch] ^ (literal & 1)) : NONE;
    }
    const index = (literal >> 1) - 1;
    const flop = index - inputCount;
    if (index < 0 || flop >= flopCount) return undefined;
    const changesEarly = flop >= 0 && !this.isTrailing(flop);
    if (trailing ? changesEarly && !latched : latched && !changesEarly) return undefined;
    return { flop: Math.max(flop, NONE), input: flop < 0 ? index : NONE, inverted: literal & 1 };
  }

  /** Marks the held inputs on which it rests that `literals` reduce as they do. */
  markControls(literals: Iterable<number>, controls: Uint8Array): void {
    const { nodeCount, firstAnd, fanins, redundant } = this.circuit.logic;
    const needed = new Uint8Array(nodeCount);
    for (const literal of literals) if (literal !== NONE) needed[literal >> 1] = 1;
    for (let node = nodeCount - 1; node >= firstAnd; node--) {
      if (!needed[node] || redundant[node]) continue;
      const both = [fanins[2 * node], fanins[2 * node + 1]];
      const blocking = both.filter((fanin) => this.reduce(fanin) === ZERO);
      for (const fanin of blocking.length > 0 ? blocking : both) needed[fanin >> 1] = 1;
    }
    for (let input = 0; input < controls.length; input++) {
      if (needed[inputLiteral(input) >> 1] && this.held[input] < UNKNOWN) controls[input] = 1;
    }
  }
}

export interface TracedChain {
  /** The input port at its head, or NONE if the trace broke off at `flops[0]` or at the output. */
  scanIn: number;
  /** From scan-in on. */
  flops: number[];
  /** For each flip-flop, whether the step into it inverts; and last, whether the step to scan-out does. */
  inversions: number[];
}

/** Follows a chain back from an output port. */
export function traceChain(circuit: Circuit, shift: HeldLogic, scanOut: number): TracedChain {
  const flops = new Set<number>();
  const inversions: number[] = [];
  let source = shift.source(circuit.flopCount + scanOut);
  while (source && source.flop !== NONE && !flops.has(source.flop)) {
    flops.add(source.flop);
    inversions.push(source.inverted);
    source = shift.source(source.flop);
  }
  inversions.push(source?.inverted ?? 0);
  return { scanIn: source?.input ?? NONE, flops: [...flops].reverse(), inversions: inversions.reverse() };
}
