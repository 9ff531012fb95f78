import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { FileCode } from '../../core/diagnostics/codes.ts';
import { evaluate, fillInput } from '../../core/flow/evaluate.ts';
import { loadInputs, SILENT } from '../../core/flow/load.ts';
import { LongRunCode } from '../../core/flow/long-runs/codes.ts';
import { DEFAULT_FARM } from '../../core/flow/long-runs/farm-options.ts';
import { Farm } from '../../core/flow/long-runs/farm.ts';
import { Pool } from '../../core/flow/pool.ts';
import { runFlow } from '../../core/flow/run.ts';
import { root, scratchFolder } from '../support/files.js';
import { randomDesign } from '../support/random-design.js';
import { designRunner } from '../support/run-design.js';
import { argumentsOf, CLI, contentsOf, filesIn, launchsafe, smallDisk, start, until, useSlurm } from './support.js';

useSlurm();
const scratch = scratchFolder();
const { prepare } = designRunner();
// Judging these is four tasks.
const FOUR_BLOCKS = randomDesign('farm', { flops: 6, gates: 20, patterns: 400 }).texts;
const queue = (...options) => execFileSync('squeue', ['--noheader', '--array', ...options], { encoding: 'utf8' });
// A shard must be the same build as its run, which here is the source.
const SOURCE_CLI = path.join(root, 'core/cli/main.ts');
let farms = 0;

/** Every stage that can be split goes to the farm. `script` runs in each shard before Launchsafe does. */
function farmWith(changes, script) {
  const name = `farm${farms++}`;
  const launcher =
    script && scratch.write(`${name}.sh`, `#!/bin/sh\n${script}\nexec '${process.execPath}' '${SOURCE_CLI}' "$@"\n`);
  if (launcher) fs.chmodSync(launcher, 0o755);
  return { ...DEFAULT_FARM, folder: scratch.path(name), shards: 2, above: 0, launcher, ...changes };
}

/** Judges the patterns here and with a farm, expects the same, and says what the farm did. */
async function judgeWith(options) {
  const { files, settings } = prepare('check', FOUR_BLOCKS);
  const loaded = loadInputs(files, settings, SILENT);
  const patterns = fillInput(loaded, settings);
  const pool = new Pool(1, {});
  pool.use(loaded.model);
  const local = await evaluate(pool, 'Judging', loaded, patterns);
  const farm = await Farm.open(options);
  onTestFinished(() => farm[Symbol.dispose]());
  pool.add({ farm });
  expect(await evaluate(pool, 'Judging', loaded, patterns)).toEqual(local);
  return farm.use;
}

test("a sign-off by the built program on the farm is a local run's, byte for byte", async () => {
  const request = prepare('signoff', randomDesign('farm', { patterns: 12 }).texts, { effort: 'fast' });
  await runFlow(request);
  const local = contentsOf(request.outDir);
  fs.rmSync(request.outDir, { recursive: true });
  const folder = scratch.path(`it's "a" $farm; 100%j`);
  const comment = `--comment=two words; $(false) 'quoted'`;
  const options = {
    partition: 'test',
    account: 'chips',
    time: '5',
    memory: '200M',
    shards: 2,
    cpus: 2,
    above: 0,
    arg: comment,
  };
  const flags = Object.entries(options).map(([name, value]) => `--slurm-${name}=${value}`);
  const command = [CLI, ...argumentsOf(request), '--jobs=1', '--slurm', folder, ...flags];
  expect(await start(process.execPath, ...command).ended).toMatchObject({ status: 0 });
  expect(contentsOf(request.outDir)).toEqual(local);
  expect(queue('--states=all', '--format=%P %a %l %m %c %k')).toContain(
    `test chips 5:00 200M 2 ${comment.slice(10)}\n`,
  );
  expect(filesIn(folder)).toEqual([]);
});

test('shards that are killed, requeued or cancelled start again', async () => {
  const firstTime = `mkdir "$2/met-$SLURM_ARRAY_TASK_ID" && case $SLURM_ARRAY_TASK_ID in
    0) kill -KILL $$ ;;
    1) scontrol requeue "$SLURM_ARRAY_JOB_ID"_1; sleep 60 ;;
    2) scancel "$SLURM_ARRAY_JOB_ID"_2; sleep 60 ;;
  esac`;
  const use = await judgeWith(farmWith({ shards: 4 }, firstTime));
  expect(use).toMatchObject({ stages: 1, shards: 4, tasks: 4, retries: 3 });
});

test("a shard that keeps failing is given up with its log, and the others' work is kept", async () => {
  const script = `[ $SLURM_ARRAY_TASK_ID = 1 ] && { while squeue -hr -o %K | grep -qx 0; do sleep 0.1; done; echo no licence; exit 3; }`;
  const farm = farmWith({ retries: 1, folder: scratch.path('50%a') }, script);
  const request = { ...prepare('check', FOUR_BLOCKS), checkpoint: { file: scratch.path('saved'), after: 0 } };
  const { diagnostic } = await runFlow({ ...request, farm }).catch((error) => error);
  expect(diagnostic).toMatchObject({
    code: LongRunCode.shardFailed,
    message: expect.stringMatching(/shard 1 of "Judging the patterns" failed 2 times.*FAILED[^]*no licence/),
  });
  expect(fs.readFileSync(diagnostic.file, 'utf8')).toBe('no licence\nno licence\n');
  expect(filesIn(path.dirname(diagnostic.file))).toEqual(['stage-1-shard-0.log', 'stage-1-shard-1.log']);
  expect((await runFlow(request)).execution.resumedTasks).toBe(2);
});

test('short stages stay here, and options that Slurm refuses stop the run at its start', async () => {
  const request = prepare('check', FOUR_BLOCKS);
  const { execution } = await runFlow({ ...request, farm: farmWith({ above: 3600 }) });
  expect(execution.farm).toMatchObject({ stages: 0, jobs: [] });
  const refused = runFlow({ ...request, farm: farmWith({ above: 3600, partition: 'absent' }) });
  await expect(refused).rejects.toThrow(/LS895: sbatch failed: .*partition/);
});

test('a stage that proves long sends its rest', async () => {
  expect(await judgeWith(farmWith({ above: 1e-9, shards: 1 }))).toMatchObject({ tasks: 3 });
});

test.each(['SIGINT', 'SIGKILL'])('%s to the run cancels its jobs and removes its folder', async (signal) => {
  const { folder, launcher } = farmWith({}, 'exec sleep 300');
  const flags = ['--jobs=1', '--slurm', folder, '--slurm-above=0', '--slurm-launcher', launcher];
  const { child, ended } = launchsafe(...argumentsOf(prepare('check', FOUR_BLOCKS)), ...flags);
  await until(() => queue('--states=RUNNING', '--format=%Z').includes(folder));
  child.kill(signal);
  expect(await ended).toMatchObject(signal === 'SIGINT' ? { status: 130 } : { signal });
  await until(() => queue() === '' && filesIn(folder).length === 0);
});

test('a full shared folder is named as such, whether the run or a shard meets it', async (context) => {
  const disk = smallDisk(context);
  const [request, folder] = [prepare('check', FOUR_BLOCKS), disk.path('farm')];
  const diagnostic = { code: FileCode.unwritable, message: expect.stringContaining('the disk is full') };
  disk.fill(8192);
  await expect(runFlow({ ...request, farm: farmWith({ folder }) })).rejects.toMatchObject({ diagnostic });
  disk.makeRoom();
  const filling = farmWith({ folder, shards: 1 }, 'head -c 5000000 /dev/zero >"$2/ballast"');
  await expect(runFlow({ ...request, farm: filling })).rejects.toMatchObject({ diagnostic });
  expect([filesIn(folder), filesIn(request.outDir)]).toEqual([[], []]);
});
