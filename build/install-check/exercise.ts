// Uses an installed `launchsafe` as its user would.
import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { decode } from '../../core/service/api/wire.ts';

/** A folder outside the checkout, and the environment of a user's shell there. */
export interface Place {
  cwd: string;
  env: NodeJS.ProcessEnv;
}

const PROJECT = 'demo.launchsafe';
const TIMEOUT_MS = 600_000;

export function run(place: Place, [program, ...args]: string[], expectedStatus = 0): string {
  const { status, stdout, stderr, error } = spawnSync(program, args, {
    ...place,
    encoding: 'utf8',
    timeout: TIMEOUT_MS,
  });
  assert.equal(status, expectedStatus, `${program} ${args.join(' ')}\n${error?.message ?? stdout + stderr}`);
  return stdout + stderr;
}

/** On two threads, into a project, and then as a PDF: that loads everything that is not in the bundles. */
export function signOffDemo(place: Place, launchsafe: string[], packageFolder: string): void {
  const inputs = { netlist: 'v', liberty: 'lib', sdf: 'sdf.gz', def: 'def', patterns: 'stil' };
  const design = Object.entries(inputs).flatMap(([role, extension]) => [
    `--${role}`,
    path.join(packageFolder, 'resources/demo', `demo.${extension}`),
  ]);
  run(place, [
    ...launchsafe,
    'signoff',
    ...design,
    '--effort',
    'fast',
    '--jobs',
    '2',
    '--out',
    'out',
    '--project',
    PROJECT,
  ]);
  const { verdict, before, after } = JSON.parse(fs.readFileSync(path.join(place.cwd, 'out/summary.json'), 'utf8'));
  assert.ok(before.unmaskedRiskyEndpoints > 0, 'the demo starts with risky endpoints');
  assert.deepEqual([verdict, after.unmaskedRiskyEndpoints, after.mismatches], ['safe', 0, 0]);
  run(place, [...launchsafe, 'report', '--project', PROJECT, '--format', 'pdf', '--out', 'report.pdf']);
  assert.match(fs.readFileSync(path.join(place.cwd, 'report.pdf'), 'latin1'), /^%PDF-/);
}

async function useWindow(url: string): Promise<void> {
  const get = async (address: string) => {
    const response = await fetch(new URL(address, url));
    assert.equal(response.status, 200, address);
    return response.text();
  };
  const assets = [...(await get('')).matchAll(/(?:src|href)="([^"]+)"/g)].map(([, address]) => address);
  assert.ok(
    assets.some((address) => address.endsWith('.js')),
    'the page has a script',
  );
  await Promise.all(assets.map(get));

  const call = async (method: string, request: unknown) => {
    const headers = { 'Content-Type': 'application/json' };
    const response = await fetch(new URL(`api/${method}`, url), {
      method: 'POST',
      headers,
      body: JSON.stringify(request),
    });
    const reply = decode(await response.arrayBuffer()) as { value: Record<string, unknown>; error?: unknown };
    assert.equal(reply.error, undefined);
    return reply.value;
  };
  assert.match(JSON.stringify((await call('project.current', {})).runs), /"kind":"signoff"/);
  // Reading the demo takes a job's process.
  const { setup } = await call('project.openDemo', {});
  assert.match(JSON.stringify(await call('project.summarize', setup)), /fir_decimator/);
}

/** After `signOffDemo`. */
export async function serveDemo(place: Place, launchsafe: string): Promise<void> {
  const server = spawn(launchsafe, ['serve', '--project', PROJECT], { ...place, timeout: TIMEOUT_MS });
  let errors = '';
  server.stderr.on('data', (text) => (errors += text));
  const closed = once(server, 'close');
  try {
    const [url] = await Promise.race([once(createInterface(server.stdout), 'line'), closed]);
    assert.equal(typeof url, 'string', `serve did not start\n${errors}`);
    await useWindow(url);
  } finally {
    server.kill();
  }
  assert.deepEqual(await closed, [0, null], errors);
}
