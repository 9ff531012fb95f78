import { NONE, siteName } from '../design/circuit.ts';
import type { PatternSet } from '../patterns/pattern-set.ts';
import { IntList } from '../platform/int-list.ts';
import { riskyEndpoints } from '../safety/judge-block.ts';
import { allFaults, faultsWhere } from '../sim/fault-list.ts';
import { detectedAmong, firstDetections } from './detection.ts';
import { type Evaluation, withRiskyMasked } from './evaluate.ts';
import type { Loaded } from './load.ts';
import type { Pool } from './pool.ts';
import type { LostFault } from './result.ts';

/** For every fault, the first pattern that detects it, or NONE. */
export type Detections = Int32Array;

export function countDetected(found: Detections): number {
  let count = 0;
  for (let fault = 0; fault < found.length; fault++) count += Number(found[fault] !== NONE);
  return count;
}

/** What the input detects whatever its N bits are. */
export const originalDetections = (pool: Pool, { design, test }: Loaded) =>
  firstDetections(pool, 'Simulating faults', test.patterns, allFaults(design.circuit));

export const neededFaults = ({ design }: Loaded, original: Detections) =>
  detectedAmong(allFaults(design.circuit), original);

/**
 * `original` may be given for the input itself, filled. A fault whose first detecting pattern has nothing masked is still
 * detected there, so it need not be simulated again.
 */
export async function safeDetections(
  pool: Pool,
  stage: string,
  loaded: Loaded,
  evaluation: Evaluation,
  original?: Detections,
): Promise<Detections> {
  const unmasked = evaluation.verdicts.map((verdict) => riskyEndpoints(verdict).length === 0);
  const all = allFaults(loaded.design.circuit);
  const open = original ? faultsWhere(all, (fault) => original[fault] === NONE || !unmasked[original[fault]]) : all;
  const found = await firstDetections(pool, stage, withRiskyMasked(loaded, evaluation), open);
  const safely = original?.slice() ?? found;
  open.forEach((fault, i) => (safely[fault] = found[i]));
  return safely;
}

/** Few are lost, so this spares the two lists of all faults that `faultsWhere` would take. */
function lostFaults(original: Detections, safely: Detections): Int32Array {
  const lost = new IntList();
  for (let fault = 0; fault < original.length; fault++)
    if (original[fault] !== NONE && safely[fault] === NONE) lost.add(fault);
  return lost.view();
}

/**
 * `unmasked` has the same stimuli as the patterns behind `safely`, and compares their masked endpoints too.
 * `proven` is what top-up found out, if it ran.
 */
export async function listLostFaults(
  pool: Pool,
  loaded: Loaded,
  original: Detections,
  safely: Detections,
  unmasked: PatternSet,
  proven?: Map<number, boolean>,
): Promise<LostFault[]> {
  const lost = lostFaults(original, safely);
  const behindMask = await firstDetections(pool, 'Listing lost faults', unmasked, lost);
  const cause = (pattern: number) =>
    pattern === NONE
      ? 'detected only at a risky endpoint, and given up to make that pattern safer'
      : `detected only at a masked endpoint, first in pattern ${pattern}`;
  const outcome = (fault: number) =>
    proven?.get(fault) ? '; proven to have no safe test' : '; no safe test found within the effort limit';
  return Array.from(lost, (fault, i) => ({
    site: siteName(loaded.design, fault >> 1),
    slowTo: fault & 1 ? 'fall' : 'rise',
    pattern: original[fault],
    reason: cause(behindMask[i]) + (proven ? outcome(fault) : ''),
  }));
}
