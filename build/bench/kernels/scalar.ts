// AssemblyScript. `settle` of core/sim/kernels/logic.ts without SIMD: a literal's 128 lanes are two 64-bit words.
import { int } from '../../../core/sim/kernels/memory';

function word(frame: usize, literal: i32): u64 {
  return load<u64>(frame + ((<usize>literal) << 4));
}

function evaluate(frame: usize, literal: i32, a: i32, b: i32): void {
  store<u64>(frame + ((<usize>literal) << 4), word(frame, a) & word(frame, b));
  store<u64>(frame + ((<usize>literal) << 4), word(frame, a ^ 1) | word(frame, b ^ 1), 16);
}

export function settle(frame: usize, fanins: usize, firstAnd: i32, nodeCount: i32): void {
  for (let literal = firstAnd << 1; literal < nodeCount << 1; literal += 2) {
    const a = int(fanins, literal);
    const b = int(fanins, literal + 1);
    inline.always(evaluate(frame, literal, a, b));
    inline.always(evaluate(frame + 8, literal, a, b));
  }
}
