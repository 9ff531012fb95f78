import { int, setVector, vector } from './memory';

/** A row holds a 32-bit sum for each lane. */
const ROW_BYTES: usize = 512;

/** `weight` in the bytes of those lanes, out of the 16 from 16 × `group` on, that are set in `lanes`. */
function spread(lanes: v128, group: i8, weight: v128): v128 {
  const bits = i8x16(1, 2, 4, 8, 16, 32, 64, -128, 1, 2, 4, 8, 16, 32, 64, -128);
  const source = i8x16.add(i8x16(0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1), i8x16.splat(group << 1));
  return v128.and(i8x16.eq(v128.and(i8x16.swizzle(lanes, source), bits), bits), weight);
}

function flush(row: usize, group: i32, sums: v128): void {
  const low = i16x8.extend_low_i8x16_u(sums);
  const high = i16x8.extend_high_i8x16_u(sums);
  const at = group << 2;
  setVector(row, at, i32x4.add(vector(row, at), i32x4.extend_low_i16x8_u(low)));
  setVector(row, at + 1, i32x4.add(vector(row, at + 1), i32x4.extend_high_i16x8_u(low)));
  setVector(row, at + 2, i32x4.add(vector(row, at + 2), i32x4.extend_low_i16x8_u(high)));
  setVector(row, at + 3, i32x4.add(vector(row, at + 3), i32x4.extend_high_i16x8_u(high)));
}

/**
 * Fills the rows of the listed regions with their WSA. An element is a literal and a weight of at most 255; for a
 * clock cell, the complement of the literal that says that it pulses. An unknown counts as toggling unless `certain`.
 * Returns whether it met one in the `used` lanes.
 */
export function sumActivity(
  before: usize,
  after: usize,
  elements: usize,
  firstElement: usize,
  regions: usize,
  regionCount: i32,
  rows: usize,
  used: usize,
  certain: bool,
): bool {
  const lanes = vector(used, 0);
  const counted = certain ? i32x4.splat(0) : lanes;
  let anyUnknown = i32x4.splat(0);
  for (let i = 0; i < regionCount; i++) {
    const region = int(regions, i);
    const row = rows + <usize>region * ROW_BYTES;
    for (let part = 0; part < 32; part++) setVector(row, part, i32x4.splat(0));
    const end = int(firstElement, region + 1);
    let element = int(firstElement, region);
    while (element < end) {
      // Sums stay in byte lanes, in registers, for as long as they cannot overflow.
      let s0 = i8x16.splat(0);
      let s1 = s0;
      let s2 = s0;
      let s3 = s0;
      let s4 = s0;
      let s5 = s0;
      let s6 = s0;
      let s7 = s0;
      for (let room = 255; element < end; element++) {
        const weight = int(elements, 2 * element + 1);
        room -= weight;
        if (room < 0) break;
        const literal = int(elements, 2 * element);
        let toggles: v128;
        let known: v128;
        if (literal < 0) {
          toggles = vector(before, ~literal);
          known = v128.or(toggles, vector(before, ~literal ^ 1));
        } else {
          const early = vector(before, literal);
          const late = vector(after, literal);
          known = v128.and(v128.or(early, vector(before, literal ^ 1)), v128.or(late, vector(after, literal ^ 1)));
          toggles = v128.xor(early, late);
        }
        anyUnknown = v128.or(anyUnknown, v128.andnot(lanes, known));
        toggles = v128.bitselect(toggles, counted, known);
        if (!v128.any_true(toggles)) continue;
        const weights = i8x16.splat(<i8>weight);
        s0 = i8x16.add(s0, inline.always(spread(toggles, 0, weights)));
        s1 = i8x16.add(s1, inline.always(spread(toggles, 1, weights)));
        s2 = i8x16.add(s2, inline.always(spread(toggles, 2, weights)));
        s3 = i8x16.add(s3, inline.always(spread(toggles, 3, weights)));
        s4 = i8x16.add(s4, inline.always(spread(toggles, 4, weights)));
        s5 = i8x16.add(s5, inline.always(spread(toggles, 5, weights)));
        s6 = i8x16.add(s6, inline.always(spread(toggles, 6, weights)));
        s7 = i8x16.add(s7, inline.always(spread(toggles, 7, weights)));
      }
      flush(row, 0, s0);
      flush(row, 1, s1);
      flush(row, 2, s2);
      flush(row, 3, s3);
      flush(row, 4, s4);
      flush(row, 5, s5);
      flush(row, 6, s6);
      flush(row, 7, s7);
    }
  }
  return v128.any_true(anyUnknown);
}

export function sumRows(rows: usize, regions: usize, regionCount: i32, start: i32, out: usize): void {
  for (let part = 0; part < 32; part++) {
    let sum = i32x4.splat(start);
    for (let i = 0; i < regionCount; i++) sum = i32x4.add(sum, vector(rows, (int(regions, i) << 5) + part));
    setVector(out, part, sum);
  }
}
