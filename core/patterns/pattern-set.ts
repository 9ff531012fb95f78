import type { Pattern, Protocol, Shape } from './pattern.ts';
import type { Outline } from './tester/outline.ts';

/** A pattern at two bits a value, as it is stored and sent to other threads. Never changed, so sets can share it. */
export interface PackedPattern {
  readonly shape: Shape;
  readonly stimulus: Uint8Array;
  readonly response: Uint8Array;
}

/** For each packed byte, its four values as the bytes of a word. */
const SPREAD = new Uint32Array(Uint8Array.from({ length: 4 * 256 }, (_, i) => ((i >> 2) >> (2 * (i & 3))) & 3).buffer);

export function packValues(values: Uint8Array): Uint8Array {
  const packed = new Uint8Array((values.length + 3) >> 2);
  const whole = values.length & ~3;
  for (let i = 0; i < whole; i += 4)
    packed[i >> 2] = values[i] | (values[i + 1] << 2) | (values[i + 2] << 4) | (values[i + 3] << 6);
  for (let i = whole; i < values.length; i++) packed[i >> 2] |= values[i] << (2 * (i & 3));
  return packed;
}

export function unpackValues(packed: Uint8Array, length: number): Uint8Array {
  const words = new Uint32Array(packed.length);
  for (let i = 0; i < packed.length; i++) words[i] = SPREAD[packed[i]];
  return new Uint8Array(words.buffer, 0, length);
}

export const unpackPattern = ({ shape, stimulus, response }: PackedPattern): Pattern => ({
  shape,
  stimulus: unpackValues(stimulus, shape.access.length),
  response: unpackValues(response, shape.strobed.length),
});

/** `values` packed, or `old` itself if it holds the same. */
function repack(values: Uint8Array, old: Uint8Array): Uint8Array {
  const packed = packValues(values);
  return Buffer.compare(packed, old) === 0 ? old : packed;
}

/** Patterns in order. `get` unpacks a copy; `set` stores one back. */
export class PatternSet {
  private readonly rows: PackedPattern[];

  constructor(rows: PackedPattern[] = []) {
    this.rows = rows;
  }

  static of(patterns: Iterable<Pattern>): PatternSet {
    const set = new PatternSet();
    for (const pattern of patterns) set.add(pattern);
    return set;
  }

  get count(): number {
    return this.rows.length;
  }

  get shapes(): Shape[] {
    return [...new Set(this.rows.map(({ shape }) => shape))];
  }

  shape(index: number): Shape {
    return this.rows[index].shape;
  }

  add({ shape, stimulus, response }: Pattern): void {
    this.rows.push({ shape, stimulus: packValues(stimulus), response: packValues(response) });
  }

  get(index: number): Pattern {
    return unpackPattern(this.rows[index]);
  }

  /** Replaces a pattern's values; its shape stays. */
  set(index: number, { stimulus, response }: Pick<Pattern, 'stimulus' | 'response'>): void {
    const old = this.rows[index];
    this.rows[index] = {
      shape: old.shape,
      stimulus: repack(stimulus, old.stimulus),
      response: repack(response, old.response),
    };
  }

  packed(indices: readonly number[]): PackedPattern[] {
    return indices.map((index) => this.rows[index]);
  }

  /** Whether another set has the same pattern under this number. */
  agreesWith(other: PatternSet, index: number): boolean {
    const [own, theirs] = [this.rows[index], other.rows.at(index)];
    return (
      own.shape.signature === theirs?.shape.signature &&
      Buffer.compare(own.stimulus, theirs.stimulus) === 0 &&
      Buffer.compare(own.response, theirs.response) === 0
    );
  }

  /** A set of its own that takes no new room for its values. */
  copy(): PatternSet {
    return new PatternSet(this.rows.slice());
  }

  *[Symbol.iterator](): Generator<Pattern, void> {
    for (let index = 0; index < this.count; index++) yield this.get(index);
  }
}

export interface ScanTest {
  protocol: Protocol;
  patterns: PatternSet;
  /** Present if it was read from a file. */
  outline?: Outline;
}
