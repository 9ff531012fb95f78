#!/usr/bin/env node
// Starts dist/cli.js on a Node that can run it. This file itself must work on older ones.
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const NODE_NEEDED = 24;
// Not 1, which scripts read as "risky endpoints are compared".
const CANNOT_RUN = 2;
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'];
const RELAUNCHED = 'LAUNCHSAFE_RELAUNCHED';

const local = (name) => fileURLToPath(new URL(name, import.meta.url));

function stop(message) {
  console.error(`launchsafe: ${message}`);
  process.exit(CANNOT_RUN);
}

async function packagedNode() {
  const { createRequire } = await import('node:module');
  const require = createRequire(import.meta.url);
  try {
    return require.resolve(`node/${require('node/package.json').bin.node}`);
  } catch {
    return undefined;
  }
}

async function relaunch() {
  const needs = `it needs Node ${NODE_NEEDED} or later, and this is Node ${process.versions.node}.
  Install a newer Node, or install Launchsafe again and allow the install script of its "node" package.`;
  const node = await packagedNode();
  if (!node || process.env[RELAUNCHED]) stop(needs);
  const { spawn } = await import('node:child_process');
  const child = spawn(node, [...process.execArgv, local('launchsafe.js'), ...process.argv.slice(2)], {
    stdio: ['inherit', 'inherit', 'inherit', 'ipc'],
    env: { ...process.env, [RELAUNCHED]: '1' },
  });
  for (const signal of SIGNALS) process.on(signal, () => child.kill(signal));
  child.on('error', () => stop(needs));
  child.on('exit', (status, signal) => {
    process.exitCode = status ?? CANNOT_RUN;
    if (!signal) return;
    process.removeAllListeners(signal);
    process.kill(process.pid, signal);
  });
}

/** SIGKILL cannot be passed on, and a run that outlived it would share its checkpoint with the next one. */
function endWithRelauncher() {
  if (!process.env[RELAUNCHED]) return;
  Reflect.deleteProperty(process.env, RELAUNCHED);
  process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
  process.channel?.unref();
}

async function rebuildCheckout() {
  const { isStale } = await import('../build/parts.js');
  const stale = ['kernels', 'engine', ...(process.argv.includes('serve') ? ['renderer'] : [])].filter(isStale);
  if (stale.length === 0) return;
  const { spawnSync } = await import('node:child_process');
  // Standard output belongs to the command, so the build's goes to standard error.
  const { status } = spawnSync(process.execPath, [local('../build/build.ts'), ...stale], { stdio: ['ignore', 2, 2] });
  if (status !== 0) stop('the build failed. If this is a fresh checkout, run "npm ci" first.');
}

/** Saves compiling on each start. Node's default place is the shared temporary folder, where others could plant code. */
function cacheCompiledCode() {
  const { env } = process;
  const folder = env.XDG_CACHE_HOME || env.LOCALAPPDATA || (env.HOME && `${env.HOME}/.cache`);
  if (!folder) return;
  // Threads and job processes take it from the environment.
  env.NODE_COMPILE_CACHE ||= `${folder}/launchsafe`;
  process.getBuiltinModule('node:module').enableCompileCache();
}

if (parseInt(process.versions.node) < NODE_NEEDED) {
  await relaunch();
} else {
  endWithRelauncher();
  if (existsSync(local('../build/parts.js'))) await rebuildCheckout();
  cacheCompiledCode();
  await import('../dist/cli.js');
}
