import { int, setVector, vector } from './memory';

function evaluate(frame: usize, fanins: usize, literal: i32): void {
  const a = int(fanins, literal);
  const b = int(fanins, literal + 1);
  setVector(frame, literal, v128.and(vector(frame, a), vector(frame, b)));
  setVector(frame, literal + 1, v128.or(vector(frame, a ^ 1), vector(frame, b ^ 1)));
}

export function settle(frame: usize, fanins: usize, firstAnd: i32, nodeCount: i32): void {
  for (let literal = firstAnd << 1; literal < nodeCount << 1; literal += 2)
    inline.always(evaluate(frame, fanins, literal));
}

/** The same for a list of nodes in rising order. */
export function settleSome(frame: usize, fanins: usize, nodes: usize, count: i32): void {
  for (let i = 0; i < count; i++) inline.always(evaluate(frame, fanins, int(nodes, i) << 1));
}

/** Gives the next frame its states: captured where the flip-flop fires, kept where not, and if that is unknown, both. */
export function clock(
  frame: usize,
  nextFrame: usize,
  live: usize,
  fires: usize,
  nextStates: usize,
  firstState: i32,
  flopCount: i32,
): void {
  const begun = vector(live, 0);
  for (let flop = 0; flop < flopCount; flop++) {
    const fired = v128.and(vector(frame, int(fires, flop)), begun);
    const idle = v128.or(vector(frame, int(fires, flop) ^ 1), v128.not(begun));
    for (let rail = 0; rail < 2; rail++) {
      const state = firstState + (flop << 1) + rail;
      const next = vector(frame, int(nextStates, flop) ^ rail);
      setVector(nextFrame, state, v128.and(v128.or(next, idle), v128.or(vector(frame, state), fired)));
    }
  }
}

/**
 * For one lane, a byte for each literal: its value before, plus twice its value after, plus 4 if it is unknown before
 * and 8 if after. An unknown value is given as the one that makes it toggle. `list` names the literals, or is 0 for the first `count`.
 */
export function laneValues(
  before: usize,
  after: usize,
  literals: usize,
  list: usize,
  count: i32,
  lane: i32,
  out: usize,
): void {
  const byte = <usize>(lane >> 3);
  const shift = lane & 7;
  for (let next = 0; next < count; next++) {
    const i = list === 0 ? next : int(list, next);
    const at = ((<usize>int(literals, i)) << 4) + byte;
    const early = ((<i32>load<u8>(before + at)) >> shift) & 1;
    const late = ((<i32>load<u8>(after + at)) >> shift) & 1;
    const earlyKnown = early | (((<i32>load<u8>(before + (at ^ 16))) >> shift) & 1);
    const lateKnown = late | (((<i32>load<u8>(after + (at ^ 16))) >> shift) & 1);
    let value = early | (late << 1);
    if (!lateKnown) value = (early ? 1 : 2) | (earlyKnown ? 8 : 12);
    else if (!earlyKnown) value = (late ? 2 : 1) | 4;
    store<u8>(out + <usize>i, value);
  }
}
