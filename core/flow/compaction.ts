import { Generator, type GeneratorOptions, type Made, type Target } from '../atpg/generator.ts';
import { PATTERNS_PER_REVIEW } from '../atpg/open-faults.ts';
import { NONE } from '../design/circuit.ts';
import { PatternSet } from '../patterns/pattern-set.ts';
import type { Engine } from '../safety/engine.ts';
import { countEssentials, firstDetections } from './detection.ts';
import type { Pool } from './pool.ts';

/** Runs a generator until no fault is left to try. */
export async function exhaust(pool: Pool, stage: string, generator: Generator): Promise<Made[]> {
  const total = generator.remaining;
  const patterns: Made[] = [];
  while (generator.remaining > 0) {
    const made = generator.attempt();
    if (made) patterns.push(made);
    await pool.breathe(stage, 1 - generator.remaining / total);
  }
  return patterns;
}

/**
 * Makes a set again, smaller. The patterns that most faults rely on go first and spend their free bits on the faults of
 * those that fewest rely on, which are then no longer needed.
 */
export async function compactOnce(
  pool: Pool,
  stage: string,
  engine: Engine,
  patterns: Made[],
  targets: Target[],
  options: GeneratorOptions,
): Promise<Made[]> {
  const set = PatternSet.of(patterns.map(({ pattern }) => pattern));
  const sorted = targets.toSorted((a, b) => a.fault - b.fault);
  const faults = Int32Array.from(sorted, ({ fault }) => fault);
  const indices = [...patterns.keys()];
  const essentials = await countEssentials(pool, stage, set, faults, indices);
  const order = indices.sort((a, b) => essentials[a] - essentials[b]);
  const owners = await firstDetections(pool, stage, set, faults, order);
  const owned = Map.groupBy(sorted, (_, i) => owners[i]);
  const open = [...order, NONE].flatMap((index) => owned.get(index) ?? []);
  const generator = new Generator(engine, open, options);
  const remade: Made[] = [];
  const turns = order.toReversed();
  const faultsOf = (index: number) => (owned.get(index) ?? []).map(({ fault }) => fault);
  for (const [done, index] of turns.entries()) {
    if (done % PATTERNS_PER_REVIEW === 0)
      generator.expect(turns.slice(done, done + PATTERNS_PER_REVIEW).flatMap(faultsOf));
    const made = generator.remake(patterns[index], faultsOf(index));
    if (made) remade.push(made);
    await pool.breathe(stage, done / order.length);
  }
  return [...remade, ...(await exhaust(pool, stage, generator))];
}
