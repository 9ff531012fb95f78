import path from 'node:path';
import { expect, test } from 'vitest';
import { auditDelivery, exportDecided } from '../../core/flow/review/audit.ts';
import { Inspector } from '../../core/flow/review/inspector.ts';
import { storeRun, unpackRun, withProject } from '../../core/project/index.ts';
import { detectedFaults } from '../support/oracle/faults.js';
import { judge } from '../support/oracle/judge.js';
import { readPatterns } from '../support/oracle/stil.js';
import { randomDesign } from '../support/random-design.js';
import { designRunner } from '../support/run-design.js';

const { run } = designRunner();
const COMPACT = { compact: true, effort: 'fast', long: 0.6 };

test.each([1, 2])('compaction keeps the promises with fewer patterns (seed %i)', async (seed) => {
  const { circuit, patterns, texts } = randomDesign(seed, { patterns: 80, unknownShare: 0.2 });
  const { summary, lostFaults, read, patterns: results } = await run('signoff', texts, COMPACT);
  const exported = readPatterns(circuit, read('patterns.stil')).patterns;
  const { figures, safelyDetected } = judge(circuit, exported, { ...summary.settings, withSdf: true });
  expect(figures).toMatchObject({ mismatches: 0, unmaskedRiskyEndpoints: 0, patterns: summary.after.patterns });
  expect(new Set(lostFaults.map(({ slowTo, site }) => `${slowTo} ${site}`))).toEqual(
    detectedFaults(circuit, patterns).difference(safelyDetected),
  );
  expect(exported.length).toBeLessThan(0.75 * patterns.length);
  const slow = (set) => set.filter(({ inputs }) => inputs.length === 1).length;
  expect(slow(exported)).toBe(slow(patterns));
  expect(results.map(({ index, before }) => [index, before])).toEqual(exported.map((_, index) => [index, undefined]));
  const labels = [...read('patterns.stil').matchAll(/"pattern (\d+)":/g)].map(([, number]) => Number(number));
  expect(labels).toEqual([...exported.keys()]);
});

test('a compacted run can be inspected, verified and exported again', async () => {
  const { texts } = randomDesign(3, { patterns: 40 });
  const result = await run('signoff', texts, COMPACT);
  const { request, outputs } = result;
  const exported = path.join(request.outDir, 'patterns.stil');
  const stored = { ...request, exported, overrides: { forced: [], waived: [] } };
  const file = path.join(request.outDir, 'project.launchsafe');
  const id = storeRun(file, result);
  const unpacked = withProject(file, (project) => unpackRun(project, id, path.join(request.outDir, 'unpacked')));
  expect(new Inspector(unpacked).stages(1)).toMatchObject({ before: undefined, after: { paths: expect.any(Array) } });
  expect((await auditDelivery(stored)).figures.unmaskedRiskyEndpoints).toBe(0);
  const again = await exportDecided(stored, path.join(request.outDir, 'again.stil'));
  expect(again.file.sha256).toBe(outputs.find((output) => output.path === exported).sha256);
});

test('compaction is refused together with keepX', async () => {
  const { texts } = randomDesign(3, { patterns: 2 });
  await expect(run('signoff', texts, { ...COMPACT, keepX: true })).rejects.toThrow(/compact/);
});
