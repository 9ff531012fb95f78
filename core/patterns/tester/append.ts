import { FileCode } from '../../diagnostics/codes.ts';
import { fail } from '../../diagnostics/diagnostic.ts';
import { Tape } from '../../formats/stil/tape.ts';
import type { Source } from '../../formats/text/source.ts';
import type { PatternSet } from '../pattern-set.ts';
import type { Passage, Span } from './cutter.ts';
import type { Outline, Template } from './outline.ts';

export function failMismatch({ file }: Source): never {
  const message = 'the patterns to export do not fit this file';
  return fail(FileCode.changedDuringRun, message, 'If the file changed during the run, run again.', { file });
}

/** Labels must be unique: a label that holds pattern number `from` gets `to` in its place, any other a suffix. */
function relabel(label: string, from: number, to: number): string {
  if (from === to) return label;
  const renumbered = label.replace(new RegExp(`(?<!\\d)${from}(?!\\d)`), String(to));
  return renumbered !== label ? renumbered : label.replace(/"?$/, (end) => `_${to}${end}`);
}

/** `text`, which stands at offset `start`, with its labels changed. */
function relabelled(text: Buffer, start: number, labels: Span[], change: (label: string) => string): Buffer {
  const parts: Buffer[] = [];
  let done = 0;
  for (const label of labels) {
    const spelled = text.toString('latin1', label.start - start, label.end - start);
    parts.push(text.subarray(done, label.start - start), Buffer.from(change(spelled), 'latin1'));
    done = label.end - start;
  }
  return Buffer.concat([...parts, text.subarray(done)]);
}

/**
 * The source with just the room that the patterns need. Each takes the place of the file's next pattern of its shape,
 * and those passed over are cut out. When the file's run out, the text of a pattern of the shape is repeated.
 */
export function withRoomFor(source: Source, outline: Outline, patterns: PatternSet): Source {
  /** The file's patterns that are cut out, or get another number. */
  const moves: { from: number; to?: number; passage: Passage }[] = [];
  let placed = 0;
  outline.patterns.forEach(({ signature, passage }, from) => {
    const fits = placed < patterns.count && patterns.shape(placed).signature === signature;
    if (!fits || placed !== from) moves.push({ from, to: fits ? placed : undefined, passage });
    if (fits) placed++;
  });
  const count = outline.patterns.length;
  if (patterns.count === count && moves.length === 0) return source;
  if (moves[0]?.from === 0 || !outline.closer) return failMismatch(source);
  const { closer } = outline;
  const lastPassage = outline.patterns[count - 1].passage;
  const usable = outline.templates.toSorted((a, b) => a.index - b.index);
  const bySignature = new Map(usable.map((template) => [template.shape.signature, template]));

  function* extraText(texts: Map<Template, Buffer>): Generator<Uint8Array, void> {
    for (let index = placed; index < patterns.count; index++) {
      const template = bySignature.get(patterns.shape(index).signature) ?? failMismatch(source);
      const { start, labels } = template.passage;
      const text = texts.get(template) ?? failMismatch(source);
      yield relabelled(text, start, labels, (label) => relabel(label, template.index, index));
    }
  }

  function* chunks(): Generator<Uint8Array, void> {
    const tape = new Tape(source);
    const input = tape.source.chunks();
    let pulled = 0;
    /** The next bytes of the input, up to offset `end`. */
    function* upTo(end: number): Generator<Uint8Array, void> {
      while (pulled < end) {
        yield tape.take(pulled);
        const { value: chunk } = input.next();
        if (!chunk) break;
        pulled += chunk.length;
      }
      yield tape.take(end);
    }
    try {
      const texts = new Map<Template, Buffer>();
      const kept = usable.map(({ index, passage }): (typeof moves)[number] => ({ from: index, to: index, passage }));
      const visits = new Map([...kept, ...moves].map((visit) => [visit.from, visit]));
      for (const { from, to, passage } of [...visits.values()].sort((a, b) => a.from - b.from)) {
        yield* upTo(passage.start);
        const text = Buffer.concat([...upTo(passage.end)]);
        const template = usable.find(({ index }) => index === from);
        if (template) texts.set(template, text);
        if (to !== undefined)
          yield relabelled(text, passage.start, passage.labels, (label) => relabel(label, from, to));
      }
      yield* upTo(lastPassage.end);
      yield* extraText(texts);
      const unload = Buffer.concat([...upTo(closer.end)]);
      yield relabelled(unload, lastPassage.end, closer.labels, (label) =>
        relabel(label, count - 1, patterns.count - 1),
      );
      yield* upTo(Infinity);
    } finally {
      input.return();
    }
  }
  return { file: source.file, chunks };
}
