import { TRUE } from '../design/circuit.ts';
import type { Graph } from './graph.ts';

/** A graph's `and`, but equal ANDs become one node. A Map of millions of them would outweigh the graph. */
export function sharingAnd(graph: Graph): (a: number, b: number) => number {
  /** Open addressing; a slot holds a literal, or 0. */
  let slots = new Int32Array(1024);
  let used = 0;
  const slotOf = (a: number, b: number) => {
    const { fanins } = graph;
    const mixed = Math.imul(Math.min(a, b), 0x9e3779b1) + Math.imul(Math.max(a, b), 0x85ebca6b);
    for (let slot = mixed >>> Math.clz32(slots.length - 1); ; slot = (slot + 1) & (slots.length - 1)) {
      const literal = slots[slot];
      if (literal === 0) return slot;
      if (fanins[literal] === a ? fanins[literal + 1] === b : fanins[literal] === b && fanins[literal + 1] === a)
        return slot;
    }
  };
  return (a, b) => {
    if (a <= TRUE || b <= TRUE || a >> 1 === b >> 1) return graph.and(a, b);
    if (2 * used > slots.length) {
      const full = slots;
      slots = new Int32Array(4 * full.length);
      for (const literal of full)
        if (literal !== 0) slots[slotOf(graph.fanins[literal], graph.fanins[literal + 1])] = literal;
    }
    const slot = slotOf(a, b);
    if (slots[slot] === 0) {
      slots[slot] = graph.and(a, b);
      used++;
    }
    return slots[slot];
  };
}
