import { expect, onTestFinished, test, vi } from 'vitest';
import { farmFrom } from '../../core/cli/long-runs.ts';
import { LongRunCode } from '../../core/flow/long-runs/codes.ts';
import { DEFAULT_FARM, validateFarm } from '../../core/flow/long-runs/farm-options.ts';
import { Farm } from '../../core/flow/long-runs/farm.ts';
import { runShard } from '../../core/flow/long-runs/shard.ts';
import { DEFAULT_SETTINGS } from '../../core/flow/settings.ts';
import { execution } from '../../core/report/sections/execution.ts';
import { dispatch } from '../../core/service/dispatch.ts';
import { makeInputs } from '../project/fixture.js';
import { standInSession } from '../service/stand-in.js';
import { refusal, scratchFolder } from '../support/files.js';
import { filesIn } from './support.js';

const scratch = scratchFolder();
const farm = { ...DEFAULT_FARM, folder: scratch.path('farm') };

test.each([
  [{ folder: '' }, 'no shared folder'],
  [{ folder: 'a\\b' }, 'backslash'],
  [{ shards: 0 }, 'shards cannot be 0'],
  [{ retries: 1.5 }, 'retries cannot be 1.5'],
  [{ sbatch: ['--qos long'] }, 'not one long option'],
  [{ sbatch: ['--output=x'] }, '--output cannot be given'],
])('%j is refused', (changes, message) => {
  expect(refusal(() => validateFarm({ ...farm, ...changes })).message).toContain(message);
});

test('the flags become options, and are refused without a folder', () => {
  const flags = { slurmShards: 4, slurmMemory: '4G', slurmArg: ['--qos=long'], jobs: 2 };
  expect(farmFrom({ slurm: farm.folder, ...flags })).toEqual({
    ...farm,
    shards: 4,
    memory: '4G',
    sbatch: ['--qos=long'],
  });
  expect(refusal(() => farmFrom(flags)).message).toContain('without --slurm');
});

test('without Slurm, or in the desktop app without a launcher, the run says what it needs', async () => {
  vi.stubEnv('PATH', scratch.path('nothing'));
  onTestFinished(() => {
    vi.unstubAllEnvs();
    delete process.versions.electron;
  });
  await expect(Farm.open(farm)).rejects.toThrow("Slurm's sbatch was not found");
  expect(filesIn(farm.folder)).toEqual([]);
  process.versions.electron = '45.0.0';
  await expect(Farm.open(farm)).rejects.toThrow('give it as the launcher');
});

test('a shard refuses the work of another build', async () => {
  scratch.write('order.json', JSON.stringify({ program: '0.0.1' }));
  await expect(runShard(scratch.path(), 0)).rejects.toMatchObject({ diagnostic: { code: LongRunCode.otherBuild } });
});

test('a project keeps its farm, which only a run that asks for it uses', async () => {
  let order;
  const session = standInSession(scratch.path(), (started) => (order = started));
  onTestFinished(() => session.close());
  const project = scratch.path('p');
  await dispatch(session, 'project.open', { path: project, create: true });
  const run = { kind: 'check', files: makeInputs(scratch.path('inputs')), settings: DEFAULT_SETTINGS, jobs: 1, farm };
  for (const onFarm of [undefined, true]) {
    await dispatch(session, 'jobs.run', { ...run, onFarm });
    await dispatch(session, 'jobs.cancel', {});
    expect(order.input.request).toMatchObject({
      farm: onFarm && farm,
      checkpoint: { file: `${project}.check.checkpoint` },
    });
  }
  expect((await dispatch(session, 'project.current', {})).value.setup.farm).toEqual(farm);
});

test('a redacted report does not name the site', () => {
  const used = { partition: 'secret', account: 'secret', jobs: ['secret'], stages: 1, shards: 2, tasks: 3, retries: 0 };
  const data = { seconds: 1, threads: 1, tasks: 4, resumedTasks: 0, farm: used };
  expect(JSON.stringify(execution.present(data))).toMatch(/3 of 4.*secret/);
  expect(JSON.stringify(execution.redact(data))).not.toContain('secret');
});
