import { NONE } from '../design/circuit.ts';
import type { PatternSet } from '../patterns/pattern-set.ts';
import { faultsWhere } from '../sim/fault-list.ts';
import type { FirstLanes } from '../sim/fault-simulator.ts';
import { inBlocks, LANES } from '../sim/lanes.ts';
import { atSpeedIndices } from './evaluate.ts';
import type { Pool } from './pool.ts';

/** Fewer faults are not worth a thread of their own. */
const SMALLEST_SHARE = 4096;
const SHARES_PER_THREAD = 4;

/** For each of some faults in rising order, the first pattern in `order` that detects it at a compared bit, or NONE. */
export async function firstDetections(
  pool: Pool,
  stage: string,
  patterns: PatternSet,
  faults: Int32Array,
  order = atSpeedIndices(patterns),
): Promise<Int32Array> {
  const UNSEEN = order.length;
  const ranks = new Int32Array((faults.at(-1) ?? 0) + 1).fill(UNSEEN);
  const blocks = faults.length === 0 ? [] : inBlocks(order).map((indices, block) => ({ indices, rank: LANES * block }));
  const take = ({ detected, lanes }: FirstLanes, { rank }: { rank: number }) => {
    for (let i = 0; i < detected.length; i++) ranks[detected[i]] = Math.min(ranks[detected[i]], rank + lanes[i]);
  };

  // The first block takes most of the faults, so the threads share it before each takes blocks of its own.
  const size = Math.max(SMALLEST_SHARE, Math.ceil(faults.length / (SHARES_PER_THREAD * pool.size)));
  const shares = blocks.slice(0, 1).flatMap((block) => {
    return Array.from({ length: Math.ceil(faults.length / size) }, (_, i) => ({ ...block, first: i * size }));
  });
  const shareJob = ({ indices, first }: (typeof shares)[number]) => ({
    block: patterns.packed(indices),
    faults: faults.slice(first, first + size),
  });
  await pool.each(stage, 'firstDetections', shares, shareJob, take);

  let open = faults;
  const blockJob = ({ indices, rank }: (typeof blocks)[number]) => {
    const asked = open;
    open = faultsWhere(asked, (place) => ranks[asked[place]] >= rank);
    return { block: patterns.packed(open.length > 0 ? indices : []), faults: open };
  };
  await pool.each(stage, 'firstDetections', blocks.slice(1), blockJob, take);
  return faults.map((fault) => (ranks[fault] === UNSEEN ? NONE : order[ranks[fault]]));
}

export const detectedAmong = (faults: Int32Array, found: Int32Array) => faultsWhere(faults, (i) => found[i] !== NONE);
export const missedAmong = (faults: Int32Array, found: Int32Array) => faultsWhere(faults, (i) => found[i] === NONE);

/** For each pattern, how many of some faults it alone detects. */
export async function countEssentials(
  pool: Pool,
  stage: string,
  patterns: PatternSet,
  faults: Int32Array,
  order = atSpeedIndices(patterns),
): Promise<Int32Array> {
  const first = await firstDetections(pool, stage, patterns, faults, order);
  const last = await firstDetections(pool, stage, patterns, faults, order.toReversed());
  const counts = new Int32Array(patterns.count);
  first.forEach((index, i) => index === last[i] && index !== NONE && counts[index]++);
  return counts;
}
