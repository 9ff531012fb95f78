import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { root, scratchFolder } from '../support/files.js';
import { randomDesign } from '../support/random-design.js';
import { stilText } from '../support/random-design/text.js';
import { designRunner } from '../support/run-design.js';
import { edited, tinyDesign } from '../support/tiny-design.js';

const { prepare } = designRunner();
const { circuit, patterns, texts } = randomDesign('cli', { patterns: 20, unknownShare: 0.05 });
const SETTINGS = ['--alpha', '0.3', '--long', '0.2', '--region-cells', '5', '--jobs', '1'];

// Spares each process from stripping the types again.
const env = { ...process.env, NODE_COMPILE_CACHE: scratchFolder().path() };

function launchsafe(...args) {
  const result = spawnSync(process.execPath, [path.join(root, 'core/cli/main.ts'), ...args], { encoding: 'utf8', env });
  expect(result.stderr).not.toMatch(/^\s+at |LS100/m);
  return result;
}

function launch({ kind, files, outDir }, ...more) {
  const inputs = Object.entries(files).flatMap(([role, paths]) =>
    [paths].flat().flatMap((file) => [`--${role}`, file]),
  );
  return launchsafe(kind, ...inputs, ...SETTINGS, '--out', outDir, ...more);
}

const summaryOf = ({ outDir }) => JSON.parse(readFileSync(path.join(outDir, 'summary.json'), 'utf8'));

test('--help lists the commands, the options and the exit statuses', () => {
  expect(launchsafe('--help')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/check[^]*signoff[^]*Exit status/),
  });
  const { status, stdout } = launchsafe('signoff', '--help');
  expect(status).toBe(0);
  for (const option of 'netlist liberty sdf def patterns alpha long region-cells metric seed jobs keep-x out'.split(
    ' ',
  )) {
    expect(stdout).toContain(`--${option} `);
  }
});

test('check exits 1, signoff 0, and check of the gzipped export 0', () => {
  const request = prepare('check', texts);
  expect(launch(request)).toMatchObject({ status: 1, stdout: expect.stringContaining('RISKY') });
  const exported = path.join(request.outDir, 'patterns.stil');
  expect(existsSync(exported)).toBe(false);

  const signoff = launch(
    { ...request, kind: 'signoff' },
    '--keep-x',
    '--seed',
    '7',
    '--metric',
    'logic',
    '--fill',
    '1',
  );
  expect(signoff).toMatchObject({ status: 0, stdout: expect.stringContaining('SAFE:') });
  expect(signoff.stderr).toContain('Verifying the export');
  const { settings, after } = summaryOf(request);
  expect(settings).toEqual({
    alpha: 0.3,
    long: 0.2,
    regionCells: 5,
    metric: 'logic',
    fill: '1',
    seed: 7,
    keepX: true,
    topUp: true,
    effort: 'normal',
  });

  const again = prepare('check', { ...texts, patterns: gzipSync(readFileSync(exported)) });
  expect(launch(again, '--metric', 'logic').status).toBe(0);
  expect(summaryOf(again).before).toEqual({ ...after, quality: undefined });
});

test('a verdict says what it rests on', () => {
  const { stdout } = launch(prepare('signoff', { ...texts, sdf: undefined, def: undefined }));
  expect(stdout).toContain('SAFE (on an estimated placement and unit delays)');
});

test('a threshold that selects nothing is not shown as plain safety', () => {
  const { status, stdout, stderr } = launch(prepare('check', tinyDesign()), '--long', '1');
  expect(status).toBe(0);
  expect(stdout).toContain('NOTHING JUDGED');
  expect(stderr).toContain('the longest is 80 ps');
});

describe('exit status 2, the cause, and no output for', () => {
  function expectRefusal(request, cause, ...more) {
    expect(launch(request, ...more)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(cause) });
    expect(existsSync(path.join(request.outDir, 'summary.json'))).toBe(false);
  }
  const signoff = (changed) => prepare('signoff', { ...texts, ...changed });
  const half = (data) => data.slice(0, data.length >> 1);

  test('a missing cell', () => {
    expectRefusal(
      signoff(edited(texts, 'liberty', 'cell (TIE0)', 'cell (OTHER)')),
      /top\.v:\d+: error LS701: cell TIE0/,
    );
  });

  test.each(['netlist', 'liberty', 'sdf', 'def', 'patterns'])('a truncated %s', (role) => {
    const request = signoff({ [role]: half(texts[role]) });
    const name = path.basename([request.files[role]].flat()[0]);
    expectRefusal(request, new RegExp(`${name}:\\d+: error LS\\d+: [^]*(ends|cut short|truncated)`));
  });

  test('a truncated gzip file', () => {
    expectRefusal(signoff({ patterns: half(gzipSync(texts.patterns)) }), /top\.stil.*LS103/);
  });

  test('a file that is not there', () => {
    const request = signoff();
    expectRefusal(
      { ...request, files: { ...request.files, sdf: `${request.files.sdf}.absent` } },
      /absent.*no such file/,
    );
  });

  test('swapped arguments', () => {
    expectRefusal(signoff({ netlist: texts.patterns, patterns: texts.netlist }), /LS105[^]*swapped/);
  });

  test('patterns for another design', () => {
    expectRefusal(signoff({ patterns: tinyDesign().patterns }), /top\.stil:\d+: error LS801: .*another design/);
  });

  test('expected values that the netlist does not give', () => {
    const wrong = structuredClone(patterns);
    const [cell, port] = [wrong[4].unload, wrong[11].outputs.at(-1)].map((bits) => {
      const at = bits.findIndex((bit) => bit < 2);
      bits[at] ^= 1;
      return at;
    });
    const named = `pattern 4: ${circuit.flops[cell].name} .*\\s+pattern 11: output ${circuit.outputs[port].name}`;
    expectRefusal(signoff({ patterns: stilText(circuit, wrong) }), new RegExp(`2 expected values[^]*${named}`));
  });

  test('an output that would replace an input, even through a link', () => {
    const request = signoff();
    const [input, link] = [path.join(request.outDir, 'patterns.stil'), `${request.outDir}.stil`];
    mkdirSync(request.outDir);
    writeFileSync(input, texts.patterns);
    symlinkSync(input, link);
    expectRefusal({ ...request, files: { ...request.files, patterns: link } }, /LS106/);
    expect(readFileSync(input, 'utf8')).toBe(texts.patterns);
  });

  test('an output folder that is a file', () => {
    const request = signoff();
    expectRefusal({ ...request, outDir: request.files.def }, /LS104/);
  });

  test.each([
    ['--alpha', 'high', /--alpha/],
    ['--alpha', '0.4001', /three decimals/],
    ['--long', '70', /long cannot be 70/],
    ['--region-cells', '0', /whole number/],
    ['--metric', 'constructor', /one of lcpa, logic/],
    ['--fill', '2', /fill cannot be 2/],
    ['--seed', '1.5', /seed cannot be/],
    ['--jobs', '0', /--jobs/],
    ['--patterns', 'second.stil', /given twice/],
    ['--colour', 'red', /unknown option/],
  ])('%s %s', (option, value, cause) => expectRefusal(signoff(), cause, option, value));

  test.each([[[]], [['check']], [['frobnicate']]])('the arguments %j', (args) => {
    expect(launchsafe(...args)).toMatchObject({ status: 2, stderr: expect.stringMatching(/help/) });
  });
});

test('a reader that closes the pipe early changes no status and causes no message', async () => {
  const child = spawn(process.execPath, [path.join(root, 'core/cli/main.ts'), 'signoff', '--help'], { env });
  child.stdout.destroy();
  const [complaint, [status]] = await Promise.all([text(child.stderr), once(child, 'close')]);
  expect([status, complaint]).toEqual([0, '']);
});
