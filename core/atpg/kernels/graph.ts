// A copy of a Graph, and after its nodes those of the question at hand. An index into `fanins` is an edge.
import { FALSE, Ints, ints, Reals, reals, TRUE } from './arrays';

export let capacity = 0;
export let baseCount = 0;
export let count = 0;
export let fanins = changetype<Ints>(0);
export let effort = changetype<Reals>(0);
/** Node n of the copy is read by the edges readers[firstReader[n]] up to firstReader[n + 1]. */
export let firstReader = changetype<Ints>(0);
export let readers = changetype<Ints>(0);
/** Set when a node found no room. What was being built is then of no use. */
export let overflowed = false;

export function reserveGraph(nodes: i32, spare: i32): void {
  count = baseCount = nodes;
  capacity = nodes + spare;
  fanins = ints(2 * capacity);
  effort = reals(2 * capacity);
  firstReader = ints(nodes + 2);
  readers = ints(2 * nodes);
}

function weigh(literal: i32): void {
  const a = fanins[literal];
  const b = fanins[literal + 1];
  effort[literal] = a === FALSE ? 1 : effort[a] + effort[b];
  effort[literal + 1] = a === FALSE ? 1 : min(effort[a ^ 1], effort[b ^ 1]);
}

/** Call once `fanins` is filled in. */
export function indexGraph(): void {
  const edges = 2 * baseCount;
  for (let literal = 2; literal < edges; literal += 2) weigh(literal);
  for (let edge = 0; edge < edges; edge++) if (fanins[edge] !== FALSE) firstReader[(fanins[edge] >> 1) + 2]++;
  for (let node = 1; node <= baseCount; node++) firstReader[node + 1] += firstReader[node];
  for (let edge = 0; edge < edges; edge++) {
    if (fanins[edge] === FALSE) continue;
    const after = (fanins[edge] >> 1) + 1;
    readers[firstReader[after]] = edge;
    firstReader[after] += 1;
  }
}

/** With FALSE as `a`, a source, and `b` is the caller's to use. */
export function addNode(a: i32, b: i32): i32 {
  if (count === capacity) {
    overflowed = true;
    return FALSE;
  }
  const literal = 2 * count++;
  fanins[literal] = a;
  fanins[literal + 1] = b;
  inline.always(weigh(literal));
  return literal;
}

export function and(a: i32, b: i32): i32 {
  if (a === FALSE || b === FALSE || a === (b ^ 1)) return FALSE;
  if (a === TRUE || a === b) return b;
  return b === TRUE ? a : addNode(a, b);
}

export function or(a: i32, b: i32): i32 {
  return and(a ^ 1, b ^ 1) ^ 1;
}

export function xor(a: i32, b: i32): i32 {
  return or(and(a, b ^ 1), and(a ^ 1, b));
}

export function dropQuestion(): void {
  count = baseCount;
  overflowed = false;
}
