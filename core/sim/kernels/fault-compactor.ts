// Fault effects on their way through an XOR compactor.
import { observed } from './fault-graph';
import { int, setInt, setVector, vector } from './memory';

/** For each endpoint its output bit, and for each of those the lanes in which it is compared. */
let outputOf: usize = 0;
let outputObserved: usize = 0;
/** For each output bit two vectors: the lanes in which the stem inverts it, and those in which it makes it unknown. */
let outputEffects: usize = 0;
let reached: usize = 0;
let reachedCount = 0;

export function configureCompactor(layout: usize): void {
  outputOf = <usize>int(layout, 0);
  outputObserved = <usize>int(layout, 1);
  outputEffects = <usize>int(layout, 2);
  reached = <usize>int(layout, 3);
}

export function hasCompactor(): bool {
  return outputOf !== 0;
}

export function outputCompared(endpoint: i32): v128 {
  return vector(outputObserved, int(outputOf, endpoint));
}

export function enterCompactor(endpoint: i32, inverted: v128, unknown: v128): void {
  const output = int(outputOf, endpoint);
  const captured = v128.and(inverted, vector(observed, endpoint));
  setVector(outputEffects, 2 * output, v128.xor(vector(outputEffects, 2 * output), captured));
  setVector(outputEffects, 2 * output + 1, v128.or(vector(outputEffects, 2 * output + 1), unknown));
  setInt(reached, reachedCount++, output);
}

/** The lanes in which a compared output bit is inverted: an even number of effects cancel, and an unknown hides all. */
export function leaveCompactor(): v128 {
  let seen = i32x4.splat(0);
  for (; reachedCount > 0; reachedCount--) {
    const output = int(reached, reachedCount - 1);
    const inverted = v128.andnot(vector(outputEffects, 2 * output), vector(outputEffects, 2 * output + 1));
    seen = v128.or(seen, v128.and(inverted, vector(outputObserved, output)));
    setVector(outputEffects, 2 * output, i32x4.splat(0));
    setVector(outputEffects, 2 * output + 1, i32x4.splat(0));
  }
  return seen;
}
