import { expect, test } from 'vitest';
import { nearestEncodable } from '../../core/compression/encoder.ts';
import { judgeInput } from '../../core/flow/check.ts';
import { neededFaults } from '../../core/flow/coverage.ts';
import { duplicateLost } from '../../core/flow/duplication.ts';
import { evaluate, withRiskyMasked } from '../../core/flow/evaluate.ts';
import { SILENT } from '../../core/flow/load.ts';
import { Pool } from '../../core/flow/pool.ts';
import { inputSpaces } from '../../core/flow/spaces.ts';
import { PatternSet } from '../../core/patterns/pattern-set.ts';
import { detectedBy } from '../../core/repair/chain-masks.ts';
import { Engine } from '../../core/safety/engine.ts';
import { CIRCUIT, compressedRuns, SETTINGS } from './runs.js';

const { run } = compressedRuns();

test('each copy of a vector is encodable, and is the first to detect some lost fault safely', async () => {
  const { files } = await run('generate', CIRCUIT, { compression: 'ring:4', safety: 'off' });
  using pool = new Pool(1, {});
  const { loaded, before, original, safely } = await judgeInput(
    { pool, listener: SILENT },
    { files, settings: SETTINGS },
  );
  const lost = neededFaults(loaded, original).filter((fault) => safely[fault] < 0);
  const copies = await duplicateLost(pool, loaded, before, inputSpaces(loaded, before.patterns), lost, SETTINGS);
  expect(copies.length).toBeGreaterThan(1);
  const masked = withRiskyMasked(loaded, await evaluate(pool, '', loaded, PatternSet.of(copies)));
  const open = new Set(lost);
  for (const [at, detected] of detectedBy(new Engine(loaded.model), [...masked], [...lost]).entries()) {
    const { stimulus } = copies[at];
    expect(nearestEncodable(loaded.model.binding.compression, stimulus).stimulus).toEqual(stimulus);
    expect(detected.filter((fault) => open.delete(fault))).not.toEqual([]);
  }
}, 60_000);
