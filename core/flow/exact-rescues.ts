import type { ExactRescueJob } from '../repair/exact-rescue.ts';
import { riskyEndpoints } from '../safety/judge-block.ts';
import { METRICS } from '../safety/metrics/index.ts';
import { inBlocks } from '../sim/lanes.ts';
import type { Effort } from './effort.ts';
import type { Loaded } from './load.ts';
import type { Pool } from './pool.ts';
import type { Workset } from './workset.ts';

const STAGE = 'Asking the solver about the masks';
/** Fixed, so that where the effort runs out does not depend on the number of threads. */
const PATTERNS_AT_ONCE = 4;

/** For each pattern, the masked endpoints that are proven unavoidable for the faults that rely on it. */
export type Unavoidable = Map<number, Set<number>>;

/** The last word on the masks: nothing may change a pattern after this. */
export async function rescueExactly(
  pool: Pool,
  { model }: Loaded,
  workset: Workset,
  needed: Int32Array,
  effort: Effort,
): Promise<Unavoidable> {
  const proven: Unavoidable = new Map();
  const masks = workset.verdicts.map((verdict) => riskyEndpoints(verdict).length);
  const changing = workset.live.filter((index) => masks[index] > 0).sort((a, b) => masks[a] - masks[b]);
  if (changing.length === 0 || effort.exactPatterns === 0 || METRICS[model.limits.metric].exact) return proven;
  const { habits } = workset;
  const owned = await workset.assignFaults(STAGE, needed, changing);
  const stimuli = new Map<number, Uint8Array>();
  let unsettled = 0;
  for (const block of inBlocks([...owned].slice(0, effort.exactPatterns), PATTERNS_AT_ONCE)) {
    if (unsettled >= effort.exactFailures) break;
    const jobFor = ([index, faults]: [number, Int32Array]): ExactRescueJob => {
      const subject = workset.subject(index, faults);
      return { subject, habits, limits: effort.exact, failures: Math.ceil(effort.exactFailures / PATTERNS_AT_ONCE) };
    };
    await pool.each(STAGE, 'rescueExactly', block, jobFor, (result, [index]) => {
      stimuli.set(index, result.stimulus);
      proven.set(index, new Set(result.unavoidable));
      unsettled += result.unsettled;
    });
  }
  await workset.update(STAGE, stimuli);
  return proven;
}
