import { Tape } from '../../formats/stil/tape.ts';
import type { Source } from '../../formats/text/source.ts';
import type { State } from '../../formats/wgl/header.ts';
import { respell } from '../../formats/wgl/lexer.ts';
import type { Sink } from '../../platform/files.ts';
import type { PatternSet } from '../pattern-set.ts';
import { withRoomFor } from '../tester/append.ts';
import type { Span } from '../tester/cutter.ts';
import { editing, Edits, finalCharacters } from '../tester/edit.ts';
import { type Outline, outlineOf } from '../tester/outline.ts';
import { flipped, interpret, type RowData, type ScanData } from './interpreter.ts';

type Patch = Span & { change(old: string): string | Buffer };

const valuesOf = ({ parts }: State) => Buffer.from(parts.map(({ characters }) => characters).join(''), 'latin1');

/** The scan states come ahead of the rows that use them, so all changes are gathered before any is written. */
class Patches {
  private readonly patches: Patch[] = [];
  /** Each used state's values, and the chains whose first use has settled theirs. */
  private readonly used = new Map<State, { values: Buffer; chains: Set<string> }>();
  private readonly copies: { state: State; values: Buffer; places: Int32Array; reference: Span }[] = [];

  add(data: RowData | ScanData): void {
    const characters = finalCharacters(data);
    if ('state' in data) this.addScanData(data, characters);
    else if (characters !== data.characters) this.patchBits(data, characters);
  }

  /** A state that another row uses too, with other values, is copied for this one. */
  private addScanData({ state, chain, places, flips, reference }: ScanData, characters: string): void {
    const use = this.used.get(state) ?? { values: valuesOf(state), chains: new Set() };
    this.used.set(state, use);
    const values = use.chains.has(chain) ? Buffer.from(use.values) : use.values;
    use.chains.add(chain);
    places.forEach((place, cell) => (values[place] = flipped(characters.charCodeAt(cell), flips[cell])));
    if (!values.equals(use.values)) this.copies.push({ state, values, places, reference });
  }

  private patchBits({ start, end }: Span, characters: string): void {
    this.patches.push({ start, end, change: (old) => respell(old, characters) });
  }

  finish(): Patch[] {
    const partsOf = ({ parts }: State, values: Buffer) => {
      let next = 0;
      return parts.map((part) => ({
        part,
        from: next,
        now: values.toString('latin1', next, (next += part.characters.length)),
      }));
    };
    for (const [state, { values }] of this.used) {
      for (const { part, now } of partsOf(state, values)) if (now !== part.characters) this.patchBits(part, now);
    }
    let serial = 0;
    for (const { state, values, places, reference } of this.copies) {
      let name: string;
      do name = `repaired_${serial++}`;
      while (state.siblings.has(name));
      const own = new Set(places);
      const parts = partsOf(state, values)
        .filter(({ from, now }) => [...now].some((_, i) => own.has(from + i)))
        .map(({ part, now }) => `${part.spelled}(${now})`);
      this.patches.push({
        start: state.end,
        end: state.end,
        change: () => Buffer.from(` ${name} := ${parts.join(' ')};`),
      });
      this.patches.push({ start: reference.start, end: reference.end, change: () => name });
    }
    return this.patches.sort((a, b) => a.start - b.start);
  }
}

/** As `rewriteStil`, for WGL. */
export function rewriteWgl(source: Source, patterns: PatternSet, write: Sink, outline?: Outline): void {
  const roomy = withRoomFor(source, outline ?? outlineOf(interpret, source), patterns);
  const [edits, patches] = [new Edits<RowData | ScanData>(), new Patches()];
  const listener = editing(source, patterns, edits, (end) => {
    for (const data of edits.take((each) => ('state' in each ? each.reference : each).start < end)) patches.add(data);
  });
  interpret(roomy, { ...listener, data: (data) => edits.add(data) });
  listener.finish();
  const tape = new Tape(roomy);
  const waiting = patches.finish().reverse();
  let pulled = 0;
  for (const chunk of tape.source.chunks()) {
    pulled += chunk.length;
    for (let patch = waiting.at(-1); patch && patch.end <= pulled; waiting.pop(), patch = waiting.at(-1)) {
      tape.play(patch.start, write);
      const text = patch.change(tape.take(patch.end).toString('latin1'));
      write(typeof text === 'string' ? Buffer.from(text, 'latin1') : text);
    }
    tape.play(waiting.at(-1)?.start ?? Infinity, write);
  }
}
