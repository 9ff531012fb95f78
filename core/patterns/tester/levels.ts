// Between scan data's characters and bit values. Nearly all of a large pattern file passes these loops.
import { UNKNOWN } from '../pattern.ts';
import type { Site } from './bits.ts';
import { UNMODELLED, UNSET } from './waveforms.ts';

const BLOCK = 1 << 12;
/** Shorter runs are not worth the copying. */
const LEAST_RUN = 64;
// The compiler leaves out most checks on arrays that never change.
const blockWords = new Int32Array(BLOCK / 4);
const blockBytes = Buffer.from(blockWords.buffer);
const blockLevels = new Uint8Array(256);
const translated = new ArrayBuffer(BLOCK);
const translatedWords = new Int32Array(translated);

/** Turns the block's characters into levels in the opposite order, four at a time. False if one is no level. */
function translateBlock(words: number): boolean {
  let union = 0;
  for (let at = 0; at < words; at++) {
    const four = blockWords[at];
    const high = (blockLevels[four & 0xff] << 24) | (blockLevels[(four >> 8) & 0xff] << 16);
    const word = high | (blockLevels[(four >> 16) & 0xff] << 8) | blockLevels[four >>> 24];
    translatedWords[words - 1 - at] = word;
    union |= word;
  }
  return (union & (UNMODELLED * 0x01010101)) === 0;
}

/** The start of `readLevels`, for adjacent characters. */
function readRun(characters: string, start: number, { bit, count, waveforms }: Site, values: Uint8Array): number {
  blockLevels.set(waveforms.levels);
  let done = 0;
  while (count - done >= LEAST_RUN) {
    const length = Math.min(BLOCK, count - done) & ~3;
    blockBytes.write(characters.slice(start + done, start + done + length), 'latin1');
    if (!translateBlock(length >> 2)) break;
    done += length;
    values.set(new Uint8Array(translated, 0, length), bit + 1 - done);
  }
  return done;
}

/** Reads a site's bits from `characters[start]` on. Stops at a character that is no level, and returns how many it read. */
export function readLevels(characters: string, start: number, site: Site, values: Uint8Array): number {
  const { levels } = site.waveforms;
  const { bit: top, count, stride } = site;
  for (let k = stride === 1 && count >= LEAST_RUN ? readRun(characters, start, site, values) : 0; k < count; k++) {
    const level = levels[characters.charCodeAt(start + k * stride)];
    if (level > UNKNOWN) return k;
    values[top - k] = level;
  }
  return count;
}

let scratch = Buffer.alloc(1 << 12);
let inScratch = '';

/** Valid until the next call with other text. */
function bytesOf(characters: string): Uint8Array {
  if (characters === inScratch) return scratch;
  if (characters.length > scratch.length) scratch = Buffer.alloc(2 * characters.length);
  scratch.write((inScratch = characters), 'latin1');
  return scratch;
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
