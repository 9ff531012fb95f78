import { type Circuit, FALSE, inputLiteral, NONE, stateLiteral, unbuffered } from '../design/circuit.ts';
import { WORDS } from './lanes.ts';
import type { Machine } from './machine.ts';

/** Sets and resets that still change states after this many rounds leave them unknown. */
const MOST_ROUNDS = 12;

const at = (frame: number, literal: number) => frame / 4 + WORDS * literal;

/** The AND nodes that some literals depend on, in rising order. */
function coneOf({ logic }: Circuit, literals: number[]): number[] {
  const inCone = new Uint8Array(logic.nodeCount);
  for (const literal of literals) inCone[literal >> 1] = 1;
  for (let edge = 2 * logic.nodeCount - 1; edge >= 2 * logic.firstAnd; edge--) {
    inCone[logic.fanins[edge] >> 1] |= inCone[edge >> 1];
  }
  return [...inCone.keys()].filter((node) => inCone[node] && node >= logic.firstAnd);
}

/**
 * What changes a state between clock edges: sets, resets, and glitches on those and on gated clocks. Glitches are found
 * as Eichelberger did, by simulating with everything that changes as unknown. `live` is the address of a set of lanes.
 */
export class ClockEvents {
  private readonly circuit: Circuit;
  private readonly machine: Machine;
  private readonly fanins: number;
  /** The flip-flops behind each set-or-reset literal. */
  private readonly forcing: Map<number, number[]>;
  private readonly gated: number[];
  private readonly clocks: number[];
  private readonly cone: { address: number; length: number };
  private readonly changing: number;
  private readonly states: Int32Array;

  constructor(circuit: Circuit, machine: Machine, fanins: number) {
    const { clocking, flopForced, logic } = circuit;
    const flops = [...flopForced.keys()];
    this.circuit = circuit;
    this.machine = machine;
    this.fanins = fanins;
    this.forcing = Map.groupBy(flops, (flop) => unbuffered(logic, flopForced[flop]));
    this.forcing.delete(FALSE);
    this.gated = flops.filter((flop) => clocking.gated[flop]);
    this.clocks = [...clocking.pulse.keys()].filter((input) => clocking.pulse[input] !== NONE);
    const watched = [...this.forcing.keys(), ...this.gated.map((flop) => clocking.level[flop])];
    const cone = clocking.phases > 1 ? coneOf(circuit, watched) : [];
    this.cone = { address: machine.store(cone), length: cone.length };
    this.changing = machine.reserve(clocking.phases > 1 ? 2 * WORDS * logic.nodeCount : 0);
    this.states = new Int32Array(2 * WORDS * circuit.flopCount);
  }

  /** Applies the sets and resets of `source` to the states of `target`. Returns whether any was not surely off. */
  force(source: number, target: number, live: number): boolean {
    const { ints } = this.machine;
    const { clear, preset } = this.circuit.clocking;
    let any = false;
    for (const [forced, flops] of this.forcing) {
      for (let word = 0; word < WORDS; word++) {
        const lanes = ints[live / 4 + word] & ~ints[at(source, forced ^ 1) + word];
        if (lanes === 0) continue;
        any = true;
        const high = (literal: number) => ints[at(source, literal) + word];
        for (const flop of flops) {
          const ones = at(target, stateLiteral(this.circuit, flop)) + word;
          const one = high(clear[flop] ^ 1) & (high(preset[flop]) | ints[ones]);
          const zero = high(preset[flop] ^ 1) & (high(clear[flop]) | ints[ones + WORDS]);
          ints[ones] = (ints[ones] & ~lanes) | (one & lanes);
          ints[ones + WORDS] = (ints[ones + WORDS] & ~lanes) | (zero & lanes);
        }
      }
    }
    return any;
  }

  /** `edge` says that `previous` is a whole frame, which foretold the clocks of this one. */
  private findGlitches(previous: number, frame: number, live: number, edge: boolean): void {
    const { circuit, changing, machine } = this;
    const { ints } = machine;
    const { level, nextLevel, latches } = circuit.clocking;
    ints.copyWithin(at(changing, 0), at(frame, 0), at(frame, 2 * circuit.logic.firstAnd));
    const [from, to] = [at(previous, 0), at(changing, 0)];
    for (let i = 0, end = WORDS * latches.firstState; i < end; i++) ints[to + i] &= ints[from + i];
    for (const clock of this.clocks) {
      const literal = inputLiteral(clock);
      ints.copyWithin(at(changing, literal), at(frame, literal), at(frame, literal + 2));
    }
    machine.kernels.settleSome(changing, this.fanins, this.cone.address, this.cone.length);
    for (const flop of this.gated) {
      const [now, ones] = [at(changing, level[flop]), at(frame, stateLiteral(circuit, flop))];
      const foretold = edge ? at(previous, nextLevel[flop]) : now;
      for (let word = 0; word < WORDS; word++) {
        const steady =
          (ints[now + word] & ints[foretold + word]) | (ints[(now ^ WORDS) + word] & ints[(foretold ^ WORDS) + word]);
        const kept = steady | ~ints[live / 4 + word];
        ints[ones + word] &= kept;
        ints[ones + WORDS + word] &= kept;
      }
    }
    this.force(changing, frame, live);
  }

  /** Settles a frame whose sources are set. Returns whether a set or reset was not surely off. */
  settle(previous: number, frame: number, live: number, edge: boolean): boolean {
    const { circuit, machine, states } = this;
    const { firstAnd, nodeCount } = circuit.logic;
    const settle = () => machine.kernels.settle(frame, this.fanins, firstAnd, nodeCount);
    settle();
    if (circuit.clocking.phases === 1) {
      const forced = this.force(frame, frame, live);
      if (forced) settle();
      return forced;
    }
    const first = at(frame, stateLiteral(circuit, 0));
    const now = machine.ints.subarray(first, first + states.length);
    let forced = false;
    for (let round = 0; ; round++) {
      states.set(now);
      this.findGlitches(previous, frame, live, edge);
      forced = this.force(frame, frame, live) || forced;
      // From here on states can only become unknown, so the rounds end.
      if (round >= MOST_ROUNDS) for (let i = 0; i < states.length; i++) now[i] &= states[i];
      let same = 0;
      while (same < states.length && now[same] === states[same]) same++;
      if (same === states.length) return forced;
      settle();
    }
  }
}
