// Patterns that a run made, from the project through decisions to a verified bundle.
import fs from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { DeliveryCode } from '../../core/delivery/codes.ts';
import { applyDecisions, exportReport, signRun, verifyBundle } from '../../core/delivery/index.ts';
import { summarizeGeneration } from '../../core/flow/review/import-summary.ts';
import { Inspector } from '../../core/flow/review/inspector.ts';
import { runFlow } from '../../core/flow/run.ts';
import { DEFAULT_GENERATION, DEFAULT_SETTINGS } from '../../core/flow/settings.ts';
import * as store from '../../core/project/index.ts';
import { root, scratchFolder } from '../support/files.js';
import { randomDesign } from '../support/random-design.js';
import { designRunner } from '../support/run-design.js';

const SLOW = { timeout: 120_000 };
const INTACT = { problems: [], rejudged: true };
const scratch = scratchFolder();
const { prepare } = designRunner();
const fresh = () => fs.mkdtempSync(scratch.path('each-'));
const place = () => ({ scratch: fresh(), jobs: 1 });
const files = { netlist: path.join(root, 'test/support/counter.bench'), liberty: [] };
const settings = { ...DEFAULT_SETTINGS, effort: 'fast', alpha: 0, long: 0.5, metric: 'logic' };

const requestFor = (generation) => ({
  kind: 'generate',
  files,
  settings,
  generation: { ...DEFAULT_GENERATION, ...generation },
  jobs: 1,
  outDir: fresh(),
});

const generated = (generation) => stored(requestFor(generation));

async function stored(request) {
  const result = await runFlow(request);
  const file = path.join(fresh(), 'project');
  store.storeRun(file, result);
  const project = store.openProject(file);
  onTestFinished(() => void project.close());
  const risky = result.paths.filter((each) => each.risky).map(({ pattern, endpoint }) => ({ pattern, endpoint }));
  return {
    project,
    risky,
    summary: result.summary,
    decide: (action, targets) => store.recordDecision(project, 1, { action, targets, by: 'me', text: 'why' }),
    verdict: () => store.wordVerdict(result.summary, store.readReview(project, 1)),
  };
}

async function sign(project) {
  const folder = path.join(fresh(), 'bundle');
  const manifest = await signRun(project, { run: 1, by: 'me', folder }, place());
  const read = (name) => fs.readFileSync(path.join(folder, name), 'utf8');
  return { folder, manifest, read, report: JSON.parse(read('report.json')) };
}

test('a generated set is inspected, waived, signed and verified with the design that it wrote', SLOW, async () => {
  const { project, risky, summary, decide, verdict } = await generated({ constraints: ['flip=0'] });
  const stages = new Inspector(store.unpackRun(project, 1, fresh())).pattern(risky[0].pattern);
  expect(stages.before).toBeUndefined();
  expect(stages.after.paths).toContainEqual(
    expect.objectContaining({ endpoint: risky[0].endpoint, risky: true, compared: false }),
  );
  decide('waive', [risky[0]]);
  expect(verdict().label).toBe('Signed off with 1 waiver');
  const { folder, manifest, report } = await sign(project);
  expect(manifest.figures.quality).toEqual(summary.after.quality);
  expect(report).toMatchObject({ quality: { before: null, after: summary.after.quality }, lostFaults: null });
  expect(fs.readdirSync(folder)).toEqual(expect.arrayContaining(['design.v', 'cells.lib', 'placement.def']));
  for (const against of [undefined, { files }, { project }]) {
    expect(await verifyBundle(folder, against, place())).toMatchObject(INTACT);
  }
  const redacted = path.join(fresh(), 'report.json');
  await exportReport(project, 1, { format: 'json', redact: true }, redacted, place());
  expect(report.generation.constraints).toEqual(['flip=0']);
  expect(fs.readFileSync(redacted, 'utf8')).not.toContain('flip=0');
});

test('a baseline stays risky, and unsigned, until each risky endpoint is masked or waived', SLOW, async () => {
  const { project, risky, decide, verdict } = await generated({ safety: 'off' });
  const stillRisky = { diagnostic: { code: DeliveryCode.stillRisky } };
  await expect(sign(project)).rejects.toMatchObject(stillRisky);
  decide('waive', [risky[0]]);
  await expect(sign(project)).rejects.toMatchObject(stillRisky);
  expect((await applyDecisions(project, 1, place())).waivers).toEqual([risky[0]]);
  expect(verdict()).toMatchObject({ label: 'Risky', tone: 'risk' });
  decide('force', risky);
  expect(verdict().label).toBe('Risky');
  const { folder, manifest, report, read } = await sign(project);
  expect(manifest).toMatchObject({ verdict: 'Safe', figures: { unmaskedRiskyEndpoints: 0 } });
  expect(report.patterns.rows.filter(({ after }) => after.unmaskedRiskyEndpoints !== 0)).toEqual([]);
  expect(read('faults.txt').match(/\tDT\t/g)).toHaveLength(manifest.figures.safelyDetectedFaults);
  expect(await verifyBundle(folder, undefined, place())).toMatchObject(INTACT);
});

test('stuck-at patterns are verified and inspected under their own fault model', SLOW, async () => {
  const { project, summary, verdict } = await generated({ faults: 'stuck' });
  expect(verdict().headline).toBe('Stuck-at patterns have no at-speed launch to judge.');
  const { bits } = new Inspector(store.unpackRun(project, 1, fresh())).pattern(summary.after.patterns - 1);
  expect(bits.roles).toContain('detection');
  const { folder, manifest, read } = await sign(project);
  expect(manifest.figures).toEqual(summary.after);
  expect(read('report.html')).toContain('Over all stuck-at faults');
  expect(await verifyBundle(folder, { project }, place())).toMatchObject(INTACT);
});

test('a pattern that top-up added is inspected, decided on, reported and verified', SLOW, async () => {
  const { texts } = randomDesign(1, { patterns: 10, cycles: [2] });
  const { project, summary, decide } = await stored(
    prepare('signoff', texts, { alpha: 0.1, long: 0.1, effort: 'fast' }),
  );
  expect(summary.topUp.addedPatterns).toBeGreaterThan(0);
  const pattern = summary.after.patterns - 1;
  const { before, bits } = new Inspector(store.unpackRun(project, 1, fresh())).pattern(pattern);
  expect([before, bits.roles.includes('detection')]).toEqual([undefined, true]);
  decide('accept', [{ pattern }]);
  const { folder, manifest, report } = await sign(project);
  expect(manifest.figures).toEqual(summary.after);
  expect(report).toMatchObject({ topUp: summary.topUp, quality: { before: summary.before.quality } });
  expect(report.patterns.rows[pattern]).toMatchObject({ before: null, after: { unmaskedRiskyEndpoints: 0 } });
  expect(await verifyBundle(folder, { project }, place())).toMatchObject(INTACT);
});

test('the import summary shows the design with scan, or a bad constraint, and leaves no file', () => {
  const request = requestFor({ chains: 2 });
  expect(summarizeGeneration(request).design).toMatchObject({ flipFlops: 5, chains: { length: 2 } });
  expect(fs.readdirSync(request.outDir)).toEqual([]);
  expect(summarizeGeneration(requestFor({ constraints: ['nowhere=1'] })).problems[0].message).toContain('nowhere');
});
