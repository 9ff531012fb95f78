import { fail } from '../../diagnostics/diagnostic.ts';
import { StilCode } from '../../formats/stil/codes.ts';
import type { Source } from '../../formats/text/source.ts';
import type { PatternSet } from '../pattern-set.ts';
import { type Pattern, WRITABLE } from '../pattern.ts';
import { failMismatch } from './append.ts';
import type { CycleBits, Site } from './bits.ts';
import type { FoundPattern, Listener } from './cutter.ts';
import { PROTOCOL } from './vector.ts';

/** Data that has been read and not yet written. */
export interface Editable {
  position: number;
  characters: string;
  /** The characters to write, once any has been set. */
  edited?: Buffer;
}

const editedOf = (data: Editable) => (data.edited ??= Buffer.from(data.characters, 'latin1'));

/** Changes single characters of a file's data, by position. */
export class Edits<Data extends Editable> {
  private readonly pending: Data[] = [];
  private recent: Data | undefined;

  /** Data must come in the order of its positions. */
  add(data: Data): void {
    if (data.characters.length > 0) this.pending.push(data);
  }

  /** Sets the character at a position in data that is still pending; without `character`, back to the file's. */
  set(position: number, character?: number): void {
    const data = this.holding(position);
    if (!data) return;
    const index = position - data.position;
    editedOf(data)[index] = character ?? data.characters.charCodeAt(index);
  }

  /** Spells a site's bits as in `after`; those that are as `before` get the file's characters. False if it cannot. */
  setBits({ count, position, stride, waveforms }: Site, before: Uint8Array, after: Uint8Array, top: number): boolean {
    const data = this.holding(position);
    const edited = data ? editedOf(data) : Buffer.alloc(0);
    const [zero = 0, one = 0, unknown = 0] = waveforms.spelling;
    const spelling = zero | (one << 8) | (unknown << 16);
    const { characters = '', position: start = position } = data ?? {};
    for (let k = 0, index = position - start; k < count; k++, index += stride) {
      const value = after[top - k];
      const character = value === before[top - k] ? characters.charCodeAt(index) : (spelling >> (8 * value)) & 0xff;
      if (character === 0) return false;
      edited[index] = character;
    }
    return true;
  }

  /** Takes out the data for as long as it `isDone`. */
  take(isDone: (data: Data) => boolean): Data[] {
    const later = this.pending.findIndex((data) => !isDone(data));
    this.recent = undefined;
    return this.pending.splice(0, later < 0 ? Infinity : later);
  }

  private holding(position: number): Data | undefined {
    const { recent } = this;
    const holds = recent && position >= recent.position && position < recent.position + recent.characters.length;
    return holds ? recent : (this.recent = this.find(position));
  }

  private find(position: number): Data | undefined {
    const { pending } = this;
    let [low, high] = [0, pending.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (pending[middle].position <= position) low = middle + 1;
      else high = middle;
    }
    return low > 0 && position < pending[low - 1].position + pending[low - 1].characters.length
      ? pending[low - 1]
      : undefined;
  }
}

export const finalCharacters = ({ edited, characters }: Editable) => edited?.toString('latin1') ?? characters;

function cycleSites({ origins, waveforms }: CycleBits): Site[] {
  const sites: Site[] = [];
  origins.forEach((position, bit) => {
    if (position !== PROTOCOL) sites.push({ bit, count: 1, position, stride: 1, waveforms: waveforms[bit] });
  });
  return sites;
}

function edit(edits: Edits<Editable>, found: FoundPattern, wanted: Pattern, file: string): void {
  const apply = (sites: Site[], side: 'stimulus' | 'response', first: number) => {
    const [before, after] = [found[side], wanted[side]];
    for (const site of sites) {
      const top = first + site.bit;
      if (edits.setBits(site, before, after, top)) continue;
      const isLacking = (value: number, bit: number) =>
        bit <= top && value !== before[bit] && site.waveforms.spelling[value] === undefined;
      const name = (side === 'stimulus' ? '01NP' : 'LHXP')[after[after.findLastIndex(isLacking)]];
      const message = `the export needs a waveform for ${name} that the table in force does not define`;
      fail(StilCode.cannotWrite, message, 'Add it to the waveform table.', { file, line: found.closer?.line });
    }
  };
  const { load, cycles, unload } = found.parts;
  const cells = load.values.length;
  apply(load.sites, 'stimulus', 0);
  apply(unload.sites, 'response', 0);
  cycles.forEach(({ inputs, echoes, outputs }, cycle) => {
    const first = cells + cycle * inputs.values.length;
    const writable = cycleSites(inputs).filter(({ bit }) => found.shape.access[first + bit] === WRITABLE);
    apply([...writable, ...echoes], 'stimulus', first);
    apply(cycleSites(outputs), 'response', cells + cycle * outputs.values.length);
  });
}

/** A listener that puts `patterns` into the file's data, and calls `flush` with each offset up to which that is final. */
export function editing(source: Source, patterns: PatternSet, edits: Edits<Editable>, flush: (end: number) => void) {
  let index = 0;
  return {
    openBit: (position, replacement) => edits.set(position, replacement),
    pattern(found) {
      if (index >= patterns.count || patterns.shape(index).signature !== found.shape.signature) failMismatch(source);
      edit(edits, found, patterns.get(index++), source.file);
      flush(found.passage.end);
    },
    finish() {
      if (index !== patterns.count) failMismatch(source);
      flush(Infinity);
    },
  } satisfies Listener & { finish(): void };
}
