// Vector duplication, after Kochte et al.: fewer faults leave a rescue more free bits.
import type { Pattern } from '../patterns/pattern.ts';
import type { Random } from '../platform/random.ts';
import type { Engine } from '../safety/engine.ts';
import { detectedBy, withChainMasks } from './chain-masks.ts';
import { withoutRisky } from './mask.ts';
import { rescueFully } from './safe-fill.ts';
import { Trial } from './trial.ts';

/** How often the faults of a copy that cannot be made safe are halved. */
const HALVINGS = 2;

export interface Duplication {
  /** Its response is UNKNOWN where it may not be compared. */
  pattern: Pattern;
  variables: number[][];
  /** Those that it detects at a risky endpoint, in rising order. */
  faults: number[];
  steps: number;
  peakWsa?: number;
}

/** Masked copies of a pattern, each rescued for some of the faults alone, and each the first to detect one safely. */
export function duplicate(engine: Engine, job: Duplication, random: Random): Pattern[] {
  const { pattern, variables, steps, peakWsa } = job;
  const copies: Pattern[] = [];
  const open = new Set(job.faults);
  const attempt = (given: number[], halvings: number) => {
    const faults = given.filter((fault) => open.has(fault));
    if (faults.length === 0) return;
    const subject = { pattern, first: pattern.stimulus, faults: Int32Array.from(faults), targets: [], peakWsa };
    const trial = new Trial(engine, subject, variables);
    rescueFully(trial, steps, random);
    const { stimulus, endpoints } = trial.current;
    const copy = withChainMasks(engine, withoutRisky(engine, { ...pattern, stimulus }, endpoints), [...open]);
    const [gained] = detectedBy(engine, [copy], [...open]);
    if (gained.length > 0) copies.push(copy);
    for (const fault of gained) open.delete(fault);
    const left = faults.filter((fault) => open.has(fault));
    if (halvings === 0 || (faults.length === 1 && gained.length === 0)) return;
    for (const half of [left.slice(0, left.length >> 1), left.slice(left.length >> 1)]) attempt(half, halvings - 1);
  };
  attempt(job.faults, HALVINGS);
  return copies;
}
