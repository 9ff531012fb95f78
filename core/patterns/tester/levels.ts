// Between scan data's characters and bit values. Nearly all of a large pattern file passes these two loops, so they
// work on bytes and 32-bit integers alone, and do not branch on the data.
import { UNKNOWN } from '../pattern.ts';
import type { Site } from './bits.ts';
import { UNSET } from './waveforms.ts';

let scratch = Buffer.alloc(1 << 12);
let inScratch = '';

/** Valid until the next call with other text. */
function bytesOf(characters: string): Uint8Array {
  if (characters === inScratch) return scratch;
  if (characters.length > scratch.length) scratch = Buffer.alloc(2 * characters.length);
  scratch.write((inScratch = characters), 'latin1');
  return scratch;
}

/** Reads a site's bits from `characters[start]` on. Stops at a character that is no level, and returns how many it read. */
export function readLevels(characters: string, start: number, site: Site, values: Uint8Array): number {
  const codes = bytesOf(characters);
  const { levels } = site.waveforms;
  const top = site.bit | 0;
  const count = site.count | 0;
  const stride = site.stride | 0;
  for (let k = 0, index = start | 0; k < count; k++, index = (index + stride) | 0) {
    const level = levels[codes[index]];
    if (level > UNKNOWN) return k;
    values[top - k] = level;
  }
  return count;
}

export interface Change {
  before: Uint8Array;
  after: Uint8Array;
  /** Where the sites' bit 0 is in these. */
  first: number;
}

/**
 * Spells a site's bits from `edited[start]` on: as in `original` where they keep their value. Stops at a value that has no
 * character, and returns how many it spelled.
 */
export function spellLevels(edited: Uint8Array, original: string, start: number, site: Site, change: Change): number {
  const codes = bytesOf(original);
  const { before, after } = change;
  const own = site.waveforms.spelling;
  const spelling = (own[0] ?? UNSET) | ((own[1] ?? UNSET) << 8) | ((own[2] ?? UNSET) << 16);
  const top = (change.first + site.bit) | 0;
  const count = site.count | 0;
  const stride = site.stride | 0;
  for (let k = 0, index = start | 0; k < count; k++, index = (index + stride) | 0) {
    const value = after[top - k];
    const isKept = ((value ^ before[top - k]) - 1) >> 8;
    const character = (codes[index] & isKept) | ((spelling >> (value << 3)) & 0xff & ~isKept);
    if (character === UNSET) return k;
    edited[index] = character;
  }
  return count;
}
