import {
  type Circuit,
  endpointCount,
  FALSE,
  inputLiteral,
  NONE,
  observedLiteral,
  stateLiteral,
  TRUE,
} from '../design/circuit.ts';
import { responseBit } from '../patterns/binding.ts';
import { ONE, type Pattern, PULSE, UNKNOWN } from '../patterns/pattern.ts';
import type { Model } from '../safety/model.ts';
import { Graph } from './graph.ts';
import { sharingAnd } from './shared-ands.ts';

/** The patterns that a generator may choose among. */
export interface TestSpace {
  /** Gives the shape, the bits that are in no variable, and with its UNKNOWN responses what may not be compared. */
  template: Pattern;
  /** Groups of stimulus bits that take one value together. */
  variables: number[][];
  /** Lets sets and resets be on, though without their effect. */
  unconstrained?: boolean;
  /** Looks for faults at the trailing clock edge instead of the leading one. */
  trailing?: boolean;
}

/** The spaces, and where some flip-flop may capture on a trailing edge, each again for that edge. */
export const forBothEdges = ({ clocking }: Circuit, spaces: TestSpace[]): TestSpace[] =>
  clocking.trailing ? [...spaces, ...spaces.map((space) => ({ ...space, trailing: true }))] : spaces;

/** For each node of the circuit, the literals here of its value, and of whether that value is known. */
interface Frame {
  value: Int32Array;
  known: Int32Array;
}

/** A test space's capture cycles as one formula over its variables. Variable v is node v + 1. */
export class Unrolling {
  readonly graph = new Graph();
  readonly space: TestSpace;
  /** For each node of the circuit, its literal here ahead of the last-but-one pulse, and ahead of the last. */
  readonly before: Int32Array;
  readonly after: Int32Array;
  /** For each node, the literal that says that it is known then: TRUE where no unknown can reach. */
  readonly knownBefore: Int32Array;
  readonly knownAfter: Int32Array;
  /** For each node of the circuit, the endpoint that it is if that captures and may be compared, or NONE. */
  readonly observedEndpoint: Int32Array;
  /** What every test must make true: no scan cell is set or reset, and no two drivers fight. */
  readonly constraints: number[];

  /** Equal ANDs become one node, which is how the frames share what does not change between them. */
  private and = sharingAnd(this.graph);
  private readonly model: Pick<Model, 'circuit' | 'binding'>;
  /** Each stimulus bit's literal, or NONE if it is unknown. */
  private readonly bitLiteral: Int32Array;

  constructor({ circuit, binding }: Pick<Model, 'circuit' | 'binding'>, space: TestSpace) {
    const { clocking, flopForced, flopCount } = circuit;
    const { shape, stimulus, response } = space.template;
    this.model = { circuit, binding };
    this.space = space;
    this.bitLiteral = Int32Array.from(stimulus, (value) => (value === UNKNOWN ? NONE : Number(value === ONE)));
    for (const bits of space.variables) {
      const source = this.graph.source();
      for (const bit of bits) this.bitLiteral[bit] = source;
    }
    const guards = new Set([...binding.flop.map((flop) => flopForced[flop]), ...circuit.contention]);
    const constraints = new Set<number>();
    const phases = clocking.trailing ? 2 : 1;
    const frames: Frame[] = [];
    const judged = phases * (shape.cycles - 1) + Number(space.trailing ?? false);
    // Drivers can still begin to fight while the last pulse is on, after the edge that is judged.
    const last = circuit.contention.length > 0 && !space.unconstrained ? phases * shape.cycles - 1 : judged;
    for (let frame = 0; frame <= last; frame++) {
      frames.push(this.unroll(frames.at(-1), Math.floor(frame / phases), frame % phases === 1));
      for (const guard of guards) constraints.add(literalIn(frames[frame].value, guard) ^ 1);
    }
    const [before, after] = [frames[judged - phases] ?? this.blankFrame(), frames[judged]];
    [this.before, this.knownBefore] = [before.value, before.known];
    [this.after, this.knownAfter] = [after.value, after.known];
    this.constraints = space.unconstrained ? [] : [...constraints];
    // Lets the table go.
    this.and = sharingAnd(this.graph);
    this.observedEndpoint = new Int32Array(circuit.logic.nodeCount).fill(NONE);
    for (let endpoint = 0; endpoint < endpointCount(circuit); endpoint++) {
      const bit = responseBit(binding, endpoint, shape.cycles);
      const captures =
        endpoint < flopCount
          ? literalIn(after.value, clocking.fires[endpoint]) !== FALSE || (clocking.gated[endpoint] && !space.trailing)
          : !space.trailing;
      if (captures && bit !== NONE && response[bit] !== UNKNOWN) {
        this.observedEndpoint[observedLiteral(circuit, endpoint) >> 1] = endpoint;
      }
    }
  }

  /** Every source is unknown. An unknown value is taken as 0. */
  private blankFrame(): Frame {
    const { nodeCount, firstAnd } = this.model.circuit.logic;
    return { value: new Int32Array(nodeCount), known: new Int32Array(nodeCount).fill(TRUE).fill(FALSE, 1, firstAnd) };
  }

  /** One frame, as the simulator has it but for glitches. `active` is the second of its cycle. */
  private unroll(previous: Frame | undefined, cycle: number, active: boolean): Frame {
    const { circuit, binding } = this.model;
    const { nodeCount, firstAnd, fanins, redundant } = circuit.logic;
    const { pulse, idle, driven, gated, fires, latches } = circuit.clocking;
    const { value, known } = this.blankFrame();
    const set = (source: number, literal: number) => {
      if (literal !== NONE) [value[source >> 1], known[source >> 1]] = [literal ^ (source & 1), TRUE];
    };
    const carry = (from: Frame, literal: number, source: number, unless = FALSE) => {
      value[source >> 1] = literalIn(from.value, literal);
      known[source >> 1] = this.and(from.known[literal >> 1], literalIn(from.value, unless) ^ 1);
    };
    if (previous) {
      for (let flop = 0; flop < circuit.flopCount; flop++) {
        const state = stateLiteral(circuit, flop);
        const takes = gated[flop] || literalIn(previous.value, fires[flop]) === TRUE;
        const forced = binding.endpointPlace[flop] === NONE ? circuit.flopForced[flop] : FALSE;
        carry(previous, takes ? observedLiteral(circuit, flop) : state, state, forced);
      }
      if (active) latches.held.forEach((held, latch) => carry(previous, held, latches.firstState + 2 * latch));
    } else {
      binding.flop.forEach((flop, bit) =>
        set(stateLiteral(circuit, flop) ^ binding.loadInverted[bit], this.bitLiteral[bit]),
      );
    }
    for (const source of pulse) for (const edge of source === NONE ? [] : [0, 2]) set(source + edge, FALSE);
    for (const source of driven) if (source !== NONE) set(source, FALSE);
    binding.input.forEach((port, signal) => {
      const bit = binding.flop.length + cycle * binding.input.length + signal;
      const pulses = this.space.template.stimulus[bit] === PULSE && pulse[port] !== NONE;
      set(inputLiteral(port), pulses ? idle[port] ^ Number(active) : this.bitLiteral[bit]);
      if (pulses) set(pulse[port] + (active ? 2 : 0), TRUE);
      if (driven[port] !== NONE) set(driven[port], Number(this.bitLiteral[bit] !== NONE));
    });
    for (let node = firstAnd; node < nodeCount; node++) {
      if (redundant[node]) continue;
      const [left, right] = [fanins[2 * node], fanins[2 * node + 1]];
      const [a, b] = [literalIn(value, left), literalIn(value, right)];
      value[node] = this.and(a, b);
      known[node] = knownAnd(this.and, a, known[left >> 1], b, known[right >> 1]);
    }
    return { value, known };
  }
}

/** Whether the AND of two values is known: both are, or one is a known 0. */
function knownAnd(and: (a: number, b: number) => number, a: number, knownA: number, b: number, knownB: number): number {
  if (knownA === TRUE && knownB === TRUE) return TRUE;
  return and(and(knownA, knownB) ^ 1, and(and(knownA, a ^ 1) ^ 1, and(knownB, b ^ 1) ^ 1)) ^ 1;
}

/** A literal of the circuit, in one frame of an unrolling. */
export const literalIn = (frame: Int32Array, literal: number) => frame[literal >> 1] ^ (literal & 1);

export const variableLiteral = (variable: number, value: number) => 2 * (variable + 1) + 1 - value;
export const variableOf = (literal: number) => (literal >> 1) - 1;
export const valueOf = (literal: number) => 1 - (literal & 1);

/** A stimulus with the values of some source literals put in. */
export function withCube({ variables }: TestSpace, stimulus: Uint8Array, cube: Iterable<number>): Uint8Array {
  const changed = stimulus.slice();
  for (const literal of cube) for (const bit of variables[variableOf(literal)]) changed[bit] = valueOf(literal);
  return changed;
}
