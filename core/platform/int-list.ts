import { sharedInts } from './shared.ts';

const FIRST_CAPACITY = 1 << 10;

/** A list of 32-bit integers that grows: half the size of an array, and no work for the garbage collector. */
export class IntList {
  /** Longer than the list, and replaced as it grows. */
  items: Int32Array;
  length = 0;

  constructor(capacity = 0) {
    this.items = new Int32Array(Math.max(capacity, FIRST_CAPACITY));
  }

  /** Returns the value's index. */
  add(value: number): number {
    if (this.length === this.items.length) this.grow();
    this.items[this.length] = value;
    return this.length++;
  }

  /** Valid until the next `add`. */
  view(): Int32Array {
    return this.items.subarray(0, this.length);
  }

  /** A copy on shared memory. */
  share(): Int32Array {
    return sharedInts(this.view());
  }

  private grow(): void {
    const items = new Int32Array(2 * this.length);
    items.set(this.items);
    this.items = items;
  }
}
