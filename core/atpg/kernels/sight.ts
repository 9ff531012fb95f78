// The X-path check: whether the values so far leave a way open from a node to an endpoint.
import { Ints, ints, NONE, ZERO } from './arrays';
import { fanouts, firstFanout, inGraph, inputs, nodeCount, observedEndpoint } from './cone';
import { value } from './implication';

/** More values never open a way, so a node stays blocked until the cube shrinks, which starts a new era. */
let blockedIn = changetype<Ints>(0);
let era = 1;
/** Pairs of a node on the way, and its next fanout to try. */
let way = changetype<Ints>(0);

export function reserveSight(): void {
  blockedIn = ints(nodeCount);
  way = ints(2 * nodeCount);
}

export function unblock(): void {
  era++;
}

/** Only a guess: it overlooks that a fault may change the side input that blocks it. */
export function mayBeSeen(start: i32): bool {
  if (blockedIn[start] === era) return false;
  way[0] = start;
  way[1] = firstFanout[start];
  for (let top = 0; top >= 0;) {
    const node = way[top];
    const at = way[top + 1];
    if (observedEndpoint[node] !== NONE) return true;
    if (at === firstFanout[node + 1]) {
      blockedIn[node] = era;
      top -= 2;
      continue;
    }
    way[top + 1] = at + 1;
    const reader = fanouts[at];
    const side = inputs[2 * reader + i32(inputs[2 * reader] >> 1 === node)];
    if (blockedIn[reader] === era || value[inline.always(inGraph(side))] === ZERO) continue;
    top += 2;
    way[top] = reader;
    way[top + 1] = firstFanout[reader];
  }
  return false;
}
