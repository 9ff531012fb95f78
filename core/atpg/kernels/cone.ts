// The circuit in the last frame, and the walk through what a fault's effect can reach.
import { Bytes, bytes, Ints, ints, NONE } from './arrays';

/** As in LogicGraph and Unrolling. */
export let inputs = changetype<Ints>(0);
export let firstFanout = changetype<Ints>(0);
export let fanouts = changetype<Ints>(0);
export let after = changetype<Ints>(0);
export let knownAfter = changetype<Ints>(0);
export let observedEndpoint = changetype<Ints>(0);
/** For each node, whether some path leads from it to an observed endpoint. */
let visible = changetype<Bytes>(0);
/** The nodes that the effect can reach, in rising order, and for each node whether it is among them. */
export let cone = changetype<Ints>(0);
export let coneSize = 0;
export let inCone = changetype<Bytes>(0);
/** For each node of the cone, what stands for its value under the fault. */
export let faulty = changetype<Ints>(0);
export let nodeCount = 0;
/** A bit for each node that waits for its turn, and a bit for each 32 of those. */
let waiting = changetype<Ints>(0);
let waitingGroups = changetype<Ints>(0);
let group = 0;
let lastGroup = 0;

export function configureCone(nodes: i32, tables: Ints): void {
  nodeCount = nodes;
  inputs = changetype<Ints>(tables[0]);
  firstFanout = changetype<Ints>(tables[1]);
  fanouts = changetype<Ints>(tables[2]);
  after = changetype<Ints>(tables[3]);
  knownAfter = changetype<Ints>(tables[4]);
  observedEndpoint = changetype<Ints>(tables[5]);
  visible = changetype<Bytes>(tables[6]);
  cone = ints(nodes);
  inCone = bytes(nodes);
  faulty = ints(nodes);
  waiting = ints((nodes >> 5) + 1);
  waitingGroups = ints((nodes >> 10) + 1);
}

/** A literal of the circuit, in the graph. */
export function inGraph(literal: i32): i32 {
  return after[literal >> 1] ^ (literal & 1);
}

export function clearCone(): void {
  for (; coneSize > 0; coneSize--) inCone[cone[coneSize - 1]] = 0;
}

export function startCone(stem: i32): void {
  clearCone();
  group = lastGroup = stem >> 10;
  enter(stem);
}

/** Adds a node to the cone, and has its readers wait for their turn. */
export function enter(node: i32): void {
  inCone[node] = 1;
  cone[coneSize++] = node;
  for (let at = firstFanout[node], end = firstFanout[node + 1]; at < end; at++) {
    const reader = fanouts[at];
    if (!visible[reader]) continue;
    waiting[reader >> 5] |= 1 << reader;
    waitingGroups[reader >> 10] |= 1 << (reader >> 5);
    lastGroup = max(lastGroup, reader >> 10);
  }
}

/** The lowest waiting node, or NONE. A walk must go on until NONE. */
export function nextWaiting(): i32 {
  while (waitingGroups[group] === 0) if (++group > lastGroup) return NONE;
  const word = (group << 5) + ctz(waitingGroups[group]);
  const bits = waiting[word];
  waiting[word] = bits & (bits - 1);
  if ((bits & (bits - 1)) === 0) waitingGroups[group] &= ~(1 << word);
  return (word << 5) + ctz(bits);
}
