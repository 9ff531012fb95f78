// The last way to win back a fault under compression, where a new cube may not be encodable but its old vector is.
import type { TestSpace } from '../atpg/unrolling.ts';
import { NONE } from '../design/circuit.ts';
import type { PatternSet } from '../patterns/pattern-set.ts';
import type { Pattern } from '../patterns/pattern.ts';
import { Random } from '../platform/random.ts';
import { detectedBy } from '../repair/chain-masks.ts';
import { duplicate } from '../repair/duplication.ts';
import { Engine } from '../safety/engine.ts';
import { firstDetections } from './detection.ts';
import { EFFORTS } from './effort.ts';
import type { Judged } from './evaluate.ts';
import type { Loaded } from './load.ts';
import type { Pool } from './pool.ts';
import type { Settings } from './settings.ts';
import { spaceOf } from './spaces.ts';

const STAGE = 'Duplicating vectors';
/** The work ends after this many vectors in a row have given nothing. */
const PATIENCE = 12;

export interface DuplicationRequest {
  /** Patterns that compare their risky endpoints. */
  sources: PatternSet;
  /** The spaces to which patterns can be added. */
  spaces: TestSpace[];
  /** The faults that no safe endpoint detects, in rising order. */
  lost: Int32Array;
  peakWsa?: number;
}

/** Rescued copies of the vectors that detect lost faults. A copy's response says what may be compared. */
export async function duplicateVectors(
  pool: Pool,
  { model }: Loaded,
  { sources, spaces, lost, peakWsa }: DuplicationRequest,
  { effort, seed }: Settings,
): Promise<Pattern[]> {
  if (!model.binding.compression || model.faultKind !== 'transition' || lost.length === 0) return [];
  const owners = await firstDetections(pool, STAGE, sources, lost);
  const owned = Map.groupBy(lost, (_, at) => owners[at]);
  owned.delete(NONE);
  if (owned.size === 0) return [];
  const engine = new Engine(model);
  const open = new Set([...owned.values()].flat().sort((a, b) => a - b));
  const total = open.size;
  const added: Pattern[] = [];
  let fruitless = 0;
  for (const [index, all] of [...owned].sort(([, a], [, b]) => b.length - a.length)) {
    const pattern = sources.get(index);
    const faults = all.filter((fault) => open.has(fault));
    const space = spaceOf(spaces, pattern.shape);
    if (!space || faults.length === 0 || fruitless === PATIENCE) continue;
    const job = { pattern, variables: space.variables, faults, steps: EFFORTS[effort].safeFill.rescue, peakWsa };
    const copies = duplicate(engine, job, new Random(seed, index));
    fruitless = copies.length > 0 ? 0 : fruitless + 1;
    for (const copy of copies) {
      for (const fault of detectedBy(engine, [copy], [...open])[0]) open.delete(fault);
      added.push({ ...pattern, stimulus: copy.stimulus });
    }
    await pool.breathe(STAGE, 1 - open.size / total);
  }
  return added;
}

/** The same for a sign-off, from the input's vectors. */
export function duplicateLost(
  pool: Pool,
  loaded: Loaded,
  { patterns: sources }: Judged,
  spaces: TestSpace[],
  lost: Int32Array,
  settings: Settings,
): Promise<Pattern[]> {
  const appendable = spaces.filter(({ template }) => template.shape.appendable);
  return duplicateVectors(pool, loaded, { sources, spaces: appendable, lost }, settings);
}
