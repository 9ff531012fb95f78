// Free and implied bits over GF(2), after Wu et al., "Power Supply Noise Reduction for At-Speed Scan Testing in
// Linear-Decompression Environment".
import { NONE } from '../design/circuit.ts';
import type { Compression } from '../patterns/binding.ts';
import { UNKNOWN } from '../patterns/pattern.ts';

type LoadMap = Pick<Compression, 'channels' | 'shifts' | 'firstTerm' | 'terms'> & Partial<Pick<Compression, 'masks'>>;

const lowestBit = (word: number) => 31 - Math.clz32(word & -word);

function parity(word: number): number {
  for (const shift of [16, 8, 4, 2, 1]) word ^= word >>> shift;
  return word & 1;
}

/** The channel bits whose XOR a cell is loaded with. */
export const termsOf = ({ firstTerm, terms }: LoadMap, cell: number) =>
  terms.subarray(firstTerm[cell], firstTerm[cell + 1]);

const knownTwins = new WeakMap<LoadMap, number[][]>();

/** The cells that are always loaded alike, as under broadcast scan. Constant cells and the mask register are in none. */
export function twinCells(map: LoadMap): number[][] {
  const known = knownTwins.get(map);
  if (known) return known;
  const register = new Set(map.masks?.map(({ cell }) => cell));
  const cells = [...map.firstTerm.subarray(1).keys()].filter((cell) => !register.has(cell));
  const groups = Map.groupBy(cells, (cell) => termsOf(map, cell).join());
  groups.delete('');
  knownTwins.set(map, [...groups.values()]);
  return [...groups.values()];
}

/**
 * A load that is decided cell by cell. Each cell, and after the cells each channel bit, is a row: an XOR of columns. The
 * columns start as the channel bits. Deciding a free cell makes one open column stand for that cell, so a cell is
 * implied once its row has no open column left.
 */
export class Encoder {
  readonly cellCount: number;
  readonly columnCount: number;
  /** For each column, the cell that it stands for, or NONE while it is open. */
  readonly pivots: Int32Array;
  private readonly map: LoadMap;
  private readonly width: number;
  private readonly rows: Int32Array;
  private readonly open: Int32Array;
  private readonly ones: Int32Array;

  constructor(map: LoadMap) {
    this.map = map;
    this.cellCount = map.firstTerm.length - 1;
    this.columnCount = map.channels * map.shifts;
    this.width = Math.ceil(this.columnCount / 32);
    this.pivots = new Int32Array(this.columnCount).fill(NONE);
    this.rows = new Int32Array((this.cellCount + this.columnCount) * this.width);
    this.open = new Int32Array(this.width).fill(-1);
    this.ones = new Int32Array(this.width);
    const enter = (row: number, column: number) => (this.rows[row * this.width + (column >> 5)] |= 1 << column);
    for (let cell = 0; cell < this.cellCount; cell++) for (const column of termsOf(map, cell)) enter(cell, column);
    for (let column = 0; column < this.columnCount; column++) enter(this.cellCount + column, column);
  }

  private openColumn(rows: Int32Array, at: number): number {
    for (let word = 0; word < this.width; word++) {
      const bits = rows[at + word] & this.open[word];
      if (bits !== 0) return 32 * word + lowestBit(bits);
    }
    return NONE;
  }

  /** A row's value with every open column at 0. */
  private settled(row: number): number {
    let sum = 0;
    for (let word = 0; word < this.width; word++) sum ^= this.rows[row * this.width + word] & this.ones[word];
    return parity(sum);
  }

  /** UNKNOWN for a free cell. */
  valueOf(cell: number): number {
    return this.openColumn(this.rows, cell * this.width) === NONE ? this.settled(cell) : UNKNOWN;
  }

  /** Gives a free cell a value, and returns the cells that are thereby decided. An implied cell keeps its own. */
  decide(cell: number, value: number): number[] {
    const { rows, width, open, cellCount } = this;
    const column = this.openColumn(rows, cell * width);
    if (column === NONE) return [];
    const [word, bit] = [column >> 5, 1 << column];
    const others = rows.slice(cell * width, (cell + 1) * width);
    others[word] ^= bit;
    this.pivots[column] = cell;
    open[word] ^= bit;
    if (value) this.ones[word] |= bit;
    const decided: number[] = [];
    for (let row = 0, at = 0; at < rows.length; row++, at += width) {
      if ((rows[at + word] & bit) === 0) continue;
      let left = 0;
      for (let each = 0; each < width; each++) left |= (rows[at + each] ^= others[each]) & open[each];
      if (left === 0 && row < cellCount) decided.push(row);
    }
    return decided;
  }

  /** Whether some cells can all still take these values. Changes nothing. */
  admits(wanted: Iterable<readonly [cell: number, value: number]>): boolean {
    const { width } = this;
    const basis = new Map<number, { row: Int32Array; value: number }>();
    for (const [cell, given] of wanted) {
      const row = this.rows.slice(cell * width, (cell + 1) * width);
      let value = given ^ this.settled(cell);
      let column = this.openColumn(row, 0);
      for (let earlier = basis.get(column); earlier; earlier = basis.get(column)) {
        for (let word = 0; word < width; word++) row[word] ^= earlier.row[word];
        value ^= earlier.value;
        column = this.openColumn(row, 0);
      }
      if (column !== NONE) basis.set(column, { row, value });
      else if (value !== 0) return false;
    }
    return true;
  }

  private forColumns(row: number, visit: (column: number) => void): void {
    for (let word = 0; word < this.width; word++) {
      for (let bits = this.rows[row * this.width + word]; bits !== 0; bits &= bits - 1)
        visit(32 * word + lowestBit(bits));
    }
  }

  /** For each cell, its values in 32 loads that keep what is decided. `draw` gives 32 random bits. */
  complete(draw: () => number): Int32Array {
    const lanes = this.pivots.map((cell, column) =>
      cell === NONE ? draw() : -((this.ones[column >> 5] >>> column) & 1),
    );
    const cells = new Int32Array(this.cellCount);
    for (let cell = 0; cell < cells.length; cell++) this.forColumns(cell, (column) => (cells[cell] ^= lanes[column]));
    return cells;
  }

  /** For each cell that was decided while free: the cells that flip with it if no other such cell is to. */
  moves(): Map<number, number[]> {
    const flips = Array.from(this.pivots, (): number[] => []);
    for (let cell = 0; cell < this.cellCount; cell++) this.forColumns(cell, (column) => flips[column].push(cell));
    return new Map(
      flips.flatMap((cells, column) => (this.pivots[column] === NONE ? [] : [[this.pivots[column], cells]])),
    );
  }

  /** Channel bits that give the decided cells. */
  channelBits(): Uint8Array {
    return Uint8Array.from(this.pivots, (_, column) => this.settled(this.cellCount + column));
  }
}

/** A stimulus whose load the decompressor can give: the cells of `first` keep their values, and then all that can. */
export function nearestEncodable(map: LoadMap, stimulus: Uint8Array, first: Iterable<number> = []) {
  const encoder = new Encoder(map);
  for (const cell of first) if (cell < encoder.cellCount) encoder.decide(cell, stimulus[cell]);
  for (let cell = 0; cell < encoder.cellCount; cell++) encoder.decide(cell, stimulus[cell]);
  return { encoder, stimulus: stimulus.map((value, bit) => (bit < encoder.cellCount ? encoder.valueOf(bit) : value)) };
}
