import { fail } from '../../diagnostics/diagnostic.ts';
import { StilCode } from '../../formats/stil/codes.ts';
import type { Source } from '../../formats/text/source.ts';
import type { PatternSet } from '../pattern-set.ts';
import { type Pattern, WRITABLE } from '../pattern.ts';
import { failMismatch } from './append.ts';
import type { CycleBits, Site } from './bits.ts';
import type { FoundPattern, Listener } from './cutter.ts';
import { type Change, spellLevels } from './levels.ts';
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

  /** Spells a site's bits, if its data is still pending. Returns how many it could. */
  setBits(site: Site, change: Change): number {
    const data = this.holding(site.position);
    return data
      ? spellLevels(editedOf(data), data.characters, site.position - data.position, site, change)
      : site.count;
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
    const change = { before: found[side], after: wanted[side], first };
    for (const site of sites) {
      const done = edits.setBits(site, change);
      if (done === site.count) continue;
      const name = (side === 'stimulus' ? '01NP' : 'LHXP')[change.after[first + site.bit - done]];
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
