// The library as it is shipped: "launchsafe" is this package's own name, and resolves to dist/.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { check, generate, LaunchsafeError, report, signoff } from '../../core/library/index.ts';
import { root, scratchFolder } from '../support/files.js';
import { randomDesign, writeDesign } from '../support/random-design.js';

const scratch = scratchFolder();
const example = path.join(root, 'docs/examples/sign-off.js');
const { texts } = randomDesign('cli', { patterns: 20, unknownShare: 0.05 });
const files = writeDesign(scratch.path('design'), texts);
const small = { ...files, alpha: 0.3, long: 0.2, regionCells: 5, jobs: 1 };
const read = (...parts) => readFileSync(scratch.path(...parts), 'utf8');
const node = (...args) => spawnSync(process.execPath, args, { cwd: root, encoding: 'utf8' });
const rejection = (promise) =>
  promise.then(
    () => expect.unreachable('the call succeeded'),
    (error) => error,
  );

test("the manual's example signs off a design", () => {
  const named = {
    v: texts.netlist,
    lib: texts.liberty,
    'sdf.gz': gzipSync(texts.sdf),
    def: texts.def,
    stil: texts.patterns,
  };
  for (const [extension, content] of Object.entries(named)) scratch.write(`chip.${extension}`, content);
  expect(readFileSync(path.join(root, 'docs/reference/library.md'), 'utf8')).toContain(readFileSync(example, 'utf8'));
  const { status, stdout, stderr } = node(example, scratch.path('chip'), scratch.path('example'));
  expect(status, stderr).toBe(0);
  const { verdict, design, before, after } = JSON.parse(read('example/summary.json'));
  expect(stdout).toBe(`${verdict}: ${before.riskyEndpoints} risky endpoints, ${after.riskyEndpoints} left to mask\n`);
  expect(read('example/report.html')).toContain(design.name);
});

test('the example type-checks against the shipped declarations, and mistakes do not', () => {
  const mistakes = path.join(import.meta.dirname, 'mistakes.js');
  const options = { strict: true, checkJs: true, allowJs: true, noEmit: true, module: ts.ModuleKind.NodeNext };
  const program = ts.createProgram([example, mistakes], { ...options, lib: ['lib.es2022.d.ts'], types: ['node'] });
  const ours = program.getSourceFiles().filter(({ fileName }) => !fileName.includes('/node_modules/'));
  expect(ours.map(({ fileName }) => path.basename(fileName))).toEqual(['library.d.ts', 'sign-off.js', 'mistakes.js']);
  const problems = ours.flatMap((file) => [
    ...program.getSyntacticDiagnostics(file),
    ...program.getSemanticDiagnostics(file),
  ]);
  expect(problems.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, ' '))).toEqual([]);
});

test('it exports five names, also to require and to a script on the command line with threads', () => {
  const options = JSON.stringify({ ...small, jobs: 2, out: scratch.path('inline') });
  const script = `import { createRequire } from 'node:module';
    const library = createRequire(process.cwd() + '/')('launchsafe');
    console.log(Object.keys(library).join(), (await library.check(${options})).verdict);`;
  const { stdout, stderr } = node('--input-type=module', '-e', script);
  expect(stdout, stderr).toBe('LaunchsafeError,check,generate,report,signoff risky\n');
});

test('a signoff gives the bytes that the command line gives', async () => {
  const chosen = { ...small, seed: 7, effort: 'fast', fill: '1', metric: 'logic' };
  const flags = Object.entries(chosen).flatMap(([name, values]) =>
    [values].flat().map((value) => `--${name.replace('regionCells', 'region-cells')}=${value}`),
  );
  expect(node('dist/cli.js', 'signoff', ...flags, '--period=2ns', '--out', scratch.path('cli')).status).toBe(0);
  const result = await signoff({ ...chosen, periodPs: 2000, out: scratch.path('library') });
  expect(read('library/patterns.stil')).toBe(read('cli/patterns.stil'));
  const summary = JSON.parse(read('cli/summary.json'));
  expect(JSON.parse(read('library/summary.json'))).toEqual(summary);
  expect(summary).toMatchObject({ verdict: result.verdict, before: result.before, after: result.after });
  expect(result.outputs.map((file) => path.basename(file)).sort()).toEqual(readdirSync(scratch.path('cli')).sort());
});

test('runs are stored in a project, and reported on', async () => {
  const project = scratch.path('runs.launchsafe');
  const stages = [];
  const checked = await check({
    ...small,
    project,
    out: scratch.path('checked'),
    onProgress: ({ stage }) => stages.push(stage),
  });
  expect(checked).toMatchObject({ verdict: 'risky', run: 1 });
  expect(stages).toContain('Saving');
  const { netlist, liberty } = files;
  const made = await generate({
    netlist,
    liberty,
    protocol: files.patterns,
    effort: 'fast',
    jobs: 1,
    project,
    out: scratch.path('made'),
  });
  expect(made).toMatchObject({ run: 2, after: { unmaskedRiskyEndpoints: 0 } });
  expect(made.after.safelyDetectedFaults).toBeGreaterThan(0);
  expect(await report({ project, format: 'json', out: scratch.path('latest.json') })).toEqual({ run: 2 });
  expect(await report({ project, run: 1, format: 'csv', out: scratch.path('first.csv') })).toEqual({ run: 1 });
  expect(await rejection(report({ project, run: 3, format: 'csv', out: scratch.path('none.csv') }))).toBeInstanceOf(
    LaunchsafeError,
  );
});

test('a cancelled run rejects with the reason, and leaves nothing', async () => {
  const controller = new AbortController();
  const [out, project] = [scratch.path('cancelled'), scratch.path('cancelled.launchsafe')];
  const onProgress = ({ fraction }) => fraction > 0 && controller.abort(new Error('enough'));
  const error = await rejection(signoff({ ...small, out, project, signal: controller.signal, onProgress }));
  expect(error).toBe(controller.signal.reason);
  expect(existsSync(out) ? readdirSync(out) : []).toEqual([]);
  expect(existsSync(project)).toBe(false);
});

test.for([
  [{ alfa: 0.1 }, /alfa/],
  [{ alpha: '0.1' }, /alpha/],
  [{ alpha: 7 }, /alpha cannot be 7/],
  [{ metric: 'toString' }, /metric/],
  [{ netlist: [] }, /at least one/],
  [{ patterns: undefined }, /patterns/],
  [{ jobs: 0 }, /jobs/],
  [{ effort: 'fast' }, /effort/],
])('check refuses %j', async ([wrong, message]) => {
  const error = await rejection(check({ ...small, out: scratch.path('refused'), ...wrong }));
  expect(error).toBeInstanceOf(LaunchsafeError);
  expect(error).toMatchObject({ code: 101, message: expect.stringMatching(message) });
});

test('a fault in a file comes with its number, place and remedy', async () => {
  const netlist = scratch.write('broken.v', 'module top (a);\n  input a\nendmodule\n');
  const error = await rejection(check({ ...small, netlist, out: scratch.path('broken') }));
  expect(error).toMatchObject({ name: 'LaunchsafeError', file: netlist, line: 3, remedy: expect.any(String) });
  expect(error.message).toContain(`${netlist}:3: error LS${error.code}`);
});
