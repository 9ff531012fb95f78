// Neighbouring stems share most of their cones. A value that none of them can change blocks or passes the effects of
// all, so two passes over the joint cone tell, for each node, where an effect may be seen and where it must be.
import { hasCompactor, outputCompared } from './fault-compactor';
import {
  changed,
  fanins,
  fanouts,
  faulty,
  firstFanout,
  nextWord,
  nodeEndpoint,
  observed,
  restoreChanged,
  sideInput,
  startQueue,
  takeFrom,
  wake,
  wakeFanouts,
} from './fault-graph';
import { int, setInt, setVector, vector } from './memory';

/** Two vectors for each node of the cone, from place 1, so that only a cone's worth of memory is touched. */
let bounds: usize = 0;
/** For each node its place in `bounds`. Stale outside the cone, where no effect arrives. */
let places: usize = 0;
/** 0 sends every node to place 0, which bounds nothing. */
let placeMask = 0;

export function configureBounds(layout: usize): void {
  bounds = <usize>int(layout, 0);
  places = <usize>int(layout, 1);
  setVector(bounds, 0, i32x4.splat(-1));
}

export function dropBounds(): void {
  placeMask = 0;
}

/** The lanes in which a change of a node may show at a compared bit. In the others its faulty value is of no account. */
export function mayShow(node: i32): v128 {
  return vector(bounds, 2 * (int(places, node) & placeMask));
}

/** The lanes in which inverting a node inverts a compared bit, whatever else the stem changes. */
export function mustShow(node: i32): v128 {
  return vector(bounds, 2 * (int(places, node) & placeMask) + 1);
}

/** While the bounds are found, a lane that a stem could change has both of a node's vectors set in `faulty`. */
function loosen(node: i32, lanes: v128): void {
  setVector(faulty, 2 * node, v128.or(vector(faulty, 2 * node), lanes));
  setVector(faulty, 2 * node + 1, v128.or(vector(faulty, 2 * node + 1), lanes));
}

function loose(literal: i32): v128 {
  return v128.and(vector(faulty, literal), vector(faulty, literal ^ 1));
}

function heldHigh(literal: i32): v128 {
  return v128.andnot(vector(faulty, literal), vector(faulty, literal ^ 1));
}

/** Lists in `changed`, in rising order, the nodes that some stem could change. Returns their number. */
function spread(stems: usize, stemLanes: usize, count: i32): i32 {
  let lowest = i32.MAX_VALUE;
  for (let i = 0; i < count; i++) lowest = min(lowest, int(stems, i));
  startQueue(lowest);
  for (let i = 0; i < count; i++) {
    loosen(int(stems, i), vector(stemLanes, i));
    wake(int(stems, i));
  }
  let size = 0;
  for (let word = inline.always(nextWord()); word >= 0; word = inline.always(nextWord())) {
    for (let node = inline.always(takeFrom(word)); node >= 0; node = inline.always(takeFrom(word))) {
      const a = int(fanins, 2 * node);
      const b = int(fanins, 2 * node + 1);
      const lanes = v128.andnot(v128.or(loose(a), loose(b)), v128.or(heldHigh(a ^ 1), heldHigh(b ^ 1)));
      if (!v128.any_true(v128.or(lanes, loose(2 * node)))) continue;
      inline.always(loosen(node, lanes));
      setInt(changed, size++, node);
      setInt(places, node, size);
      if (int(nodeEndpoint, node) < 0) inline.always(wakeFanouts(node));
    }
  }
  return size;
}

/** The bounds then hold for each of these stems, in its own lanes. */
export function findBounds(good: usize, stems: usize, stemLanes: usize, count: i32): void {
  const size = spread(stems, stemLanes, count);
  placeMask = -1;
  for (let place = size; place > 0; place--) {
    const node = int(changed, place - 1);
    const endpoint = int(nodeEndpoint, node);
    let may = i32x4.splat(0);
    let must = may;
    if (endpoint < 0) {
      for (let at = int(firstFanout, node), end = int(firstFanout, node + 1); at < end; at++) {
        const reader = int(fanouts, at);
        const side = inline.always(sideInput(reader, node));
        may = v128.or(may, v128.andnot(inline.always(mayShow(reader)), heldHigh(side ^ 1)));
        must = v128.or(must, v128.and(inline.always(mustShow(reader)), heldHigh(side)));
      }
    } else if (hasCompactor()) {
      // Another effect could cancel this one.
      may = outputCompared(endpoint);
    } else {
      may = must = vector(observed, endpoint);
    }
    setVector(bounds, 2 * place, may);
    setVector(bounds, 2 * place + 1, must);
  }
  restoreChanged(good, size);
}
