export type Ints = StaticArray<i32>;
export type Bytes = StaticArray<u8>;
export type Reals = StaticArray<f64>;

export const FALSE = 0;
export const TRUE = 1;
export const NONE = -1;
export const ZERO: u8 = 0;
export const ONE: u8 = 1;
export const UNKNOWN: u8 = 2;

/** Nothing is ever freed, so new room is all zeros, and costs no memory until it is used. */
export function reserve(bytes: i32): usize {
  return heap.alloc(<usize>bytes);
}

export function ints(count: i32): Ints {
  return changetype<Ints>(reserve(4 * count));
}

export function bytes(count: i32): Bytes {
  return changetype<Bytes>(reserve(count));
}

export function reals(count: i32): Reals {
  return changetype<Reals>(reserve(8 * count));
}
