// The constraints that a decompressor puts on a few cells, without its channel bits.
import type { Compression } from '../patterns/binding.ts';
import { termsOf } from './encoder.ts';

/** The XOR of these cells is `value` in every load. */
export interface Parity {
  cells: number[];
  value: number;
}

interface Row {
  terms: bigint;
  /** A bit for each entered cell that is in the sum. */
  members: bigint;
  value: number;
}

/** Takes cells one by one. Values for them can be loaded just if they keep every parity that has been returned. */
export class Parities {
  private readonly compression: Compression;
  private readonly entered: number[] = [];
  /** By lowest term. */
  private readonly basis = new Map<bigint, Row>();

  constructor(compression: Compression) {
    this.compression = compression;
  }

  /** The parity that ties a new cell to earlier ones, if any does. A cell with a `fixed` value is in no parity itself. */
  add(cell: number, fixed?: number): Parity | undefined {
    const { basis, entered } = this;
    let terms = 0n;
    for (const term of termsOf(this.compression, cell)) terms ^= 1n << BigInt(term);
    let [members, value] = [fixed === undefined ? 1n << BigInt(entered.push(cell) - 1) : 0n, fixed ?? 0];
    for (let row = basis.get(terms & -terms); row; row = basis.get(terms & -terms))
      [terms, members, value] = [terms ^ row.terms, members ^ row.members, value ^ row.value];
    if (terms !== 0n) return void basis.set(terms & -terms, { terms, members, value });
    const digits = members.toString(2);
    return { cells: entered.filter((_, at) => digits[digits.length - 1 - at] === '1'), value };
  }
}
