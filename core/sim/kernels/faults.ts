// Faults are traced to the root of their fanout-free region, and only that root is simulated, event by event.
import { configureBounds, dropBounds, findBounds, mayShow, mustShow } from './fault-bounds';
import { configureCompactor, enterCompactor, hasCompactor, leaveCompactor, outputCompared } from './fault-compactor';
import {
  changed,
  configureGraph,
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
  wakeFanouts,
} from './fault-graph';
import { int, setInt, setVector, vector } from './memory';

/** More stems loosen the bounds, and fewer do not pay for them. */
const MOST_STEMS = 128;
const FEWEST_STEMS = 8;

/** For each stem of the batch: its node, the lanes in which a fault reaches it, and where its faults end in the list. */
const stems = memory.data(4 * MOST_STEMS);
const stemLanes = memory.data(16 * MOST_STEMS);
const stemEnds = memory.data(4 * MOST_STEMS);

/** Four numbers for each site: signal, node, side, stem. */
let sites: usize = 0;

export function configureFaults(layout: usize): void {
  sites = <usize>int(layout, 0);
  configureGraph(<usize>int(layout, 1));
  configureBounds(<usize>int(layout, 2));
  configureCompactor(<usize>int(layout, 3));
}

/** The lanes, among `asked`, in which inverting `stem` changes a compared endpoint from one known value to the other. */
function propagate(good: usize, stem: i32, asked: v128): v128 {
  const own = int(nodeEndpoint, stem);
  if (own >= 0) {
    const seen = v128.and(asked, vector(observed, own));
    return hasCompactor() ? v128.and(seen, outputCompared(own)) : seen;
  }
  const lanes = v128.and(asked, mayShow(stem));
  // A lane drops out once it is sure to detect, so most effects die early.
  let open = v128.andnot(lanes, mustShow(stem));
  if (!v128.any_true(open)) return lanes;
  setVector(faulty, 2 * stem, vector(good, 2 * stem + 1));
  setVector(faulty, 2 * stem + 1, vector(good, 2 * stem));
  setInt(changed, 0, stem);
  let changes = 1;
  startQueue(stem);
  inline.always(wakeFanouts(stem));
  for (let word = inline.always(nextWord()); word >= 0; word = inline.always(nextWord())) {
    for (let node = inline.always(takeFrom(word)); node >= 0; node = inline.always(takeFrom(word))) {
      const a = int(fanins, 2 * node);
      const b = int(fanins, 2 * node + 1);
      const ones = v128.and(vector(faulty, a), vector(faulty, b));
      const zeros = v128.or(vector(faulty, a ^ 1), vector(faulty, b ^ 1));
      const goodOnes = vector(good, 2 * node);
      const goodZeros = vector(good, 2 * node + 1);
      const differs = v128.or(v128.xor(ones, goodOnes), v128.xor(zeros, goodZeros));
      const matters = v128.and(differs, inline.always(mayShow(node)));
      const opposite = v128.and(matters, v128.or(v128.and(ones, goodZeros), v128.and(zeros, goodOnes)));
      open = v128.andnot(open, v128.and(opposite, inline.always(mustShow(node))));
      if (!v128.any_true(v128.and(matters, open))) continue;
      const endpoint = int(nodeEndpoint, node);
      if (endpoint >= 0) {
        if (hasCompactor()) enterCompactor(endpoint, opposite, v128.andnot(matters, opposite));
        else open = v128.andnot(open, v128.and(opposite, vector(observed, endpoint)));
        continue;
      }
      setVector(faulty, 2 * node, ones);
      setVector(faulty, 2 * node + 1, zeros);
      setInt(changed, changes++, node);
      inline.always(wakeFanouts(node));
    }
  }
  restoreChanged(good, changes);
  return hasCompactor() ? v128.and(lanes, leaveCompactor()) : v128.andnot(lanes, open);
}

function stemOf(fault: i32): i32 {
  return int(sites, ((fault >> 1) << 2) + 3);
}

/** The lanes in which a fault is excited and its effect reaches its stem. `before` is 0 for stuck-at faults. */
function reachesStem(before: usize, after: usize, fault: i32): v128 {
  const site = (fault >> 1) << 2;
  const arriving = int(sites, site) ^ (fault & 1);
  const stem = stemOf(fault);
  let lanes = v128.and(vector(after, arriving), vector(after, int(sites, site + 2)));
  if (before !== 0) lanes = v128.and(lanes, vector(before, arriving ^ 1));
  for (let node = int(sites, site + 1); node !== stem && v128.any_true(lanes);) {
    const reader = int(fanouts, int(firstFanout, node));
    lanes = v128.and(lanes, vector(after, inline.always(sideInput(reader, node))));
    node = reader;
  }
  return lanes;
}

/** For each fault of a list in rising order, the lanes that detect it. */
export function detect(before: usize, after: usize, faults: usize, count: i32, out: usize): void {
  for (let first = 0, end = 0; first < count; first = end) {
    let batch = 0;
    while (end < count && batch < MOST_STEMS) {
      const stem = stemOf(int(faults, end));
      let asked = i32x4.splat(0);
      for (; end < count && stemOf(int(faults, end)) === stem; end++) {
        const lanes = inline.always(reachesStem(before, after, int(faults, end)));
        setVector(out, end, lanes);
        asked = v128.or(asked, lanes);
      }
      if (!v128.any_true(asked)) continue;
      setInt(stems, batch, stem);
      setVector(stemLanes, batch, asked);
      setInt(stemEnds, batch++, end);
    }
    if (batch < FEWEST_STEMS) dropBounds();
    else findBounds(after, stems, stemLanes, batch);
    for (let i = 0; i < batch; i++) {
      const seen = propagate(after, int(stems, i), vector(stemLanes, i));
      for (; first < int(stemEnds, i); first++) setVector(out, first, v128.and(vector(out, first), seen));
    }
  }
}
