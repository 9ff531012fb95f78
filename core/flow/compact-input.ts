import { collapseFaults } from '../atpg/collapse.ts';
import type { Made, Target } from '../atpg/generator.ts';
import { loadSatSolver } from '../atpg/sat.ts';
import type { TestSpace } from '../atpg/unrolling.ts';
import { Engine } from '../safety/engine.ts';
import { compactOnce } from './compaction.ts';
import { firstDetections } from './detection.ts';
import type { Effort } from './effort.ts';
import type { Loaded } from './load.ts';
import type { Pool } from './pool.ts';
import { spaceOf } from './spaces.ts';
import type { Workset } from './workset.ts';

/** Makes the at-speed patterns again, fewer of them, for the same faults. They are made safe afterwards. */
export async function compactInput(
  pool: Pool,
  { model }: Loaded,
  workset: Workset,
  spaces: TestSpace[],
  needed: Int32Array,
  effort: Effort,
  seed: number,
): Promise<void> {
  const spaceAt = (slot: number) => spaceOf(spaces, workset.unmasked.shape(slot)) ?? spaces[0];
  const slots = workset.live;
  let patterns = slots.map((slot): Made => {
    const space = spaceAt(slot);
    return { pattern: { ...space.template, stimulus: workset.unmasked.get(slot).stimulus }, space, slot };
  });
  const representative = collapseFaults(model.circuit, model.faultKind);
  const faults = Int32Array.from(new Set(needed.map((fault) => representative[fault]))).sort();
  const first = await firstDetections(pool, 'Compacting', workset.unmasked, faults, slots);
  const targets = Array.from(faults, (fault, i): Target => ({
    fault,
    space: spaceAt(Math.max(0, first[i])),
    hint: [],
    worth: 1,
  }));
  await loadSatSolver();
  const engine = new Engine(model);
  for (let pass = 1; pass <= effort.inputCompactionPasses; pass++) {
    patterns = await compactOnce(pool, `Compacting, pass ${pass}`, engine, patterns, targets, {
      limits: effort.search,
      seed: seed + pass,
      thorough: true,
    });
  }
  const kept = new Map(patterns.flatMap(({ slot, pattern }) => (slot === undefined ? [] : [[slot, pattern] as const])));
  workset.drop(slots.filter((slot) => !kept.has(slot)));
  await workset.replace('Judging the compacted patterns', kept);
  const added = patterns.filter(({ slot, pattern }) => slot === undefined && pattern.shape.appendable);
  await workset.append(
    'Judging the compacted patterns',
    added.map(({ pattern }) => pattern),
  );
}
