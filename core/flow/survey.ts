import type { SearchLimits } from '../atpg/cube-builder.ts';
import type { Target } from '../atpg/generator.ts';
import type { TestSpace } from '../atpg/unrolling.ts';
import { inBlocks } from '../sim/lanes.ts';
import type { Pool } from './pool.ts';

const FAULTS_PER_TASK = 4096;
const FAULTS_PER_RANDOM_TASK = 32_768;

export interface Survey {
  /** The faults that have a test, hardest first. */
  targets: Target[];
  /** Those proven to have none in any of the spaces, in rising order. */
  untestable: number[];
}

/** Searches for a test of each fault, given in rising order, in one space after another. */
export async function searchFaults(
  pool: Pool,
  stage: string,
  spaces: TestSpace[],
  faults: number[],
  limits: SearchLimits,
  seed: number,
): Promise<Survey> {
  const found = new Map<number, Target & { bits: number }>();
  const aborted = new Set<number>();
  for (const space of spaces) {
    const blocks = inBlocks(
      faults.filter((fault) => !found.has(fault)),
      FAULTS_PER_TASK,
    );
    const jobFor = (block: number[]) => ({ space, faults: Int32Array.from(block), limits, seed });
    await pool.each(stage, 'surveyFaults', blocks, jobFor, (findings, block) =>
      findings.forEach((finding, i) => {
        if (finding === 'aborted') aborted.add(block[i]);
        else if (finding !== 'impossible') found.set(block[i], { ...finding, fault: block[i], space, worth: 1 });
      }),
    );
  }
  return {
    targets: [...found.values()].sort((a, b) => b.bits - a.bits || a.fault - b.fault),
    untestable: faults.filter((fault) => !found.has(fault) && !aborted.has(fault)),
  };
}

/** The same, but random patterns first settle the easy faults. */
export async function surveyFaults(
  pool: Pool,
  spaces: TestSpace[],
  faults: number[],
  limits: SearchLimits,
  seed: number,
): Promise<Survey> {
  const [space] = spaces;
  const counts = new Map<number, number>();
  const jobFor = (block: number[]) => ({ space, faults: Int32Array.from(block), seed });
  await pool.each(
    'Trying random patterns',
    'countRandomDetections',
    inBlocks(faults, FAULTS_PER_RANDOM_TASK),
    jobFor,
    (result, block) => result.forEach((count, i) => count > 0 && counts.set(block[i], count)),
  );
  const hard = await searchFaults(
    pool,
    'Searching for tests',
    spaces,
    faults.filter((fault) => !counts.has(fault)),
    limits,
    seed,
  );
  const easy = [...counts].sort(([a, countA], [b, countB]) => countA - countB || a - b);
  const targets = [
    ...hard.targets,
    ...easy.map(([fault, count]) => ({ fault, space, hint: [], worth: 1 / (1 + count) })),
  ];
  return { targets, untestable: hard.untestable };
}
