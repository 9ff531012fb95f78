import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { FileCode } from '../../core/diagnostics/codes.ts';
import { LongRunCode } from '../../core/flow/long-runs/codes.ts';
import { frame, RecordFile } from '../../core/flow/long-runs/records.ts';
import { runFlow } from '../../core/flow/run.ts';
import { DEFAULT_GENERATION } from '../../core/flow/settings.ts';
import { earlierTimeline, readRun, storeRun, withProject } from '../../core/project/index.ts';
import { execution as section } from '../../core/report/sections/execution.ts';
import { randomDesign } from '../support/random-design.js';
import { designRunner } from '../support/run-design.js';
import { argumentsOf, CLI, contentsOf, filesIn, launchsafe, start } from './support.js';

const { prepare } = designRunner();
const { texts } = randomDesign('resume', { gates: 90, patterns: 30, unknownShare: 0.1 });

function saving(kind, settings = {}) {
  const request = prepare(kind, kind === 'generate' ? { ...texts, patterns: undefined } : texts, {
    effort: 'fast',
    ...settings,
  });
  const checkpoint = { file: path.join(request.outDir, 'saved'), after: 0 };
  return { ...request, checkpoint, ...(kind === 'generate' && { generation: DEFAULT_GENERATION }) };
}

async function noticed(request, hooks) {
  const notices = [];
  const outcome = await runFlow(request, { ...hooks, onNotice: (notice) => notices.push(notice) }).catch((error) => ({
    error,
  }));
  return { ...outcome, notices };
}

/** Stops the run at the first report that `when` accepts. */
async function stopped(request, when = ({ stage }) => stage === 'Saving') {
  let reports = 0;
  const onProgress = (progress) => {
    if (when(progress, ++reports)) throw new Error('stopped');
  };
  const outcome = await noticed(request, { onProgress });
  expect(outcome.error?.message).toBe('stopped');
  return outcome;
}

test.each([
  ['check', {}],
  ['signoff', { effort: 'normal' }],
  ['signoff', { compact: true }],
  ['generate', {}],
])('%s %j that is stopped again and again, and torn, gives the same bytes', async (kind, settings) => {
  const request = saving(kind, settings);
  const { file } = request.checkpoint;
  let reports = 0;
  const { execution, ...unbroken } = await runFlow(request, { onProgress: () => reports++ });
  const expected = contentsOf(request.outDir);
  expect(execution.resumedTasks).toBe(0);
  fs.rmSync(request.outDir, { recursive: true });

  await stopped(request, (_, count) => count > 0.6 * reports);
  const { notices } = await stopped(request);
  expect(notices.map(({ code }) => code)).toEqual([LongRunCode.resuming, LongRunCode.checkpointKept]);
  expect(filesIn(request.outDir)).toEqual(['saved']);
  fs.truncateSync(file, fs.statSync(file).size - 3);
  const replayed = new Set();
  const onProgress = ({ stage, detail }) => detail && replayed.add(stage);
  const { execution: second, ...resumed } = await runFlow({ ...request, jobs: 2 }, { onProgress });
  expect(contentsOf(request.outDir)).toEqual(expected);
  expect(resumed).toEqual(unbroken);
  expect(second.resumedTasks).toBeGreaterThan(0);
  expect([...replayed].filter((stage) => /Verif/.test(stage))).toEqual([]);
});

test('a short run writes no checkpoint', async () => {
  const request = saving('check');
  expect((await stopped({ ...request, checkpoint: { ...request.checkpoint, after: 3600 } })).notices).toEqual([]);
  expect(filesIn(request.outDir)).toEqual([]);
});

function asOtherVersion({ checkpoint: { file } }) {
  const headerAt = fs.readFileSync(file).indexOf('\n') + 1;
  const saved = new RecordFile(file, 'a+');
  const identity = JSON.parse(saved.recordAt(headerAt).payload);
  saved.truncate(headerAt);
  saved[Symbol.dispose]();
  fs.appendFileSync(file, frame('run', Buffer.from(JSON.stringify({ ...identity, program: '0.0.1' }))));
}

test.each([
  ['other settings (seed)', (request) => (request.settings.seed = 2)],
  ['other inputs (netlist)', ({ files }) => fs.appendFileSync(files.netlist, '\n')],
  ['made by check', (request) => (request.kind = 'signoff')],
  ['made by Launchsafe 0.0.1', asOtherVersion],
  ['beginning is damaged', ({ checkpoint }) => fs.truncateSync(checkpoint.file, 30)],
])('a checkpoint that does not fit says "%s", and is not used', async (reason, change) => {
  const request = saving('check');
  await stopped(request);
  change(request);
  const misfit = { code: LongRunCode.checkpointMisfit, message: expect.stringContaining(reason) };
  const insisting = await noticed({ ...request, checkpoint: { ...request.checkpoint, resume: true } });
  expect(insisting.error.diagnostic).toMatchObject(misfit);
  expect(filesIn(request.outDir)).toEqual(['saved']);
  expect(await noticed(request)).toMatchObject({ notices: [misfit], execution: { resumedTasks: 0 } });
  expect(filesIn(request.outDir)).not.toContain('saved');
});

test('a checkpoint can be declined, and never costs another file', async () => {
  const request = saving('check');
  const withCheckpoint = (changes) => noticed({ ...request, checkpoint: { ...request.checkpoint, ...changes } });
  expect((await withCheckpoint({ resume: true })).error.message).toContain('no checkpoint');
  await stopped(request);
  expect(await withCheckpoint({ resume: false })).toMatchObject({ notices: [], execution: { resumedTasks: 0 } });
  const file = path.join(request.outDir, 'summary.json');
  expect((await withCheckpoint({ file, resume: false })).error.diagnostic.code).toBe(LongRunCode.notACheckpoint);
  expect((await withCheckpoint({ file: request.files.def })).error.diagnostic.code).toBe(FileCode.overwritesInput);
  fs.rmSync(file);
  await withCheckpoint({ file });
  expect(JSON.parse(fs.readFileSync(file)).kind).toBe('check');
});

test('nothing is saved from an input that changed after it was hashed', async () => {
  const request = saving('check');
  const onProgress = ({ stage }) => stage === 'Reading the netlist' && fs.appendFileSync(request.files.netlist, '\n');
  expect((await noticed(request, { onProgress })).error.diagnostic.code).toBe(FileCode.changedDuringRun);
  expect(filesIn(request.outDir)).toEqual([]);
});

test('the same command resumes after SIGKILL, and the project and the report tell of it', async () => {
  const request = prepare('signoff', texts);
  const project = `${request.outDir}.launchsafe`;
  const unbroken = await runFlow(request);
  const expected = contentsOf(request.outDir);
  fs.rmSync(request.outDir, { recursive: true });
  const command = [...argumentsOf(request), '--project', project, '--checkpoint-after', '0'];
  const killer = path.join(import.meta.dirname, 'kill-when-verifying.js');
  const killed = start(process.execPath, '--import', killer, CLI, ...command, '--jobs', '1');
  expect(await killed.ended).toMatchObject({ signal: 'SIGKILL' });
  expect(filesIn(request.outDir)).toEqual([expect.stringMatching(/^\.patterns.*partial$/), 'launchsafe.checkpoint']);

  const resumed = await launchsafe(...command, '--jobs', '2', '--resume').ended;
  expect(resumed).toMatchObject({ status: 0, stderr: expect.stringContaining('resuming from this checkpoint') });
  expect(contentsOf(request.outDir)).toEqual(expected);
  const run = withProject(project, (opened) => readRun(opened, 1));
  expect(JSON.stringify(section.present(section.read({ run })))).toMatch(/taken from a checkpoint","[1-9]/);
  expect(earlierTimeline(project, request)).toBeUndefined();
  storeRun(project, unbroken);
  expect(earlierTimeline(project, request)).toEqual(unbroken.execution.timeline);
  expect(earlierTimeline(project, { ...request, kind: 'check' })).toBeUndefined();
});
