import { CLOSE, COLON, OPEN } from '../text/design-scanner.ts';
import { byteClass } from '../text/scanner.ts';
import { SdfCode } from './codes.ts';
import type { EdgeDelays } from './delays.ts';
import { DOT, type SdfLexer } from './lexer.ts';

const PLUS = 43;
const MINUS = 45;
const ZERO = 48;
const NINE = 57;
const EXPONENT_MARK = byteClass(/[eE]/);
const LETTER = byteClass(/[A-Za-z]/);
const MAX_VALUES = 12;
const MAX_PICOSECONDS = 1e7;
// Whole numbers of 15 digits are exact in a double.
const FULL_MANTISSA = 1e14;
const POWERS_OF_TEN = Array.from({ length: 17 }, (_, power) => Number(`1e${power}`));

/** Reads delay values. Numbers stay decimal until they are rounded, so that 0.0285 ns is 29 ps and never 28. */
export class ValueReader {
  /** The file's unit is 10 to this power, in picoseconds. */
  unitPower = 3;
  private readonly lexer: SdfLexer;
  // The number last read is ±mantissa × 10^exponent, and a little further from zero if `inexact`.
  private negative = false;
  private mantissa = 0;
  private exponent = 0;
  private inexact = false;

  constructor(lexer: SdfLexer) {
    this.lexer = lexer;
  }

  /** Reads an entry's values and its closing bracket. Those after the second are for transitions with Z or X. */
  readInto(delays: EdgeDelays): void {
    const { lexer } = this;
    let count = 0;
    while (lexer.acceptByte(OPEN)) {
      if (LETTER[lexer.skipBlank()] === 1) {
        const keyword = lexer.keyword();
        if (keyword !== 'RETAIN') lexer.unexpected('a delay value', keyword);
        lexer.skipEntry();
        continue;
      }
      const value = this.value(count < 2);
      if (count === 0) delays.rise = value;
      if (count < 2) delays.fall = value;
      count++;
    }
    if (count === 0) lexer.unexpected('a delay value');
    lexer.expectByte(CLOSE);
    if (count > MAX_VALUES) lexer.fail(SdfCode.badValue, `an entry has ${count} delay values`, 'Give at most 12.');
  }

  /** Reads one bracketed value. */
  readOne(): number | undefined {
    this.lexer.expectByte(OPEN);
    return this.value(true);
  }

  /** A number that a usual form has captured. Undefined for empty text. */
  convert(text: string): number | undefined {
    if (text === '') return undefined;
    this.negative = text.charCodeAt(0) === MINUS;
    this.inexact = false;
    let mantissa = 0;
    let exponent = 0;
    for (let at = this.negative ? 1 : 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === DOT) exponent = at + 1 - text.length;
      else mantissa = mantissa * 10 + code - ZERO;
    }
    this.mantissa = mantissa;
    this.exponent = exponent;
    return this.picoseconds();
  }

  /** A triple, or a triple and its pulse limits in further brackets. */
  private value(needed: boolean): number | undefined {
    const { lexer } = this;
    if (!lexer.acceptByte(OPEN)) return this.triple(needed);
    const value = this.triple(needed);
    lexer.skipEntry();
    return value;
  }

  private triple(needed: boolean): number | undefined {
    const { lexer } = this;
    let hasMaximum = this.number();
    let hasOther = false;
    if (lexer.acceptByte(COLON)) {
      hasOther = this.number() || hasMaximum;
      lexer.expectByte(COLON);
      hasMaximum = this.number();
    }
    lexer.expectByte(CLOSE);
    if (!needed) return undefined;
    if (hasMaximum) return this.picoseconds();
    if (!hasOther) return undefined;
    const remedy = 'Write the SDF file with the maximum corner: (min::max) or (min:typ:max).';
    return lexer.fail(SdfCode.noMaximum, 'this delay has no maximum value', remedy);
  }

  /** False if the number is left out. */
  private number(): boolean {
    const { lexer } = this;
    const first = lexer.skipBlank();
    if (first === COLON || first === CLOSE) return false;
    this.negative = this.sign();
    this.inexact = false;
    let mantissa = 0;
    let exponent = 0;
    let digits = 0;
    let inFraction = false;
    for (let byte = lexer.peek(); ; lexer.step(), byte = lexer.peek()) {
      if (byte >= ZERO && byte <= NINE) {
        digits++;
        if (mantissa < FULL_MANTISSA) mantissa = mantissa * 10 + byte - ZERO;
        else {
          exponent++;
          this.inexact ||= byte !== ZERO;
        }
        if (inFraction) exponent--;
      } else if (byte === DOT && !inFraction) inFraction = true;
      else break;
    }
    if (digits === 0) lexer.unexpected('a number');
    this.mantissa = mantissa;
    this.exponent = exponent + (EXPONENT_MARK[lexer.peek()] === 1 ? this.writtenExponent() : 0);
    return true;
  }

  private sign(): boolean {
    const byte = this.lexer.peek();
    if (byte === MINUS || byte === PLUS) this.lexer.next();
    return byte === MINUS;
  }

  private writtenExponent(): number {
    const { lexer } = this;
    lexer.next();
    const negative = this.sign();
    const atDigit = () => lexer.peek() >= ZERO && lexer.peek() <= NINE;
    if (!atDigit()) lexer.unexpected('an exponent');
    let value = 0;
    while (atDigit()) value = value * 10 + lexer.next() - ZERO;
    return negative ? -value : value;
  }

  private picoseconds(): number {
    const { mantissa, negative } = this;
    const power = this.exponent + this.unitPower;
    if (mantissa === 0 || -power >= POWERS_OF_TEN.length) return 0;
    let size: number;
    if (power >= 0) size = power < POWERS_OF_TEN.length ? mantissa * POWERS_OF_TEN[power] : Infinity;
    else {
      const divisor = POWERS_OF_TEN[-power];
      size = Math.floor(mantissa / divisor);
      const twiceRest = 2 * (mantissa - size * divisor);
      // Halves go up, which for a negative number is towards zero.
      if (twiceRest > divisor || (twiceRest === divisor && (!negative || this.inexact))) size++;
    }
    if (size > MAX_PICOSECONDS) {
      this.lexer.fail(SdfCode.badValue, 'a delay exceeds 10 microseconds', 'Check this value and the TIMESCALE.');
    }
    return negative ? 0 - size : size;
  }
}
