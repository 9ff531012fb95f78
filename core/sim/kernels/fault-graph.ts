// The tables that the fault kernels share, and their queue of nodes to evaluate.
import { int, setInt, setVector, vector } from './memory';

export let fanins: usize = 0;
export let firstFanout: usize = 0;
export let fanouts: usize = 0;
/** For each node its endpoint, or -1. */
export let nodeEndpoint: usize = 0;
/** For each endpoint, the lanes in which it is compared. */
export let observed: usize = 0;
/** A copy of the last frame, and the nodes in which it has been changed. */
export let faulty: usize = 0;
export let changed: usize = 0;
/** A bit for each node that waits to be evaluated, and a bit for each 32 of those. */
let waiting: usize = 0;
let waitingGroups: usize = 0;
let firstGroup = 0;
let lastGroup = -1;

export function configureGraph(layout: usize): void {
  fanins = <usize>int(layout, 0);
  firstFanout = <usize>int(layout, 1);
  fanouts = <usize>int(layout, 2);
  nodeEndpoint = <usize>int(layout, 3);
  observed = <usize>int(layout, 4);
  faulty = <usize>int(layout, 5);
  changed = <usize>int(layout, 6);
  waiting = <usize>int(layout, 7);
  waitingGroups = <usize>int(layout, 8);
}

/** The literal that `reader` reads beside `node`. */
export function sideInput(reader: i32, node: i32): i32 {
  const first = int(fanins, 2 * reader);
  return first >> 1 === node ? int(fanins, 2 * reader + 1) : first;
}

/** No node below `lowest` may be woken until the queue is empty again. */
export function startQueue(lowest: i32): void {
  firstGroup = lowest >> 10;
  lastGroup = -1;
}

export function wake(node: i32): void {
  setInt(waiting, node >> 5, int(waiting, node >> 5) | (1 << node));
  setInt(waitingGroups, node >> 10, int(waitingGroups, node >> 10) | (1 << (node >> 5)));
  lastGroup = max(lastGroup, node >> 10);
}

export function wakeFanouts(node: i32): void {
  for (let at = int(firstFanout, node), end = int(firstFanout, node + 1); at < end; at++)
    inline.always(wake(int(fanouts, at)));
}

/** The lowest 32 nodes among which one waits, as their number divided by 32, or -1. */
export function nextWord(): i32 {
  for (; firstGroup <= lastGroup; firstGroup++) {
    const words = int(waitingGroups, firstGroup);
    if (words !== 0) return (firstGroup << 5) + ctz(words);
  }
  return -1;
}

/** Takes the lowest waiting node of a word from the queue, or gives -1. */
export function takeFrom(word: i32): i32 {
  const bits = int(waiting, word);
  if (bits === 0) {
    setInt(waitingGroups, word >> 5, int(waitingGroups, word >> 5) & ~(1 << word));
    return -1;
  }
  setInt(waiting, word, bits & (bits - 1));
  return (word << 5) + ctz(bits);
}

export function restoreChanged(good: usize, count: i32): void {
  for (let i = 0; i < count; i++) {
    const literal = 2 * int(changed, i);
    setVector(faulty, literal, vector(good, literal));
    setVector(faulty, literal + 1, vector(good, literal + 1));
  }
}
