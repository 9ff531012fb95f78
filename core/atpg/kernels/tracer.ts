// X-identification without search: with every source given, follows the values that some detections rest on back to the
// sources. The trail must be empty, as `value` is borrowed.
import { Bytes, bytes, FALSE, Ints, ints, NONE, ONE, UNKNOWN, ZERO } from './arrays';
import {
  cone,
  coneSize,
  enter,
  faulty,
  inCone,
  inGraph,
  inputs,
  knownAfter,
  nextWaiting,
  nodeCount,
  observedEndpoint,
  startCone,
} from './cone';
import { baseCount, fanins } from './graph';
import { value } from './implication';
import { literals } from './justifier';

const NEEDED: u8 = 1;
/** Needed, and 0 by either input. The choice waits until all that is forced is known. */
const UNDECIDED: u8 = 2;
const TRACED: u8 = 2;

let status = changetype<Bytes>(0);
let pending = changetype<Ints>(0);
/** For each node of the graph, about how many sources its value takes; the same for the cone's values under the fault. */
let cost = changetype<StaticArray<f32>>(0);
let faultyCost = changetype<StaticArray<f32>>(0);

export function reserveTracer(): void {
  status = bytes(baseCount);
  pending = ints(baseCount);
  cost = changetype<StaticArray<f32>>(ints(baseCount));
  faultyCost = changetype<StaticArray<f32>>(ints(nodeCount));
}

function andCost(valueA: i32, costA: f32, valueB: i32, costB: f32): f32 {
  const ofZero = select<f32>(costA, costB, (i32(valueA === 0) & (i32(valueB !== 0) | i32(costA < costB))) !== 0);
  return select<f32>(costA + costB, ofZero, (i32(valueA !== 0) & i32(valueB !== 0)) !== 0);
}

function evaluate(firstAnd: i32): void {
  for (let node = 1; node < firstAnd; node++) cost[node] = status[node] ? 0 : 1;
  for (let node = firstAnd; node < baseCount; node++) {
    const a = fanins[2 * node];
    const b = fanins[2 * node + 1];
    const valueA = value[a];
    const valueB = value[b];
    value[2 * node] = valueA & valueB;
    value[2 * node + 1] = (valueA & valueB) ^ 1;
    cost[node] = inline.always(andCost(valueA, cost[a >> 1], valueB, cost[b >> 1]));
  }
}

/** The sources are the first nodes, and `literals` has a true literal for each. */
export function startTrace(sources: i32): void {
  for (let i = 0; i < sources; i++) {
    value[literals[i]] = ONE;
    value[literals[i] ^ 1] = ZERO;
  }
  evaluate(sources + 1);
}

/** Keeps the value of a literal, and all that it surely rests on. */
export function keep(literal: i32): void {
  if (status[literal >> 1]) return;
  status[literal >> 1] = NEEDED;
  pending[0] = literal >> 1;
  for (let count = 1; count > 0;) {
    const node = pending[--count];
    cost[node] = 0;
    const a = fanins[2 * node];
    if (a === FALSE) continue;
    if (value[a] === ZERO && value[fanins[2 * node + 1]] === ZERO) {
      status[node] = UNDECIDED;
      continue;
    }
    for (let edge = 2 * node; edge <= 2 * node + 1; edge++) {
      const input = fanins[edge];
      if (value[input] !== value[2 * node] || status[input >> 1]) continue;
      status[input >> 1] = NEEDED;
      pending[count++] = input >> 1;
    }
  }
}

function goodValue(literal: i32): i32 {
  return value[knownAfter[literal >> 1]] === ONE ? value[inline.always(inGraph(literal))] : UNKNOWN;
}

function faultyValue(literal: i32): i32 {
  if (!inCone[literal >> 1]) return inline.always(goodValue(literal));
  const own = faulty[literal >> 1];
  return own === UNKNOWN ? own : own ^ (literal & 1);
}

function costOf(literal: i32): f32 {
  return inCone[literal >> 1] ? faultyCost[literal >> 1] : cost[inline.always(inGraph(literal)) >> 1];
}

function keepGood(literal: i32): void {
  keep(inGraph(literal));
  keep(knownAfter[literal >> 1]);
}

/** Simulates an inversion of the stem. Returns the endpoint's node at which it is cheapest to see, or NONE. */
function simulateFault(stem: i32): i32 {
  startCone(stem);
  faulty[stem] = goodValue(2 * stem) ^ 1;
  faultyCost[stem] = 0;
  let best = observedEndpoint[stem] === NONE ? NONE : stem;
  for (let node = nextWaiting(); node !== NONE; node = inline.always(nextWaiting())) {
    const a = inputs[2 * node];
    const b = inputs[2 * node + 1];
    const valueA = inline.always(faultyValue(a));
    const valueB = inline.always(faultyValue(b));
    // The cone goes on wherever the good value may come to rest on it, even if the fault changes nothing there.
    if (!inCone[a >> 1] && valueA === ZERO && inline.always(goodValue(b)) !== ZERO) continue;
    if (!inCone[b >> 1] && valueB === ZERO && inline.always(goodValue(a)) !== ZERO) continue;
    const own = valueA === ZERO || valueB === ZERO ? <i32>ZERO : max(valueA, valueB);
    faulty[node] = own;
    faultyCost[node] = inline.always(andCost(valueA, inline.always(costOf(a)), valueB, inline.always(costOf(b))));
    inline.always(enter(node));
    if (observedEndpoint[node] === NONE || own + goodValue(2 * node) !== 1) continue;
    if (best === NONE || faultyCost[node] < faultyCost[best]) best = node;
  }
  return best;
}

function keepFaulty(literal: i32): void {
  if (inCone[literal >> 1]) inCone[literal >> 1] = TRACED;
  else keepGood(literal);
}

/** Keeps what shows an inversion of a stem, whose own value is known and kept. False if nothing shows it. */
export function keepSeen(stem: i32): bool {
  const end = simulateFault(stem);
  if (end === NONE) return false;
  keepGood(2 * end);
  inCone[end] = TRACED;
  for (let i = coneSize - 1; i > 0; i--) {
    const node = cone[i];
    if (inCone[node] !== TRACED) continue;
    const a = inputs[2 * node];
    const b = inputs[2 * node + 1];
    if (faulty[node] === ONE) {
      keepFaulty(a);
      keepFaulty(b);
    } else keepFaulty(faultyValue(a) !== ZERO || (faultyValue(b) === ZERO && costOf(b) < costOf(a)) ? b : a);
  }
  return true;
}

/** Puts the source literals that are needed into `literals`, and returns how many they are. */
export function finishTrace(sources: i32): i32 {
  evaluate(sources + 1);
  for (let node = baseCount - 1; node > sources; node--) {
    if (status[node] !== UNDECIDED) continue;
    const a = fanins[2 * node] >> 1;
    const b = fanins[2 * node + 1] >> 1;
    if (!status[a] && !status[b]) keep(2 * (cost[b] < cost[a] ? b : a));
  }
  let count = 0;
  for (let node = 1; node <= sources; node++) if (status[node]) literals[count++] = 2 * node + value[2 * node + 1];
  memory.fill(changetype<usize>(status), 0, baseCount);
  memory.fill(changetype<usize>(value) + 2, UNKNOWN, 2 * baseCount - 2);
  return count;
}
