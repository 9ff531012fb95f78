import { expect, test } from 'vitest';
import { buildChip } from '../../build/bench/large/files.ts';
import { runFlow } from '../../core/flow/run.ts';
import { DEFAULT_SETTINGS } from '../../core/flow/settings.ts';
import { needShared, scratchFolder, shared } from '../support/files.js';

const scratch = scratchFolder();

test("the benchmarks' chip has launches that cross from one block into the other", async (context) => {
  needShared(context);
  const files = buildChip(shared('data'), scratch.path('chip'), 1, 128);
  const settings = { ...DEFAULT_SETTINGS, long: 0.05 };
  const { summary, paths } = await runFlow({ kind: 'check', files, settings, jobs: 1, outDir: scratch.path('out') });
  expect(summary).toMatchObject({ design: { cells: 26_460, unannotatedArcs: 0 }, before: { mismatches: 0 } });
  expect(paths.some(({ startpoint, endpoint }) => /^c0_/.test(startpoint) && /^c1_/.test(endpoint))).toBe(true);
});
