import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { afterAll, beforeAll, beforeEach, onTestFinished, vi } from 'vitest';
import { root } from '../support/files.js';

const SLURM_SCRIPT = path.join(root, 'test/support/slurm.sh');
/** The built program, which starts much sooner than the source. */
export const CLI = path.join(root, 'bin/launchsafe.js');

export const filesIn = (folder) => (fs.existsSync(folder) ? fs.readdirSync(folder).sort() : []);
export const contentsOf = (folder) =>
  Object.fromEntries(filesIn(folder).map((name) => [name, fs.readFileSync(path.join(folder, name), 'latin1')]));
export const until = (condition) => vi.waitUntil(condition, { timeout: 60_000, interval: 20 });

/** The command line of a request that `designRunner` prepared. */
export function argumentsOf({ kind, files, settings, outDir }) {
  const inputs = Object.entries(files).flatMap(([role, paths]) =>
    [paths].flat().flatMap((file) => [`--${role}`, file]),
  );
  const { alpha, long, regionCells, effort } = settings;
  const limits = ['--alpha', alpha, '--long', long, '--region-cells', regionCells].map(String);
  return [kind, ...inputs, ...limits, ...(kind === 'check' ? [] : ['--effort', effort]), '--out', outDir];
}

/** Starts a command. `ended` gives its status or signal, and what it said on standard error. */
export function start(command, ...args) {
  const child = spawn(command, args, { stdio: ['ignore', 'ignore', 'pipe'] });
  onTestFinished(() => void child.kill('SIGKILL'));
  let stderr = '';
  child.stderr.on('data', (text) => (stderr += text));
  return { child, ended: once(child, 'close').then(([status, signal]) => ({ status, signal, stderr })) };
}

export const launchsafe = (...args) => start(process.execPath, CLI, ...args);

/** A real file system of 4 MB for one test, which is skipped where none can be mounted. */
export function smallDisk({ skip }) {
  const folder = fs.mkdtempSync(path.join(tmpdir(), 'launchsafe-disk-'));
  const mounted = spawnSync('mount', ['-t', 'tmpfs', '-o', 'size=4m', 'tmpfs', folder]).status === 0;
  onTestFinished(() => {
    if (mounted) execFileSync('umount', ['--lazy', folder]);
    fs.rmdirSync(folder);
  });
  skip(!mounted, 'needs the right to mount a tmpfs');
  const ballast = path.join(folder, 'ballast');
  return {
    path: (...parts) => path.join(folder, ...parts),
    fill(leaving = 0) {
      const { bavail, bsize } = fs.statfsSync(folder);
      fs.appendFileSync(ballast, Buffer.alloc(bavail * bsize - leaving, 1));
    },
    makeRoom: () => fs.rmSync(ballast),
  };
}

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => net.createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => String(server.address().port));
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

/** Call at the top of a test file: its tests get a Slurm of their own, or are skipped with the reason. */
export function useSlurm() {
  const check = spawnSync(SLURM_SCRIPT, ['check'], { encoding: 'utf8' });
  beforeEach(({ skip }) => skip(check.status !== 0, check.stdout?.trim() || 'needs bash'));
  if (check.status !== 0) return;
  const folder = fs.mkdtempSync('/tmp/launchsafe-slurm-');
  beforeAll(async () => {
    vi.stubEnv('SLURM_CONF', path.join(folder, 'slurm.conf'));
    vi.stubEnv('NODE_COMPILE_CACHE', path.join(folder, 'cache'));
    execFileSync(SLURM_SCRIPT, ['start', folder, ...(await freePorts(2))]);
  });
  afterAll(() => {
    execFileSync(SLURM_SCRIPT, ['stop', folder]);
    vi.unstubAllEnvs();
    fs.rmSync(folder, { recursive: true, force: true });
  });
}
