import { byteClass, END, NOT_LINE_END, Scanner, SPACE } from './scanner.ts';
import type { Source } from './source.ts';

export const QUOTE = 34;
export const OPEN = 40;
export const CLOSE = 41;
export const STAR = 42;
export const SLASH = 47;
export const COLON = 58;
export const SEMICOLON = 59;
export const BACKSLASH = 92;

const BLANK = 32;
const IN_STRING = byteClass(/[^"\\]/);
const IN_EXCERPT = byteClass(/[\w$.]/);
const BEYOND_ASCII = byteClass(/[\x80-\xff]/);
const INVISIBLE = /(?! )[\p{C}\p{Z}]/gu;
const MAX_EXCERPT = 40;

export interface FormatCodes {
  syntax: number;
  endsEarly: number;
}

/** Text from a file, quoted and shortened for a message, with invisible characters spelled out. */
export function excerpt(text: string): string {
  const shown = text.slice(0, MAX_EXCERPT).replace(INVISIBLE, (character) => {
    return `<U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}>`;
  });
  return `"${shown}${text.length > MAX_EXCERPT ? '...' : ''}"`;
}

/** What the design formats share: comments, strings, and the wording of syntax errors and early ends. */
export class DesignScanner extends Scanner {
  private readonly format: string;
  private readonly codes: FormatCodes;

  constructor(source: Source, format: string, codes: FormatCodes) {
    super(source);
    this.format = format;
    this.codes = codes;
  }

  /** Passes white space and comments, and returns the byte that follows without taking it. */
  skipBlank(): number {
    const byte = this.peek();
    return byte > BLANK && byte !== SLASH ? byte : this.skipSpaceAndComments();
  }

  atComment(): boolean {
    return this.peek() === SLASH && (this.peek(1) === SLASH || this.peek(1) === STAR);
  }

  /** Takes `byte` if it is next after any blanks. */
  acceptByte(byte: number): boolean {
    if (this.skipBlank() !== byte) return false;
    this.step();
    return true;
  }

  expectByte(byte: number): void {
    if (!this.acceptByte(byte)) this.unexpected(`"${String.fromCharCode(byte)}"`);
  }

  /** At a quote: the string's content, with its backslashes left in. */
  takeString(): string {
    this.beginToken();
    this.skipString();
    return this.endToken().slice(1, -1);
  }

  /** One byte, or a whole run of bytes beyond ASCII, so that a message can show it. */
  takeSymbol(): string {
    return this.peek() > 127 ? this.takeWhile(BEYOND_ASCII) : String.fromCharCode(this.next());
  }

  skipString(): void {
    const { line } = this;
    this.next();
    for (;;) {
      this.skipWhile(IN_STRING);
      const byte = this.next();
      if (byte === QUOTE) return;
      if (byte === END) this.endsEarly(`inside the string that starts on line ${line}`);
      this.next();
    }
  }

  /** Passes all up to and including the `close` that matches an `open` already taken. `plain` bytes need no look. */
  skipNested(open: number, close: number, plain: Uint8Array, line = this.line): void {
    for (let depth = 1; depth > 0;) {
      this.skipWhile(plain);
      const byte = this.peek();
      if (byte === END) this.endsEarly(`inside the group that starts on line ${line}`);
      if (byte === QUOTE) this.skipString();
      else if (byte !== SLASH || !this.skipComment()) {
        this.next();
        if (byte === open) depth++;
        else if (byte === close) depth--;
        else if (byte === BACKSLASH) this.next();
      }
    }
  }

  expectEnd(): void {
    if (this.skipBlank() !== END) this.syntaxError('the end of the file', this.upcoming());
  }

  endsEarly(where: string): never {
    const remedy = 'Copy or export the file again. If it is whole, look for an unclosed bracket, quote or comment.';
    return this.fail(this.codes.endsEarly, `the file ends early, ${where}`, remedy);
  }

  /** Refuses `found`, or else the text that comes next. A word that the end of the file may have cut is an early end. */
  unexpected(expected: string, found?: string): never {
    const text = found || this.upcoming();
    if (this.peek() === END) this.endsEarly(`where ${expected} should follow`);
    return this.syntaxError(expected, text);
  }

  /** Refuses by name the construct whose first word was just taken. */
  refuse(code: number, message: string, remedy: string): never {
    if (this.peek() === END) this.endsEarly('inside a statement');
    return this.fail(code, message, remedy);
  }

  private skipSpaceAndComments(): number {
    for (;;) {
      this.skipWhile(SPACE);
      const byte = this.peek();
      if (byte !== SLASH || !this.skipComment()) return byte;
    }
  }

  private syntaxError(expected: string, found: string): never {
    const remedy = `Check that this file is ${this.format}, and correct this line or export it again.`;
    return this.fail(this.codes.syntax, `expected ${expected} but found ${excerpt(found)}`, remedy);
  }

  private upcoming(): string {
    if (this.skipBlank() === END) return '';
    return this.takeWhile(IN_EXCERPT) || this.takeSymbol();
  }

  /** At a slash. */
  protected skipComment(): boolean {
    const second = this.peek(1);
    if (second === END) this.endsEarly('after a "/"');
    if (second === SLASH) this.skipWhile(NOT_LINE_END);
    else if (second === STAR) {
      const { line } = this;
      this.next();
      this.next();
      if (!this.skipPast(STAR, SLASH)) this.endsEarly(`inside the comment that starts on line ${line}`);
    } else return false;
    return true;
  }
}
