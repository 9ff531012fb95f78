import { isAscii, isUtf8 } from 'node:buffer';
import { FileCode } from '../../diagnostics/codes.ts';
import { fail } from '../../diagnostics/diagnostic.ts';
import { asBuffer, type Source } from './source.ts';

export const END = -1;
const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;
const MAX_TOKEN_BYTES = 64 << 20;
const LONG_TOKEN_BYTES = 128;
const RECENT_WORDS = 1 << 12;
const MATCH_AHEAD_BYTES = 1 << 10;
const LONE_CARRIAGE_RETURN = /\r(?!\n)/;

/** A table of 256 flags: the bytes that match `pattern`. */
export function byteClass(pattern: RegExp): Uint8Array {
  const flags = new Uint8Array(256);
  for (let byte = 0; byte < flags.length; byte++) if (pattern.test(String.fromCharCode(byte))) flags[byte] = 1;
  return flags;
}

/** A pattern for `Scanner.match`. A space stands for any blanks within a line, and `~` for any with line ends too. */
export const form = (text: TemplateStringsArray, ...parts: string[]) =>
  new RegExp(
    String.raw(text, ...parts)
      .replaceAll(' ', '[ \\t]*')
      .replaceAll('~', '[ \\t\\r\\n]*'),
    'y',
  );

export const SPACE = byteClass(/[ \t\r\n\f\v]/);
export const NOT_LINE_END = byteClass(/[^\r\n]/);

function isPlainAscii(buffer: Buffer, start: number, end: number): boolean {
  if (end - start > LONG_TOKEN_BYTES) return isAscii(buffer.subarray(start, end));
  let union = 0;
  for (let at = start; at < end; at++) union |= buffer[at];
  return union < 128;
}

interface Place {
  file: string;
  line: number;
  chunks: Generator<Uint8Array, void>;
  buffer: Buffer;
  position: number;
  bufferOffset: number;
}

/** Walks a source byte by byte in constant memory, counting lines. Every tokenizer is built on one. */
export class Scanner implements Disposable {
  file: string;
  line = 1;
  private chunks: Generator<Uint8Array, void>;
  /** The texts that wait for an inserted one to end. */
  private readonly suspended: Place[] = [];
  private buffer: Buffer = Buffer.alloc(0);
  private position = 0;
  private bufferOffset = 0;
  private tokenStart = -1;
  /** The buffer as Latin-1, up to any line that ends without a line feed. Made when `match` first needs it. */
  private decoded: string | undefined;
  /** Where `decoded` has its next line feed, unless this is behind `position`. */
  private lineEnd = -1;
  private readonly recentWords = new Array<string>(RECENT_WORDS).fill('');

  constructor(source: Source) {
    this.file = source.file;
    this.chunks = source.chunks();
  }

  /** How many bytes of the source's text lie behind. */
  get offset(): number {
    return this.bufferOffset + this.position;
  }

  peek(ahead = 0): number {
    const at = this.position + ahead;
    return at < this.buffer.length ? this.buffer[at] : this.peekPastBuffer(ahead);
  }

  /** A cheaper `next`, for a byte that was just peeked at and is not a line end. */
  step(): void {
    this.position++;
  }

  next(): number {
    const byte = this.peek();
    if (byte === END) return END;
    this.position++;
    if (byte === LINE_FEED || (byte === CARRIAGE_RETURN && this.peek() !== LINE_FEED)) this.line++;
    return byte;
  }

  skipWhile(accepted: Uint8Array): void {
    for (;;) {
      const { buffer } = this;
      const { length } = buffer;
      let at = this.position;
      let lines = 0;
      for (; at < length; at++) {
        const byte = buffer[at];
        if (accepted[byte] === 0) break;
        if (byte > CARRIAGE_RETURN) continue;
        if (byte === CARRIAGE_RETURN) break;
        if (byte === LINE_FEED) lines++;
      }
      this.position = at;
      this.line += lines;
      const byte = this.peek();
      if (byte === END || accepted[byte] === 0) return;
      this.next();
    }
  }

  /**
   * Takes a whole statement in its usual `form` at once, which is several times as quick as token by token. It may miss
   * text that fits, so the caller must be able to read the same the long way, and the form must end in a closing mark.
   * The captures keep a whole chunk of the file alive: see `detached`.
   */
  match(pattern: RegExp): RegExpExecArray | null {
    const found = pattern.exec(this.textFor(pattern));
    if (found) this.passTo(pattern.lastIndex);
    return found;
  }

  /** `match` without its captures. */
  skip(pattern: RegExp): boolean {
    const isThere = pattern.test(this.textFor(pattern));
    if (isThere) this.passTo(pattern.lastIndex);
    return isThere;
  }

  /** Starts a token: `endToken` returns all that is passed from here on. */
  beginToken(): void {
    this.tokenStart = this.position;
  }

  /** The token as UTF-8, or as Latin-1 where it is not valid UTF-8, so that different bytes stay different names. */
  endToken(): string {
    const { buffer, tokenStart, position } = this;
    this.tokenStart = -1;
    const isWide = !isPlainAscii(buffer, tokenStart, position) && isUtf8(buffer.subarray(tokenStart, position));
    return buffer.toString(isWide ? 'utf8' : 'latin1', tokenStart, position);
  }

  takeWhile(accepted: Uint8Array): string {
    this.beginToken();
    this.skipWhile(accepted);
    return this.endToken();
  }

  /** `takeWhile` for a class without line ends. Words that recur share one string, which saves time and memory. */
  takeWord(accepted: Uint8Array): string {
    const { buffer, position } = this;
    let end = position;
    let hash = 0;
    let union = 0;
    for (; end < buffer.length && accepted[buffer[end]] === 1; end++) {
      hash = (hash * 31 + buffer[end]) & (RECENT_WORDS - 1);
      union |= buffer[end];
    }
    if (end === buffer.length || union > 127) return this.takeWhile(accepted);
    this.position = end;
    const recent = this.recentWords[hash];
    if (recent.length === end - position) {
      let at = position;
      while (at < end && recent.charCodeAt(at - position) === buffer[at]) at++;
      if (at === end) return recent;
    }
    return (this.recentWords[hash] = buffer.toString('latin1', position, end));
  }

  /** Moves past the next `first` byte that is followed by `second`. False if the text ends before. */
  skipPast(first: number, second: number): boolean {
    for (let byte = this.next(); byte !== END; byte = this.next()) {
      if (byte === first && this.peek() === second) {
        this.next();
        return true;
      }
    }
    return false;
  }

  fail(code: number, message: string, remedy: string, line = this.line): never {
    return fail(code, message, remedy, { file: this.file, line });
  }

  [Symbol.dispose](): void {
    while (this.suspended.length > 0) this.leave();
    this.chunks.return();
  }

  /** Goes on in `source`, from `firstLine`, until `leave`. */
  protected enter(source: Source, firstLine: number): void {
    const { file, line, chunks, buffer, position, bufferOffset } = this;
    this.suspended.push({ file, line, chunks, buffer, position, bufferOffset });
    const start = { buffer: Buffer.alloc(0), position: 0, bufferOffset: 0 };
    Object.assign(this, { file: source.file, line: firstLine, chunks: source.chunks(), ...start } satisfies Place);
    this.decoded = undefined;
  }

  protected leave(): void {
    this.chunks.return();
    Object.assign(this, this.suspended.pop());
    this.decoded = undefined;
  }

  /** The offset in the outermost text while an inserted one is read, and otherwise 0. */
  protected get outerOffset(): number {
    const outer = this.suspended.at(0);
    return outer ? outer.bufferOffset + outer.position : 0;
  }

  /** The text to match, with `pattern` set to start here. */
  private textFor(pattern: RegExp): string {
    if (this.buffer.length - this.position < MATCH_AHEAD_BYTES) this.refill();
    pattern.lastIndex = this.position;
    return this.decoded ?? this.decode();
  }

  private passTo(end: number): void {
    const text = this.decoded ?? '';
    let at = this.lineEnd < this.position ? text.indexOf('\n', this.position) : this.lineEnd;
    for (; at >= 0 && at < end; at = text.indexOf('\n', at + 1)) this.line++;
    this.lineEnd = at < 0 ? text.length : at;
    this.position = end;
  }

  private decode(): string {
    const text = this.buffer.toString('latin1');
    const lone = text.includes('\r') ? text.search(LONE_CARRIAGE_RETURN) : -1;
    this.lineEnd = -1;
    return (this.decoded = lone < 0 ? text : text.slice(0, lone));
  }

  private peekPastBuffer(ahead: number): number {
    while (this.position + ahead >= this.buffer.length) if (!this.refill()) return END;
    return this.buffer[this.position + ahead];
  }

  private refill(): boolean {
    const keepFrom = this.tokenStart < 0 ? this.position : this.tokenStart;
    const kept = this.buffer.subarray(keepFrom);
    if (kept.length > MAX_TOKEN_BYTES) {
      this.fail(FileCode.tokenTooLong, 'a word or string runs on for more than 64 MB', 'Look for an unclosed quote.');
    }
    // Reading as much again as is kept makes a very long token cost linear time.
    const parts: Uint8Array[] = [kept];
    for (let added = 0; added <= kept.length;) {
      const { value: chunk } = this.chunks.next();
      if (!chunk) break;
      parts.push(chunk);
      added += chunk.length;
    }
    if (parts.length === 1) return false;
    this.buffer = kept.length === 0 && parts.length === 2 ? asBuffer(parts[1]) : Buffer.concat(parts);
    this.decoded = undefined;
    this.bufferOffset += keepFrom;
    this.position -= keepFrom;
    if (this.tokenStart >= 0) this.tokenStart = 0;
    return true;
  }
}
