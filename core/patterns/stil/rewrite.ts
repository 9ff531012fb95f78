import { withIncludes } from '../../formats/stil/includes.ts';
import { Tape } from '../../formats/stil/tape.ts';
import type { Source } from '../../formats/text/source.ts';
import type { Sink } from '../../platform/files.ts';
import type { PatternSet } from '../pattern-set.ts';
import { withRoomFor } from '../tester/append.ts';
import { editing, Edits, finalCharacters } from '../tester/edit.ts';
import { type Outline, outlineOf } from '../tester/outline.ts';
import { type Data, respell } from './data.ts';
import { type Implied, interpret } from './interpreter.ts';

/** Edited data whose text is just its characters. */
function isBare(data: Data | Implied): data is Data & { edited: Buffer } {
  if ('names' in data || !data.edited || data.mapped || data.pieces.length > 1 || data.pieces[0].number) return false;
  const { start, end, segments } = data.assignment;
  return end - start === data.edited.length && segments.length === 1;
}

/** Copies a tape to a sink, with its vector data changed. */
class DataWriter {
  readonly edits = new Edits<Data | Implied>();
  private readonly tape: Tape;
  private readonly write: Sink;
  /** The changed characters that a flat vector may still keep, by position. */
  private changed = new Map<number, string>();
  private older = new Map<number, string>();
  private flat = false;

  constructor(tape: Tape, write: Sink) {
    this.tape = tape;
    this.write = write;
  }

  add(data: Data | Implied): void {
    this.flat ||= 'names' in data;
    this.edits.add(data);
  }

  /** Writes everything ahead of byte offset `end`. */
  flush(end: number): void {
    const { tape, write } = this;
    [this.older, this.changed] = [this.changed, new Map()];
    for (const data of this.edits.take((each) => ('names' in each ? each.offset : each.assignment.start) < end)) {
      if (!this.flat && isBare(data)) {
        tape.play(data.assignment.start, write);
        tape.play(data.assignment.end);
        write(data.edited);
        continue;
      }
      const characters = finalCharacters(data);
      if ('names' in data) this.insert(data, characters);
      if (characters === data.characters) continue;
      if (this.flat) [...characters].forEach((character, i) => this.changed.set(data.position + i, character));
      if ('names' in data) continue;
      tape.play(data.assignment.start, write);
      write(Buffer.from(respell(data, tape.take(data.assignment.end).toString('latin1'), characters), 'latin1'));
    }
    tape.play(end, write);
  }

  /** Assigns the signals that would otherwise keep another character than they should. */
  private insert({ names, sources, offset, characters: original }: Implied, characters: string): void {
    const kept = (i: number) => this.changed.get(sources[i]) ?? this.older.get(sources[i]) ?? original[i];
    this.tape.play(offset, this.write);
    names.forEach((name, i) => kept(i) !== characters[i] && this.write(`${name}=${characters[i]}; `));
  }
}

/**
 * Writes `source` again, as one file, with the writable stimulus bits and the strobed response bits of `patterns`.
 * Patterns beyond the file's own are appended, and must have appendable shapes.
 */
export function rewriteStil(source: Source, patterns: PatternSet, write: Sink, outline?: Outline): void {
  withIncludes(source, (whole) => {
    const tape = new Tape(withRoomFor(whole, outline ?? outlineOf(interpret, whole), patterns));
    const writer = new DataWriter(tape, write);
    const listener = editing(source, patterns, writer.edits, (end) => writer.flush(end));
    interpret(tape.source, { ...listener, data: (data) => writer.add(data) });
    listener.finish();
  });
}
