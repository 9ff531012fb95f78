import { loadSatSolver } from '../atpg/sat.ts';
import type { TestSpace } from '../atpg/unrolling.ts';
import { Random } from '../platform/random.ts';
import { FREE_METHODS, REBUILD_METHODS } from '../repair/methods/index.ts';
import type { Assignment, Workbench } from '../repair/methods/method.ts';
import type { RefillJob } from '../repair/methods/refill-pattern.ts';
import { completeChoice } from '../repair/methods/spec.ts';
import { Trial } from '../repair/trial.ts';
import { findVariables } from '../repair/variables.ts';
import { Engine } from '../safety/engine.ts';
import { riskyEndpoints } from '../safety/judge-block.ts';
import { firstDetections } from './detection.ts';
import type { EffortName } from './effort.ts';
import type { Loaded } from './load.ts';
import type { Pool } from './pool.ts';
import type { RepairLog } from './repair-rounds.ts';
import type { Settings } from './settings.ts';
import type { Workset } from './workset.ts';

const WORK: Record<EffortName, number> = { fast: 1, normal: 2, max: 8 };

export interface MethodLog extends RepairLog {
  /** For each pattern whose bits were freed, the share that was free the last time. */
  freeShares?: Map<number, number>;
}

/** Repairs with the published methods that the settings name, in place of the default's rounds. */
export async function applyMethods(
  pool: Pool,
  { test, model }: Loaded,
  workset: Workset,
  spaces: TestSpace[],
  needed: Int32Array,
  settings: Settings,
): Promise<MethodLog> {
  await loadSatSolver();
  const { free, refill, rebuild } = completeChoice(settings);
  const engine = new Engine(model);
  const { habits } = workset;
  const [effort, chains] = [WORK[settings.effort], test.protocol.chains.map(({ length }) => length)];
  const isRisky = (index: number) => riskyEndpoints(workset.verdicts[index]).length > 0;
  const variables = (index: number) => findVariables(workset.unmasked.get(index), model.binding, habits);
  const benchFor = (stage: string, round: number): Workbench => ({
    engine,
    random: new Random(settings.seed, round),
    effort,
    chains,
    needed,
    unmasked: workset.unmasked,
    masked: workset.masked,
    verdicts: workset.verdicts,
    spaces,
    atSpeed: () => workset.live,
    risky: () => workset.live.filter(isRisky),
    safe: () => workset.live.filter((index) => !isRisky(index)),
    variables,
    trial: (index, faults) => new Trial(engine, workset.subject(index, faults), variables(index)),
    firstDetections: (set, faults, order) => firstDetections(pool, stage, set, faults, order),
    assignFaults: (changing) => workset.assignFaults(stage, needed, changing),
    replace: (stimuli) => workset.update(stage, stimuli),
    add: (patterns) =>
      workset.append(
        stage,
        patterns.filter(({ shape }) => shape.appendable),
      ),
    drop: (indices) => workset.drop(indices),
    breathe: (fraction) => pool.breathe(stage, fraction),
  });

  const freeShares = new Map<number, number>();
  for (let round = 0; free && refill && round < (FREE_METHODS[free].rounds ?? 1); round++) {
    const assignments = await FREE_METHODS[free].plan(benchFor(`Freeing bits: ${free}`, round), round);
    const stage = `Filling bits: ${refill}`;
    const jobFor = ({ index, faults, hint }: Assignment): RefillJob => {
      const keys = [settings.seed, round, index];
      return { subject: workset.subject(index, faults), habits, free, refill, effort, chains, hint, keys };
    };
    const stimuli = new Map<number, Uint8Array>();
    await pool.each(stage, 'refillPattern', assignments, jobFor, ({ stimulus, freeShare }, { index }) => {
      stimuli.set(index, stimulus);
      freeShares.set(index, freeShare);
    });
    await workset.update(stage, stimuli);
  }
  if (rebuild && spaces.length > 0) await REBUILD_METHODS[rebuild].rebuild(benchFor(`Rebuilding: ${rebuild}`, 0));
  return { releasedBits: 0, clockBits: new Map(), freeShares };
}
