import { BACKSLASH, CLOSE, COLON, DesignScanner, OPEN, QUOTE, SLASH, STAR } from '../text/design-scanner.ts';
import { byteClass, END, form } from '../text/scanner.ts';
import type { Source } from '../text/source.ts';
import { SdfCode } from './codes.ts';
import type { SdfPin } from './delays.ts';

export const DOT = 46;
const IN_KEYWORD = byteClass(/\w/);
const IN_NAME = byteClass(/[^()"\\/.:* \t\r\n\f\v]/);
const PLAIN_IN_ENTRY = byteClass(/[^()"\\/]/);

/** Whole entries, two levels deep, without strings, escapes or comments. */
const PLAIN_ENTRIES = form`(?:~\([^()"\\/]*(?:\([^()"\\/]*\)[^()"\\/]*){0,16}\)){1,64}`;

/** The brackets, keywords and names of SDF. */
export class SdfLexer extends DesignScanner {
  /** A slash divides names in every file; a dot does unless the header says otherwise. */
  divider = DOT;

  constructor(source: Source) {
    super(source, 'SDF', SdfCode);
  }

  /** In upper case; empty if no word comes next. */
  keyword(): string {
    this.skipBlank();
    return this.takeWord(IN_KEYWORD).toUpperCase();
  }

  /** Opens the next entry and gives its keyword, or closes the enclosing entry and gives undefined. */
  entry(): string | undefined {
    const byte = this.skipBlank();
    if (byte !== OPEN && byte !== CLOSE) this.unexpected('"("');
    this.step();
    return byte === OPEN ? this.keyword() : undefined;
  }

  expectEntry(keyword: string): void {
    if (!this.acceptByte(OPEN)) this.unexpected(`"(${keyword}"`);
    const found = this.keyword();
    if (found !== keyword) this.unexpected(keyword, found);
  }

  skipEntry(): void {
    const { line } = this;
    while (this.skip(PLAIN_ENTRIES));
    this.skipNested(OPEN, CLOSE, PLAIN_IN_ENTRY, line);
  }

  /** Passes the label and expression of a COND entry, and opens the IOPATH that follows. */
  skipCondition(): void {
    for (let depth = 0; ;) {
      const byte = this.skipBlank();
      if (byte === END || (byte === CLOSE && depth === 0)) this.unexpected('"(IOPATH"');
      if (byte === QUOTE) {
        this.skipString();
        continue;
      }
      this.next();
      if (byte === BACKSLASH) this.next();
      else if (byte === CLOSE) depth--;
      else if (byte === OPEN) {
        if (this.keyword() === 'IOPATH' && depth === 0) return;
        depth++;
      }
    }
  }

  /** A path below `scope`, without escapes, split at its last divider. Levels are joined by slashes. */
  path(scope: string): SdfPin {
    this.skipBlank();
    let instance = scope;
    let pin = this.takeWord(IN_NAME);
    for (;;) {
      const byte = this.peek();
      if (byte === BACKSLASH) {
        this.next();
        if (this.peek() === END) this.endsEarly('inside a name');
        this.beginToken();
        this.next();
        this.skipWhile(IN_NAME);
        pin += this.endToken();
      } else if (byte === SLASH ? !this.atComment() : byte === this.divider) {
        if (pin === '') this.unexpected('a name');
        this.next();
        instance = joinPath(instance, pin);
        pin = this.takeWord(IN_NAME);
      } else if (byte === DOT) {
        this.next();
        pin += `.${this.takeWord(IN_NAME)}`;
      } else {
        if (byte === STAR) this.unsupported('wildcard instances are', 'with an entry for each instance');
        if (byte === COLON) this.unsupported('bus ranges are', 'with an entry for each bit');
        return pin === '' ? this.unexpected('a name') : { instance, pin };
      }
    }
  }

  unsupported(what: string, how: string): never {
    return this.refuse(SdfCode.unsupported, `${what} not supported`, `Write the SDF file ${how}.`);
  }
}

export function joinPath(scope: string, name: string): string {
  return scope === '' ? name : `${scope}/${name}`;
}
