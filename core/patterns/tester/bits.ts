import { asBuffer } from '../../formats/text/source.ts';
import { UNKNOWN } from '../pattern.ts';
import { smallBytes } from './slab.ts';
import { PROTOCOL } from './vector.ts';
import type { SignalWaveforms } from './waveforms.ts';

/** Where a run of pattern bits stands in the file, which only a rewrite needs. */
export interface Site {
  /** The first bit, and how many follow it downwards: scan data starts at the cell nearest scan-out. */
  bit: number;
  count: number;
  /** The first bit's position in the file's data, and the distance to the next. */
  position: number;
  stride: number;
  waveforms: SignalWaveforms;
}

/** The inputs or the outputs of one capture cycle. */
export class CycleBits {
  readonly values: Uint8Array;
  readonly origins: number[];
  /** The waveforms in force when each bit was applied. */
  readonly waveforms: SignalWaveforms[];

  constructor(length: number) {
    this.values = smallBytes(length).fill(UNKNOWN);
    this.origins = new Array<number>(length).fill(PROTOCOL);
    this.waveforms = new Array<SignalWaveforms>(length);
  }
}

/** A load or an unload. */
export interface ScanBits {
  values: Uint8Array;
  /** 1 for each bit that the data gives. */
  given: Uint8Array;
  sites: Site[];
}

export function emptyScanBits(cells: number): ScanBits {
  return { values: smallBytes(cells).fill(UNKNOWN), given: smallBytes(cells), sites: [] };
}

const LONG_SEARCH = 1024;

/** Whether some of `given` is 0. A Buffer searches many times as fast as a plain byte array. */
export const hasGap = (given: Uint8Array) => (given.length < LONG_SEARCH ? given : asBuffer(given)).includes(0);
