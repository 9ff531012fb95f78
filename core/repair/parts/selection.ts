import { NONE } from '../../design/circuit.ts';

/** Some of the numbers below a limit, numbered anew. Clearing it takes as long as it has members, so it can be reused. */
export class Selection {
  members: number[] = [];
  private readonly places: Int32Array;

  constructor(limit: number) {
    this.places = new Int32Array(limit).fill(NONE);
  }

  /** A member's new number; NONE for any other number, and for NONE. */
  readonly placeOf = (member: number): number => (member === NONE ? NONE : this.places[member]);

  add(member: number): void {
    if (member !== NONE && this.places[member] === NONE) this.places[member] = this.members.push(member) - 1;
  }

  /** Numbers the members in this order, which must hold them all. */
  reorder(order: Iterable<number> = Int32Array.from(this.members).sort()): void {
    this.members = [...order];
    this.members.forEach((member, place) => (this.places[member] = place));
  }

  clear(): void {
    for (const member of this.members) this.places[member] = NONE;
    this.members = [];
  }
}

/** `column[index]` for each of `indices`, through `convert`. */
export function pick(column: ArrayLike<number>, indices: number[], convert?: (value: number) => number): Int32Array {
  const values = new Int32Array(indices.length);
  for (let at = 0; at < values.length; at++) values[at] = convert ? convert(column[indices[at]]) : column[indices[at]];
  return values;
}

/** The same for a column with `width` numbers for each index. */
export function pickRows(column: Int32Array, indices: number[], width: number): Int32Array {
  const values = new Int32Array(width * indices.length);
  for (let at = 0, to = 0; at < indices.length; at++)
    for (let field = 0; field < width; field++) values[to++] = column[width * indices[at] + field];
  return values;
}
