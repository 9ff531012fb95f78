import fs from 'node:fs';
import path from 'node:path';
import { fail, InputError, type Location } from '../../diagnostics/diagnostic.ts';
import { digestFile } from '../../platform/files.ts';
import { asBuffer, fileSource, type Source } from '../text/source.ts';
import { malformed, overLimit, quote, StilCode } from './codes.ts';
import { isSymbol } from './parser.ts';
import { Tokenizer } from './tokenizer.ts';

const MAX_DEPTH = 16;
const MAX_INCLUDES = 256;
const KEYWORD = 'Include';

/** A stretch of one file, which starts on `line` there, on `wholeLine` of the whole text and `outer` of the first file. */
interface Part {
  source: Source;
  start: number;
  end: number;
  line: number;
  wholeLine: number;
  outer: number | undefined;
}

function mentionsInclude(source: Source): boolean {
  let tail: Uint8Array = Buffer.alloc(0);
  for (const chunk of source.chunks()) {
    const seam = Buffer.concat([tail, chunk.subarray(0, KEYWORD.length)]);
    if (seam.includes(KEYWORD) || asBuffer(chunk).includes(KEYWORD)) return true;
    tail = (chunk.length < KEYWORD.length ? seam : chunk).subarray(-KEYWORD.length);
  }
  return false;
}

function isFile(file: string): boolean {
  try {
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}

/** A project keeps a run's inputs side by side, so a file is also looked for by its last name beside the including one. */
function locate(written: string, at: Location & { file: string }): string {
  const folder = path.dirname(at.file);
  const places = [path.join(folder, path.win32.basename(written)), path.resolve(folder, written)];
  const [found, other] = places.flatMap((place) => [place, `${place}.gz`].find(isFile) ?? []);
  if (found === undefined) {
    fail(StilCode.badInclude, `the included file ${quote(written)} is not there`, 'Put it beside this file.', at);
  }
  if (other !== undefined && path.resolve(found) !== other && digestFile(found).sha256 !== digestFile(other).sha256) {
    fail(
      StilCode.badInclude,
      `${quote(written)} could be ${found} or ${other}, which differ`,
      'Rename one of them.',
      at,
    );
  }
  return path.resolve(found);
}

/** A STIL file with each Include statement replaced by the text that it names. */
class Whole {
  readonly files = new Map<string, string>();
  readonly parts: Part[] = [];
  private wholeLine = 1;
  private count = 0;

  add(source: Source, depth: number, outer?: number): void {
    const { file } = source;
    using tokenizer = new Tokenizer(source);
    let from = { start: 0, line: 1 };
    const cut = (end: number, line: number) => {
      this.parts.push({ source, ...from, end, wholeLine: this.wholeLine, outer });
      this.wholeLine += line - from.line;
    };
    /** Passes the rest of a statement, which is left out of the whole. */
    const drop = () => {
      let token = tokenizer.next();
      const closer = () => (isSymbol(token, '{') ? '}' : ';');
      for (let last = closer(); !isSymbol(token, last); last = last === '}' ? last : closer()) {
        if (token.kind === 'end') malformed('a ";" is missing at the end of this file', tokenizer.here);
        token = tokenizer.next();
      }
      from = { start: token.end, line: token.line };
    };
    let token = tokenizer.next();
    for (let first = true; token.kind !== 'end'; token = tokenizer.next(), first = false) {
      const isHeader = first && depth > 0 && token.text === 'STIL';
      if (token.kind !== 'word' || (token.text !== KEYWORD && !isHeader)) continue;
      const at = { file, line: token.line };
      cut(token.start, token.line);
      const name = tokenizer.next();
      drop();
      if (isHeader) continue;
      if (name.kind !== 'string') malformed('Include needs a file name in double quotes', at);
      if (depth === MAX_DEPTH) overLimit('the depth of includes', MAX_DEPTH, at);
      if (++this.count > MAX_INCLUDES) overLimit('the number of includes', MAX_INCLUDES, at);
      this.add(fileSource(this.register(locate(name.text, at), at)), depth + 1, outer ?? token.line);
    }
    cut(Infinity, token.line);
    // The line break that ends an included file's last comment.
    if (depth > 0) this.wholeLine++;
  }

  register(file: string, at: Location): string {
    const name = path.basename(file).toLowerCase();
    if ((this.files.get(name) ?? file) !== file) {
      fail(StilCode.badInclude, `two of the pattern files are called ${quote(name)}`, 'Rename one of them.', at);
    }
    this.files.set(name, file);
    return file;
  }

  *chunks(): Generator<Uint8Array, void> {
    for (const { source, start, end, outer } of this.parts) {
      let offset = 0;
      for (const chunk of source.chunks()) {
        const own = chunk.subarray(Math.max(0, start - offset), end - offset);
        if (own.length > 0) yield own;
        if ((offset += chunk.length) >= end) break;
      }
      if (end === Infinity && outer !== undefined) yield Buffer.from('\n');
    }
  }
}

function wholeOf(source: Source): Whole | undefined {
  if (!mentionsInclude(source)) return undefined;
  const whole = new Whole();
  whole.register(path.resolve(source.file), {});
  whole.add(source, 0);
  return whole;
}

/** The files that a STIL file includes, at any depth. */
export const includedFiles = (source: Source) => [...(wholeOf(source)?.files.values() ?? [])].slice(1);

export interface Lines {
  /** From a place in the whole text to the file that holds it. */
  relocate<T extends Location>(at: T): T;
  /** The same, as a line of the first file: for included text, that of its Include. */
  outerLine(line: number): number;
}

/** Runs `action` on the whole text of a STIL file. Its errors name the file and line that they are really in. */
export function withIncludes<T>(source: Source, action: (whole: Source, lines: Lines) => T): T {
  const whole = wholeOf(source);
  if (!whole) return action(source, { relocate: (at) => at, outerLine: (line) => line });
  const place = (line: number) => {
    const part = whole.parts.findLast(({ wholeLine }) => wholeLine <= line) ?? whole.parts[0];
    return { file: part.source.file, line: part.line + line - part.wholeLine, outer: part.outer };
  };
  const relocate = <At extends Location>(at: At): At => {
    if (at.line === undefined || at.file !== source.file) return at;
    const { file, line } = place(at.line);
    return { ...at, file, line };
  };
  try {
    const outerLine = (line: number) => place(line).outer ?? place(line).line;
    return action({ file: source.file, chunks: () => whole.chunks() }, { relocate, outerLine });
  } catch (error) {
    throw error instanceof InputError ? new InputError(relocate(error.diagnostic)) : error;
  }
}
