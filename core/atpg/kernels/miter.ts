// Puts the question "is an inversion of this stem seen?" into the graph.
import { FALSE, Ints, ints, NONE, TRUE } from './arrays';
import {
  cone,
  coneSize,
  enter,
  fanouts,
  faulty,
  firstFanout,
  inCone,
  inGraph,
  inputs,
  knownAfter,
  nextWaiting,
  nodeCount,
  observedEndpoint,
  startCone,
} from './cone';
import { addNode, and, or, xor } from './graph';
import { addWork, simplified } from './implication';

const FAR = 1 << 30;
const KEPT: u8 = 2;

let faultyKnown = changetype<Ints>(0);
/** For each node of the cone: first the open side inputs on its way from the stem, and then whether it is seen. */
let seen = changetype<Ints>(0);
let ends = changetype<Ints>(0);
let endCount = 0;

export function reserveMiter(): void {
  faultyKnown = ints(nodeCount);
  seen = ints(nodeCount);
  ends = ints(nodeCount);
}

function good(literal: i32): i32 {
  return inline.always(simplified(inline.always(inGraph(literal))));
}

function distance(from: i32, side: i32): i32 {
  return inCone[from >> 1] ? seen[from >> 1] + i32(side !== TRUE) : FAR;
}

/** Finds the nodes that an effect at `stem` can reach, given the values set so far. Returns how many are endpoints. */
export function spread(stem: i32): i32 {
  startCone(stem);
  seen[stem] = endCount = 0;
  if (observedEndpoint[stem] !== NONE) ends[endCount++] = stem;
  for (let node = nextWaiting(); node !== NONE; node = inline.always(nextWaiting())) {
    const a = inputs[2 * node];
    const b = inputs[2 * node + 1];
    const goodA = inline.always(good(a));
    const goodB = inline.always(good(b));
    if (inCone[a >> 1] ? !inCone[b >> 1] && goodB === FALSE : goodA === FALSE) continue;
    seen[node] = min(inline.always(distance(a, goodB)), inline.always(distance(b, goodA)));
    inline.always(enter(node));
    if (observedEndpoint[node] !== NONE) ends[endCount++] = node;
  }
  addWork(coneSize >> 1);
  return endCount;
}

/** The number, among the cone's endpoints, of the one that looks easiest to reach. */
export function nearestEnd(): i32 {
  let best = 0;
  for (let i = 1; i < endCount; i++) if (seen[ends[i]] < seen[ends[best]]) best = i;
  return best;
}

/** Marks what leads to one of the cone's endpoints, or with NONE to any, as KEPT. */
function narrow(end: i32): void {
  for (let i = 0; i < endCount; i++) if (end === NONE || end === i) inCone[ends[i]] = KEPT;
  for (let i = coneSize - 1; i > 0; i--) {
    if (inCone[cone[i]] !== KEPT) continue;
    for (let edge = 2 * cone[i], last = edge + 1; edge <= last; edge++)
      if (inCone[inputs[edge] >> 1]) inCone[inputs[edge] >> 1] = KEPT;
  }
}

function faultyLiteral(literal: i32): i32 {
  return inCone[literal >> 1] ? faulty[literal >> 1] ^ (literal & 1) : inline.always(good(literal));
}

function isKnown(node: i32): i32 {
  return inCone[node] ? faultyKnown[node] : inline.always(simplified(knownAfter[node]));
}

function copyWithFault(): void {
  faulty[cone[0]] = good(2 * cone[0]) ^ 1;
  faultyKnown[cone[0]] = TRUE;
  for (let i = 1; i < coneSize; i++) {
    const node = cone[i];
    if (inCone[node] !== KEPT) continue;
    const a = faultyLiteral(inputs[2 * node]);
    const b = faultyLiteral(inputs[2 * node + 1]);
    const knownA = isKnown(inputs[2 * node] >> 1);
    const knownB = isKnown(inputs[2 * node + 1] >> 1);
    const bothKnown = and(knownA, knownB);
    faulty[node] = and(a, b);
    faultyKnown[node] = bothKnown === TRUE ? TRUE : or(bothKnown, or(and(knownA, a ^ 1), and(knownB, b ^ 1)));
  }
}

/**
 * After `spread`: the literal that is true when the effect is seen at one of its endpoints, or with NONE at any.
 * If `guarded`, an endpoint counts only while a new source is true, whose second fanin is that endpoint.
 */
export function buildMiter(end: i32, guarded: bool): i32 {
  if (endCount === 0) return FALSE;
  narrow(end);
  copyWithFault();
  // A chain of differences from the stem to an endpoint tells the search which way to go, and when none is left.
  for (let i = coneSize - 1; i >= 0; i--) {
    const node = cone[i];
    if (inCone[node] !== KEPT) continue;
    const endpoint = observedEndpoint[node];
    let onward = FALSE;
    if (endpoint !== NONE)
      onward = and(guarded ? addNode(FALSE, endpoint) : TRUE, and(simplified(knownAfter[node]), faultyKnown[node]));
    let branches = 0;
    for (let at = firstFanout[node]; at < firstFanout[node + 1]; at++) {
      const reader = fanouts[at];
      if (inCone[reader] !== KEPT) continue;
      const side = inputs[2 * reader + i32(inputs[2 * reader] >> 1 === node)];
      onward = or(onward, inCone[side >> 1] ? seen[reader] : and(good(side), seen[reader]));
      branches++;
    }
    seen[node] = branches === 1 ? onward : and(xor(good(2 * node), faulty[node]), onward);
  }
  return seen[cone[0]];
}
