export const ABSENT = -1;
const LEAST_SLOTS = 16;
// Results never depend on it. It keeps a file from being made of names that all collide.
const SEED = (Math.random() * 2 ** 30) | 0;

function hashOf(name: string): number {
  let hash = SEED;
  for (let at = 0; at < name.length; at++) {
    hash = Math.imul(hash ^ name.charCodeAt(at), 0x2c1b3c6d);
    hash ^= hash >>> 15;
  }
  return hash;
}

/**
 * Finds names in a list that its owner keeps. With a million names it is several times as quick as a Map, since a
 * search touches only the string that it finds, and the garbage collector has nothing to trace.
 */
export class NameTable {
  size = 0;
  private readonly names: readonly string[];
  /** Pairs of a hash and one more than an index into `names`; at most half are taken. */
  private slots: Int32Array;

  constructor(names: readonly string[]) {
    this.names = names;
    this.slots = new Int32Array(2 * Math.max(LEAST_SLOTS, 2 ** Math.ceil(Math.log2(2 * names.length + 1))));
  }

  find(name: string): number {
    return this.slots[this.slotOf(name, hashOf(name)) + 1] - 1;
  }

  /** From now on `name`, which is or will next be at `index`, is found there. Returns where it was before, or ABSENT. */
  enter(name: string, index: number): number {
    const hash = hashOf(name);
    const slot = this.slotOf(name, hash);
    const earlier = this.slots[slot + 1] - 1;
    this.slots[slot] = hash;
    this.slots[slot + 1] = index + 1;
    if (earlier === ABSENT && 4 * ++this.size > this.slots.length) this.slots = doubled(this.slots);
    return earlier;
  }

  /** The slot that holds the name, or else the free one where it belongs. */
  private slotOf(name: string, hash: number): number {
    const { slots, names } = this;
    const mask = slots.length - 2;
    let slot = hash & mask;
    while (slots[slot + 1] !== 0 && (slots[slot] !== hash || names[slots[slot + 1] - 1] !== name)) {
      slot = (slot + 2) & mask;
    }
    return slot;
  }
}

function doubled(old: Int32Array): Int32Array {
  const slots = new Int32Array(2 * old.length);
  const mask = slots.length - 2;
  for (let at = 0; at < old.length; at += 2) {
    if (old[at + 1] === 0) continue;
    let slot = old[at] & mask;
    while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
    slots[slot] = old[at];
    slots[slot + 1] = old[at + 1];
  }
  return slots;
}
