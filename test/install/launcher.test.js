import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { expect, test } from 'vitest';
import { root, scratchFolder } from '../support/files.js';

const scratch = scratchFolder();
const PRETEND = `if (!process.env.LAUNCHSAFE_RELAUNCHED) Object.defineProperty(process.versions, 'node', { value: '20.0.0' })`;
const onOldNode = ['--import', `data:text/javascript,${PRETEND}`, path.join(root, 'bin/launchsafe.js')];

test('on an older Node, a command ends by itself with its own status', () => {
  const statusOf = (...args) => spawnSync(process.execPath, [...onOldNode, ...args], { timeout: 60_000 }).status;
  expect([statusOf('--version'), statusOf('check')]).toEqual([0, 2]);
});

test('on an older Node, killing the launcher ends the command too', { timeout: 60_000 }, async () => {
  const env = { ...process.env, LAUNCHSAFE_HOME: scratch.path() };
  const launcher = spawn(process.execPath, [...onOldNode, 'serve'], { env });
  const [printed] = await once(launcher.stdout, 'data');
  const [address] = String(printed).match(/http:\S+/);
  launcher.kill('SIGKILL');
  // The pipes close only when the last process that holds them is gone.
  await once(launcher, 'close');
  await expect(fetch(address)).rejects.toThrow();
});
