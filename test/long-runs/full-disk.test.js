import fs from 'node:fs';
import { expect, test } from 'vitest';
import { FileCode } from '../../core/diagnostics/codes.ts';
import { runFlow } from '../../core/flow/run.ts';
import { ProjectCode } from '../../core/project/codes.ts';
import { listRuns, storeRun, withProject } from '../../core/project/index.ts';
import { runTask } from '../../core/service/jobs/run-task.ts';
import { refusal } from '../support/files.js';
import { randomDesign } from '../support/random-design.js';
import { designRunner } from '../support/run-design.js';
import { argumentsOf, CLI, contentsOf, filesIn, smallDisk, start } from './support.js';

const { prepare, run } = designRunner();
const { texts } = randomDesign('full', { patterns: 40 });
const signoff = (settings) => prepare('signoff', texts, { effort: 'fast', ...settings });
const FULL = { code: FileCode.unwritable, message: expect.stringContaining('the disk is full') };
const PAGE = 4096;

test("outputs that do not fit leave the last run's as they were", async (context) => {
  const disk = smallDisk(context);
  const outDir = disk.path('out');
  await runFlow({ ...signoff(), outDir });
  const earlier = contentsOf(outDir);
  // Room for the export, but not for what follows it.
  disk.fill(PAGE * Math.ceil(earlier['patterns.stil'].length / PAGE + 1));
  await expect(runFlow({ ...signoff({ seed: 2 }), outDir })).rejects.toMatchObject({ diagnostic: FULL });
  expect(contentsOf(outDir)).toEqual(earlier);
});

test('a checkpoint that fills its disk stops the run, which resumes once there is room', async (context) => {
  const disk = smallDisk(context);
  const request = signoff();
  const { outputs } = await runFlow(request);
  const file = disk.path('saved');
  await runFlow({ ...request, checkpoint: { file, after: 0, keep: true } });
  const { size } = fs.statSync(file);
  fs.rmSync(file);
  disk.fill(PAGE * Math.floor((size - 1) / PAGE));
  const saving = { ...request, checkpoint: { file, after: 0 } };
  await expect(runFlow(saving)).rejects.toMatchObject({ diagnostic: { ...FULL, file } });
  disk.makeRoom();
  const resumed = await runFlow(saving);
  expect(resumed.outputs).toEqual(outputs);
  expect(resumed.execution.resumedTasks).toBeGreaterThan(0);
});

test('a project stays whole wherever its disk fills', async (context) => {
  const disk = smallDisk(context);
  const project = disk.path('chip.launchsafe');
  storeRun(project, await run('check', texts));
  const before = fs.readFileSync(project);
  const next = await run('check', randomDesign('other', { gates: 300, patterns: 200 }).texts);
  for (const pages of [0, 1, 4, 12, 20]) {
    disk.fill(pages * PAGE);
    expect(refusal(() => storeRun(project, next))).toMatchObject({ code: ProjectCode.unwritable, file: project });
    expect(withProject(project, listRuns)).toHaveLength(1);
    expect(fs.readFileSync(project).equals(before)).toBe(true);
    disk.makeRoom();
  }
  expect(storeRun(project, next)).toBe(2);
});

test("the window's run keeps its checkpoint until the project has taken the result", async (context) => {
  const disk = smallDisk(context);
  const request = signoff();
  const [project, file] = [disk.path('chip.launchsafe'), `${request.outDir}.checkpoint`];
  const notices = new Set();
  const job = () =>
    runTask(runFlow)(
      { project, request: { ...request, checkpoint: { file, after: 0 } } },
      { scratch: request.outDir, report: ({ notice }) => notices.add(notice?.message) },
    );
  disk.fill();
  await expect(job()).rejects.toMatchObject({ diagnostic: { code: ProjectCode.unwritable } });
  disk.makeRoom();
  expect(await job()).toEqual({ run: 1 });
  expect([...notices].join()).toContain('resuming');
  expect(fs.existsSync(file)).toBe(false);
});

test('a limit on the size of files is a clear error too', async () => {
  const request = prepare('check', texts);
  const limited = start(
    'sh',
    '-c',
    'ulimit -f 1 && exec "$@"',
    'sh',
    process.execPath,
    CLI,
    ...argumentsOf(request),
    '--jobs=1',
  );
  expect(await limited.ended).toMatchObject({ status: 2, stderr: expect.stringMatching(/LS104: .*a limit allows/) });
  expect(filesIn(request.outDir)).toEqual([]);
});
