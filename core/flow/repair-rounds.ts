import { NONE } from '../design/circuit.ts';
import { responseBit } from '../patterns/binding.ts';
import { UNKNOWN } from '../patterns/pattern.ts';
import type { Partition } from '../repair/parts/partition.ts';
import type { PartsJob } from '../repair/parts/repair-parts.ts';
import type { RepairJob, RepairStage } from '../repair/repair-pattern.ts';
import type { LongEndpoint } from '../safety/judge.ts';
import { inBlocks, LANES } from '../sim/lanes.ts';
import { firstDetections, missedAmong } from './detection.ts';
import { EFFORTS } from './effort.ts';
import { atSpeedIndices, type Judged, mapPatterns } from './evaluate.ts';
import { sumOf } from './figures.ts';
import type { Loaded } from './load.ts';
import type { Pool } from './pool.ts';
import type { Settings } from './settings.ts';
import type { Workset } from './workset.ts';

const TITLES: Record<RepairStage, string> = {
  calm: 'Rescuing by lower activity',
  avoidMask: 'Rescuing the rest',
  lastResort: 'Rescuing the last',
  keepFaults: 'Rescuing again after top-up',
  release: 'Releasing the bits of failed rescues',
  clock: 'Reducing clock stretch',
};

/** Larger blocks cut each part out less often, and smaller ones keep more threads busy. */
const FEWEST_BLOCKS = 16;

export interface RepairLog {
  releasedBits: number;
  /** For each pattern that has any, the stimulus bits that were changed to reduce clock stretch. */
  clockBits: Map<number, number[]>;
}

interface Round {
  pool: Pool;
  loaded: Loaded;
  before: Judged;
  workset: Workset;
  needed: Int32Array;
  stage: RepairStage;
  steps: number;
  keys: number[];
  /** The patterns to work on, the hardest last. */
  changing: number[];
  take(index: number, flipped: number[]): void;
}

/** How much a stage has to do at an endpoint. */
const burden = (stage: RepairStage, { risky, clockWsa }: LongEndpoint) =>
  stage === 'clock' ? clockWsa : Number(risky);

async function repairWhole({ pool, before, workset, needed, stage, steps, keys, changing, take }: Round) {
  const owned = await workset.assignFaults(TITLES[stage], needed, changing);
  const jobFor = ([index, faults]: [number, Int32Array]): RepairJob => {
    const subject = workset.subject(index, faults, before);
    return { subject, habits: workset.habits, stage, steps, keys: [...keys, index] };
  };
  await pool.each(TITLES[stage], 'repairPattern', [...owned].reverse(), jobFor, (flipped, [index]) =>
    take(index, flipped),
  );
}

/** The needed faults that no pattern detects in a part that it leaves as it is. */
async function endangeredFaults(round: Round, { endpointPart }: Partition, partsOf: (index: number) => number[]) {
  const { pool, loaded, workset, needed, stage, changing } = round;
  const members = Map.groupBy(endpointPart.keys(), (endpoint) => endpointPart[endpoint]);
  const settled = mapPatterns(
    workset.masked,
    (pattern, index) => {
      for (const endpoint of partsOf(index).flatMap((part) => members.get(part) ?? [])) {
        const bit = responseBit(loaded.model.binding, endpoint, pattern.shape.cycles);
        if (bit !== NONE) pattern.response[bit] = UNKNOWN;
      }
      return pattern;
    },
    changing,
  );
  return missedAmong(needed, await firstDetections(pool, TITLES[stage], settled, needed));
}

async function repairInParts(round: Round, partition: Partition) {
  const { pool, before, workset, stage, steps, keys, changing, take } = round;
  const partsOf = (index: number) => {
    const burdened = workset.verdicts[index].endpoints.filter((long) => burden(stage, long) > 0);
    return [...new Set(burdened.map(({ endpoint }) => partition.endpointPart[endpoint]))];
  };
  const endangered = await endangeredFaults(round, partition, partsOf);
  const owned = await workset.assignFaults(TITLES[stage], endangered, changing);
  const jobFor = (block: number[]): PartsJob => {
    const [patterns, firsts] = [workset.unmasked.packed(block), before.patterns.packed(block)];
    const subjects = block.map((index, at) => ({
      index,
      pattern: patterns[at],
      first: firsts[at],
      faults: owned.get(index) ?? new Int32Array(),
      targets: before.verdicts[index].endpoints.map(({ endpoint }) => endpoint),
      parts: partsOf(index),
    }));
    return { partition, subjects, stage, steps, keys };
  };
  const blocks = inBlocks(changing.toReversed(), Math.min(LANES, Math.ceil(changing.length / FEWEST_BLOCKS)));
  await pool.each(TITLES[stage], 'repairParts', blocks, jobFor, (flips, block) =>
    block.forEach((index, at) => take(index, flips[at])),
  );
}

export async function repair(
  pool: Pool,
  loaded: Loaded,
  before: Judged,
  workset: Workset,
  needed: Int32Array,
  { seed, effort }: Settings,
  rounds = EFFORTS[effort].rounds,
): Promise<RepairLog> {
  const log: RepairLog = { releasedBits: 0, clockBits: new Map() };
  for (const [number, [stage, steps]] of rounds.entries()) {
    const burdens = workset.verdicts.map(({ endpoints }) => sumOf(endpoints, (long) => burden(stage, long)));
    // The hardest patterns come last, which leaves them the fewest faults.
    const changing = atSpeedIndices(workset.masked)
      .filter((index) => burdens[index] > 0)
      .sort((a, b) => burdens[a] - burdens[b]);
    if (changing.length === 0) continue;
    const flips = new Map<number, number[]>();
    const take = (index: number, flipped: number[]) => {
      if (flipped.length === 0) return;
      flips.set(index, flipped);
      if (stage === 'clock') log.clockBits.set(index, [...(log.clockBits.get(index) ?? []), ...flipped]);
      if (stage !== 'release') return;
      const [first, previous] = [before.patterns, workset.unmasked].map((set) => set.get(index).stimulus);
      log.releasedBits += sumOf(flipped, (bit) => (previous[bit] === first[bit] ? -1 : 1));
    };
    const round = { pool, loaded, before, workset, needed, stage, steps, keys: [seed, number], changing, take };
    await (workset.partition ? repairInParts(round, workset.partition) : repairWhole(round));
    await workset.flip(TITLES[stage], flips);
  }
  return log;
}
