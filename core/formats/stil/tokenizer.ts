import type { Location } from '../../diagnostics/diagnostic.ts';
import { byteClass, END, form, NOT_LINE_END, Scanner, SPACE } from '../text/scanner.ts';
import type { Source } from '../text/source.ts';
import { malformed, overLimit, quote, truncated, unsupported } from './codes.ts';

export interface Token {
  /** A string is in double quotes and an expression in single quotes; `text` is without them. */
  kind: 'word' | 'string' | 'expression' | 'symbol' | 'end';
  text: string;
  /** What stands in square brackets right after a name. */
  index: string | undefined;
  line: number;
  /** Byte offsets in the source. */
  start: number;
  end: number;
}

/** A stretch of data under the same flags. */
export interface Segment {
  /** Its characters or digits, with repeats written out. */
  text: string;
  base?: 'w' | 'h' | 'd';
  /** The waveform characters that `\h` or `\d` names for itself. */
  alphabet?: string;
  joined?: boolean;
  mapped?: boolean;
}

/** The right-hand side of an assignment. */
export interface VectorData {
  segments: Segment[];
  /** What `\l` gives. */
  length: number | undefined;
  /** Byte offsets in the source. The flags that open the data lie ahead of `body`. */
  start: number;
  body: number;
  end: number;
}

export interface Assignment extends VectorData, Location {
  target: Token;
}

export const MAX_DATA_CHARACTERS = 1 << 24;
const WORD = byteClass(/[\w.]/);
const DIGIT = byteClass(/\d/);
const DATA = byteClass(/[A-Za-z0-9#%]/);
/** Within quotes or brackets of any kind. */
const PLAIN_INSIDE = byteClass(/\w/);
const IN_STRING = byteClass(/[^"]/);
const IN_EXPRESSION = byteClass(/[^']/);
const IN_INDEX = byteClass(/[^\]\r\n]/);
const [QUOTE, APOSTROPHE, SLASH, STAR, BACKSLASH, SEMICOLON, OPEN_BRACE, CLOSE_BRACE, OPEN_BRACKET] =
  Buffer.from(`"'/*\\;{}[`);

/** A name in quotes, and characters without flags or blanks. */
const USUAL_ASSIGNMENT = form`~"([\w$[\]/.]+)"=([A-Za-z0-9]+);`;

/** Splits STIL into tokens. Comments and annotations count as white space. */
export class Tokenizer implements Disposable {
  private readonly scanner: Scanner;

  constructor(source: Source) {
    this.scanner = new Scanner(source);
  }

  get here(): Location {
    return { file: this.scanner.file, line: this.scanner.line };
  }

  next(): Token {
    for (;;) {
      const token = this.read();
      if (token.kind !== 'word' || token.text !== 'Ann' || !this.skipAnnotation()) return token;
    }
  }

  /** A whole assignment, if one of the usual form comes next. */
  usualAssignment(): Assignment | undefined {
    const { scanner } = this;
    const found = scanner.match(USUAL_ASSIGNMENT);
    if (!found) return undefined;
    const { file, line } = scanner;
    const name = found[1];
    const end = scanner.offset - ';'.length;
    const start = end - found[2].length;
    const after = start - '='.length;
    const target: Token = {
      kind: 'string',
      text: name,
      index: undefined,
      line,
      start: after - name.length - 2,
      end: after,
    };
    return { file, line, target, segments: [{ text: found[2] }], length: undefined, start, body: start, end };
  }

  /** Reads what follows an `=` in a vector, through its semicolon. */
  data(): VectorData {
    const { scanner } = this;
    let byte = this.skipBlanks();
    const start = scanner.offset;
    const data: VectorData = { segments: [], length: undefined, start, body: -1, end: start };
    let flags: Segment = { text: '' };
    let repeat: number | undefined;
    let total = 0;
    for (; byte !== SEMICOLON; byte = this.skipBlanks()) {
      const flag = byte === BACKSLASH ? String.fromCharCode(scanner.peek(1)) : undefined;
      if (data.body < 0 && (flag === undefined || flag === 'r')) data.body = scanner.offset;
      if (flag !== undefined) {
        scanner.next();
        if (scanner.next() === END) this.rejectInData();
        if (flag === 'r') repeat = this.count(flag);
        else if (flag === 'l') data.length = this.count(flag);
        else flags = { ...flags, ...this.flag(flag), text: '' };
        // A flag between a repeat and its data does not open the data.
        if (flag !== 'r' && repeat !== undefined && data.segments.length === 0)
          data.segments.push({ text: '', base: 'w' });
        continue;
      }
      const run = scanner.takeWhile(DATA);
      if (run === '') this.rejectInData();
      total += (repeat ?? 1) * run.length;
      if (total > MAX_DATA_CHARACTERS) overLimit('the length of this data', MAX_DATA_CHARACTERS, this.here);
      if (repeat !== undefined && scanner.peek() === BACKSLASH && /[whd]/.test(String.fromCharCode(scanner.peek(1)))) {
        unsupported('a change of base inside a repeat', 'Write the repeat out.', this.here);
      }
      if (data.segments.at(-1) !== flags) data.segments.push(flags);
      flags.text += repeat === undefined ? run : run.repeat(repeat);
      repeat = undefined;
      data.end = scanner.offset;
    }
    if (repeat !== undefined) malformed('\\r needs data to repeat', this.here);
    scanner.next();
    return data;
  }

  [Symbol.dispose](): void {
    this.scanner[Symbol.dispose]();
  }

  private read(): Token {
    const { scanner } = this;
    const byte = this.skipBlanks();
    const { line, offset: start } = scanner;
    let kind: Token['kind'] = 'symbol';
    let text = '';
    if (byte === END) {
      kind = 'end';
    } else if (byte === QUOTE) {
      kind = 'string';
      text = this.enclosed(IN_STRING, 'a string');
    } else if (byte === APOSTROPHE) {
      kind = 'expression';
      text = this.enclosed(IN_EXPRESSION, 'an expression');
    } else if (WORD[byte] === 1) {
      kind = 'word';
      text = scanner.takeWord(WORD);
    } else {
      text = String.fromCharCode(scanner.next());
    }
    const indexed = (kind === 'word' || kind === 'string') && scanner.peek() === OPEN_BRACKET;
    const index = indexed ? this.enclosed(IN_INDEX, 'an index') : undefined;
    return { kind, text, index, line, start, end: scanner.offset };
  }

  private enclosed(inside: Uint8Array, what: string): string {
    const { scanner } = this;
    const { line } = scanner;
    scanner.next();
    const plain = scanner.takeWord(PLAIN_INSIDE);
    const text = inside[scanner.peek()] === 1 ? plain + scanner.takeWhile(inside) : plain;
    if (scanner.next() === END) truncated(`inside ${what} that opens on line ${line}`, this.here);
    return text;
  }

  /** Moves to the next byte that matters, and returns it. */
  private skipBlanks(): number {
    const { scanner } = this;
    for (;;) {
      const byte = scanner.peek();
      if (byte === END) return END;
      if (SPACE[byte] === 1) scanner.skipWhile(SPACE);
      else if (byte !== SLASH) return byte;
      else if (scanner.peek(1) === SLASH) scanner.skipWhile(NOT_LINE_END);
      else if (scanner.peek(1) === STAR) this.skipThrough(SLASH, 'a comment');
      else return scanner.peek(1) === END ? truncated('at the start of a comment', this.here) : byte;
    }
  }

  private skipAnnotation(): boolean {
    if (this.skipBlanks() !== OPEN_BRACE || this.scanner.peek(1) !== STAR) return false;
    this.skipThrough(CLOSE_BRACE, 'an annotation');
    return true;
  }

  /** Skips text that opens with two bytes and closes with a star and `closer`. */
  private skipThrough(closer: number, what: string): void {
    const { scanner } = this;
    const { line } = scanner;
    scanner.next();
    scanner.next();
    if (!scanner.skipPast(STAR, closer)) truncated(`inside ${what} that opens on line ${line}`, this.here);
  }

  private count(flag: string): number {
    const digits = this.scanner.takeWhile(DIGIT);
    if (this.scanner.peek() === END) this.rejectInData();
    return digits === '' ? malformed(`\\${flag} needs a count`, this.here) : Number(digits);
  }

  private flag(flag: string): Partial<Segment> {
    if (flag === 'j') return { joined: true };
    if (flag === 'm') return { mapped: true };
    if (flag === 'w') return { base: flag };
    if (flag === 'h' || flag === 'd') return { base: flag, alphabet: this.scanner.takeWhile(DATA) || undefined };
    if (flag === 'e') unsupported('raw events as data (\\e)', 'Export the data as waveform characters.', this.here);
    return malformed(`${quote(`\\${flag}`)} has no meaning in vector data`, this.here);
  }

  private rejectInData(): never {
    const byte = this.scanner.next();
    if (byte === END || this.scanner.peek() === END) truncated('inside vector data', this.here);
    return malformed(`${quote(String.fromCharCode(byte))} cannot stand in vector data; is a ";" missing?`, this.here);
  }
}
