import { collapseFaults } from '../../atpg/collapse.ts';
import { Generator, type GeneratorOptions, type Made } from '../../atpg/generator.ts';
import { loadSatSolver } from '../../atpg/sat.ts';
import type { TestSpace } from '../../atpg/unrolling.ts';
import { PatternSet } from '../../patterns/pattern-set.ts';
import { ActivityGuide } from '../../repair/compaction-guide.ts';
import { finishUnderPeak } from '../../repair/peak.ts';
import { type Rescues, SafeFill } from '../../repair/safe-fill.ts';
import { Engine } from '../../safety/engine.ts';
import { compactOnce, exhaust } from '../compaction.ts';
import { firstDetections } from '../detection.ts';
import { EFFORTS } from '../effort.ts';
import { splitUntestable, type Untestable } from '../fault-classes.ts';
import type { Loaded } from '../load.ts';
import type { Pool } from '../pool.ts';
import type { GenerateSettings, Settings } from '../settings.ts';
import { surveyFaults } from '../survey.ts';

/** More patterns above the peak than this mean that it is out of reach. */
const PEAK_REFUSALS = 64;

export interface Generated {
  patterns: (Made & { rescues?: Rescues })[];
  untestable: Untestable;
}

/** Patterns for every fault that has a test in the spaces. Only the last pass has to make them safe. */
export async function makePatterns(
  pool: Pool,
  loaded: Loaded,
  spaces: TestSpace[],
  settings: Settings,
  generation: GenerateSettings,
): Promise<Generated> {
  const { model } = loaded;
  const effort = EFFORTS[settings.effort];
  const representative = collapseFaults(model.circuit, model.faultKind);
  const collapsed = [...representative.keys()].filter((fault) => representative[fault] === fault);
  const { targets, untestable } = await surveyFaults(pool, spaces, collapsed, effort.search, settings.seed);

  await loadSatSolver();
  const engine = new Engine(model);
  const launches = model.faultKind === 'transition';
  const safeFill = launches && generation.safety === 'on' ? new SafeFill(engine, effort.safeFill) : undefined;
  const passes = effort.compactionPasses[model.faultKind];
  const { peakWsa } = generation;
  // Every pass keeps the peak, so that the next can compact the patterns that this costs.
  const withinPeak = (finish: GeneratorOptions['finish']): GeneratorOptions['finish'] =>
    launches && peakWsa !== undefined ? finishUnderPeak(engine, peakWsa, finish) : finish;
  const optionsFor = (pass: number): GeneratorOptions => ({
    limits: effort.search,
    seed: settings.seed + pass,
    avoidCaptureConflicts: launches && generation.avoidCaptureConflicts,
    guide: launches && generation.guideCompaction ? new ActivityGuide(engine) : undefined,
    refusals: pass === passes ? PEAK_REFUSALS : 0,
    finish: withinPeak(pass === passes ? safeFill?.finish : undefined),
  });
  let patterns = await exhaust(pool, 'Generating patterns', new Generator(engine, targets.slice(), optionsFor(0)));
  for (let pass = 1; pass <= passes; pass++) {
    const stage = safeFill && pass === passes ? 'Compacting, and making each pattern safe' : `Compacting, pass ${pass}`;
    patterns = await compactOnce(pool, stage, engine, patterns, targets, optionsFor(pass));
  }

  const set = PatternSet.of(patterns.map(({ pattern }) => pattern));
  const useful = new Set(
    await firstDetections(
      pool,
      'Dropping needless patterns',
      set,
      Int32Array.from(collapsed),
      [...patterns.keys()].reverse(),
    ),
  );
  return {
    patterns: patterns
      .filter((_, index) => useful.has(index))
      .map((made) => ({ ...made, rescues: safeFill?.rescues.get(made.pattern) })),
    untestable: await splitUntestable(pool, loaded, untestable, representative, effort.search),
  };
}
