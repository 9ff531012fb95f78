// The longest sensitized paths of 32 patterns at once. A row has a 16-bit length for each lane, and 0 where there is no path.
import { int, setInt } from './memory';

const ROW_BYTES: usize = 64;
const NO_LAUNCH = 0xffff;

/** Must agree with LanePaths. */
@unmanaged
class Tables {
  gateCount!: i32;
  firstLogic!: i32;
  literals!: usize;
  firstArc!: usize;
  arcs!: usize;
  /** Two 16-bit delays for each source. */
  launches!: usize;
  states!: usize;
  arrivals!: usize;
  onward!: usize;
  /** For each byte, a vector with all ones in the 16-bit lanes whose bits are set. */
  masks!: usize;
  /** For the gate at hand, two sets of lanes for each input: those where it may be 0, and 1. */
  levels!: usize;
  gateSites!: usize;
  arcSites!: usize;
}

/** Four 16-bit delays follow, at 2 × input edge + output edge. */
@unmanaged
class Arc {
  from!: i32;
  /** Two lists of the other inputs' values: under which the output follows this input, and opposes it. */
  cubes!: usize;
}

/** Sets of lanes. */
@unmanaged
class State {
  mayBeZero!: i32;
  mayBeOne!: i32;
  /** These two hold only where a path arrives. */
  falls!: i32;
  rises!: i32;
  unknown!: i32;
  /** Its value after; if that is unknown, the one that makes it toggle. */
  late!: i32;
  /** Where a late change of it reaches a compared endpoint. */
  leadsOn!: i32;
}

const arcAt = (tables: Tables, arc: i32): Arc => changetype<Arc>(tables.arcs + ((<usize>arc) << 4));
const stateOf = (tables: Tables, gate: i32): State => changetype<State>(tables.states + ((<usize>gate) << 5));
const rowOf = (rows: usize, gate: i32): usize => rows + <usize>gate * ROW_BYTES;
const delayOf = (arc: Arc, edges: i32): i32 => load<u16>(changetype<usize>(arc) + ((<usize>edges) << 1), 8);

function maskOf(masks: usize, lanes: i32, part: usize): v128 {
  return v128.load(masks + ((<usize>((lanes >>> (<i32>(part << 3))) & 255)) << 4));
}

function raisePart(masks: usize, row: usize, source: usize, delay: v128, lanes: i32, part: usize): void {
  const length = v128.and(i16x8.add(v128.load(source + (part << 4)), delay), inline.always(maskOf(masks, lanes, part)));
  v128.store(row + (part << 4), i16x8.max_u(v128.load(row + (part << 4)), length));
}

/** In some lanes, makes a row at least `source` plus a delay. */
function raise(masks: usize, row: usize, source: usize, delay: i32, lanes: i32): void {
  const delays = i16x8.splat(<i16>delay);
  inline.always(raisePart(masks, row, source, delays, lanes, 0));
  inline.always(raisePart(masks, row, source, delays, lanes, 1));
  inline.always(raisePart(masks, row, source, delays, lanes, 2));
  inline.always(raisePart(masks, row, source, delays, lanes, 3));
}

function clearRow(row: usize): void {
  v128.store(row, i16x8.splat(0));
  v128.store(row, i16x8.splat(0), 16);
  v128.store(row, i16x8.splat(0), 32);
  v128.store(row, i16x8.splat(0), 48);
}

/** A list is its length, and then its cubes: each a set of bits 2 × input + value, in two words. */
function satisfied(levels: usize, list: usize, wanted: i32): i32 {
  let lanes = 0;
  for (let cube = 0, count = load<i32>(list); cube < count; cube++) {
    let all = wanted;
    for (let left = load<u64>(list + ((<usize>cube) << 3), 4); left !== 0; left &= left - 1)
      all &= int(levels, <i32>ctz(left));
    lanes |= all;
  }
  return lanes;
}

const nextList = (list: usize): usize => list + 4 + ((<usize>load<i32>(list)) << 3);

/** `before` and `after` point to one word of the frames. Only `lanes` get paths. */
export function sweepLanes(tables: Tables, before: usize, after: usize, lanes: i32): void {
  const masks = tables.masks;
  const levels = tables.levels;
  const arrivals = tables.arrivals;
  for (let gate = 0, count = tables.gateCount; gate < count; gate++) {
    const at = (<usize>int(tables.literals, gate)) << 4;
    const wasOne = load<i32>(before + at);
    const wasZero = load<i32>(before + (at ^ 16));
    const isOne = load<i32>(after + at);
    const isZero = load<i32>(after + (at ^ 16));
    const falls = lanes & ~(wasZero | isOne);
    const rises = lanes & ~(wasOne | isZero);
    const state = stateOf(tables, gate);
    const row = rowOf(arrivals, gate);
    state.mayBeZero = ~(wasOne & isOne);
    state.mayBeOne = ~(wasZero & isZero);
    state.unknown = ~((wasOne | wasZero) & (isOne | isZero));
    state.late = isOne | ~(isZero | wasOne);
    state.leadsOn = 0;
    inline.always(clearRow(row));
    let reached = 0;
    if (gate < tables.firstLogic) {
      for (let edge = 0; edge < 2; edge++) {
        const launch = <i32>load<u16>(tables.launches + ((<usize>(2 * gate + edge)) << 1));
        if (launch === NO_LAUNCH) continue;
        // The first mask is all zeros, and three more rows of them lie ahead of it.
        raise(masks, row, masks - 48, launch, edge ? rises : falls);
        reached |= edge ? rises : falls;
      }
    } else if ((falls | rises) !== 0) {
      const first = int(tables.firstArc, gate);
      const inputs = int(tables.firstArc, gate + 1) - first;
      let unknown = state.unknown;
      for (let input = 0; input < inputs; input++) {
        const source = stateOf(tables, arcAt(tables, first + input).from);
        store<u64>(levels + ((<usize>input) << 3), load<u64>(changetype<usize>(source)));
        unknown |= source.unknown;
      }
      for (let input = 0; input < inputs; input++) {
        const arc = arcAt(tables, first + input);
        const source = stateOf(tables, arc.from);
        const fell = source.falls;
        const rose = source.rises;
        const moving = (fell | rose) & (falls | rises);
        if (moving === 0) continue;
        const cubes = arc.cubes;
        let follows = inline.always(satisfied(levels, cubes, moving));
        let opposes = inline.always(satisfied(levels, nextList(cubes), moving));
        // With anything unknown at the gate, an input that has a say may give either edge.
        const either = unknown & (follows | opposes);
        follows |= either;
        opposes |= either;
        const from = rowOf(arrivals, arc.from);
        if (follows !== 0) {
          inline.always(raise(masks, row, from, delayOf(arc, 0), follows & fell & falls));
          inline.always(raise(masks, row, from, delayOf(arc, 3), follows & rose & rises));
          reached |= follows & ((fell & falls) | (rose & rises));
        }
        if (opposes !== 0) {
          inline.always(raise(masks, row, from, delayOf(arc, 1), opposes & fell & rises));
          inline.always(raise(masks, row, from, delayOf(arc, 2), opposes & rose & falls));
          reached |= opposes & ((fell & rises) | (rose & falls));
        }
      }
    }
    state.falls = falls & reached;
    state.rises = rises & reached;
  }
}

/** Raises the lengths of a site's two faults to the longest sum of two rows, among the lanes that detect each. */
function credit(masks: usize, site: i32, upTo: usize, onward: usize, detected: usize, lengths: usize): void {
  for (let fault = 2 * site; fault < 2 * site + 2; fault++) {
    const lanes = load<i32>(detected + ((<usize>fault) << 4));
    if (lanes === 0) continue;
    let longest = i16x8.splat(0);
    for (let part: usize = 0; part < 4; part++) {
      const sum = i16x8.add(v128.load(upTo + (part << 4)), v128.load(onward + (part << 4)));
      longest = i16x8.max_u(longest, v128.and(sum, inline.always(maskOf(masks, lanes, part))));
    }
    const place = lengths + ((<usize>fault) << 1);
    if (!v128.any_true(i16x8.gt_u(longest, v128.load16_splat(place)))) continue;
    longest = i16x8.max_u(longest, i16x8.shuffle(longest, longest, 4, 5, 6, 7, 0, 1, 2, 3));
    longest = i16x8.max_u(longest, i16x8.shuffle(longest, longest, 2, 3, 0, 1, 2, 3, 0, 1));
    store<u16>(place, max<u32>(i16x8.extract_lane_u(longest, 0), i16x8.extract_lane_u(longest, 1)));
  }
}

/**
 * After a sweep, and with `leadsOn` set at the compared endpoints: raises each transition fault's length to the longest
 * path along which a lane tests it. `detected` points to one word of each fault's lanes.
 */
export function creditLanes(tables: Tables, detected: usize, lengths: usize): void {
  const masks = tables.masks;
  const levels = tables.levels;
  const arrivals = tables.arrivals;
  const onward = tables.onward;
  const tail = masks - 2 * ROW_BYTES;
  for (let gate = tables.gateCount - 1; gate >= 0; gate--) {
    const state = stateOf(tables, gate);
    const rest = rowOf(onward, gate);
    const own = int(tables.gateSites, gate);
    if (own >= 0) inline.always(credit(masks, own, rowOf(arrivals, gate), rest, detected, lengths));
    const first = int(tables.firstArc, gate);
    const inputs = int(tables.firstArc, gate + 1) - first;
    const leadsOn = state.leadsOn;
    for (let input = 0; leadsOn !== 0 && input < inputs; input++) {
      const late = stateOf(tables, arcAt(tables, first + input).from).late;
      setInt(levels, 2 * input, ~late);
      setInt(levels, 2 * input + 1, late);
    }
    for (let input = 0; input < inputs; input++) {
      const arc = arcAt(tables, first + input);
      const source = stateOf(tables, arc.from);
      const from = arc.from;
      const cubes = arc.cubes;
      const fell = source.falls;
      const rose = source.rises;
      const moving = leadsOn & (fell | rose) & ~source.unknown;
      inline.always(clearRow(tail));
      if (moving !== 0) {
        // Only an input that alone holds the output back passes its lateness on.
        const follows = inline.always(satisfied(levels, cubes, moving));
        const opposes = inline.always(satisfied(levels, nextList(cubes), moving));
        if (follows !== 0) {
          inline.always(raise(masks, tail, rest, delayOf(arc, 0), follows & fell));
          inline.always(raise(masks, tail, rest, delayOf(arc, 3), follows & rose));
        }
        if (opposes !== 0) {
          inline.always(raise(masks, tail, rest, delayOf(arc, 1), opposes & fell));
          inline.always(raise(masks, tail, rest, delayOf(arc, 2), opposes & rose));
        }
        source.leadsOn |= follows | opposes;
        inline.always(raise(masks, rowOf(onward, from), tail, 0, -1));
      }
      const site = int(tables.arcSites, first + input);
      if (site >= 0) inline.always(credit(masks, site, rowOf(arrivals, from), tail, detected, lengths));
    }
    inline.always(clearRow(rest));
  }
}
