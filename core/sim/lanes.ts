/** Patterns are simulated 128 at a time. A set of lanes is four 32-bit words in a row. */
export const LANES = 128;
export const WORDS = LANES / 32;

export const hasLane = (words: Int32Array, at: number, lane: number) => (words[at + (lane >> 5)] >>> lane) & 1;

export const anyLane = (words: Int32Array, at: number) =>
  (words[at] | words[at + 1] | words[at + 2] | words[at + 3]) !== 0;

export const lowestBit = (word: number) => 31 - Math.clz32(word & -word);

/** The lowest lane of a set, or LANES if it is empty. */
export function firstLane(words: Int32Array, at: number): number {
  for (let word = 0; word < WORDS; word++) if (words[at + word] !== 0) return 32 * word + lowestBit(words[at + word]);
  return LANES;
}

export function countLanes(words: Int32Array, at: number): number {
  let count = 0;
  for (let word = 0; word < WORDS; word++) {
    const pairs = words[at + word] - ((words[at + word] >>> 1) & 0x55555555);
    const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
    count += Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
  }
  return count;
}

/** One word of the lanes whose items pass a test. */
export const lanesWhere = <T>(items: readonly T[], passes: (item: T) => boolean) =>
  items.reduce((lanes, item, lane) => lanes | (Number(passes(item)) << lane), 0);

/** Splits a list into runs that fill the lanes. */
export function inBlocks<T>(items: readonly T[], size = LANES): T[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, i) => items.slice(i * size, (i + 1) * size));
}
