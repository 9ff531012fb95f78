// Reports on a real sign-off, with real decisions.
import { spawnSync } from 'node:child_process';
import { copyFileSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { exportDecided } from '../../core/flow/review/audit.ts';
import { runFlow } from '../../core/flow/run.ts';
import { DEFAULT_SETTINGS } from '../../core/flow/settings.ts';
import { digestFile } from '../../core/platform/files.ts';
import { recordDecision, storeAudit, storeRun, withProject } from '../../core/project/index.ts';
import { demoFile, TOP } from '../demo/demo-files.js';
import { root, scratchFolder } from '../support/files.js';
import {
  DOCUMENTS,
  FORMATS,
  needReader,
  readCsv,
  readEverything,
  readJson,
  readSheets,
  readText,
  report,
  unspaced,
} from './outputs.js';

const scratch = scratchFolder();
const [plain, decided, audited] = ['plain', 'decided', 'audited'].map((name) => scratch.path(`${name}.lsp`));
const files = {
  netlist: demoFile('demo.v'),
  liberty: [demoFile('demo.lib')],
  sdf: demoFile('demo.sdf.gz'),
  def: demoFile('demo.def'),
  patterns: demoFile('demo.stil'),
};
const ref = ({ pattern, endpoint }) => ({ pattern, endpoint });
let result, masked, waived, forced, audit;

beforeAll(async () => {
  const settings = { ...DEFAULT_SETTINGS, effort: 'fast', topUp: false };
  result = await runFlow({ kind: 'signoff', files, settings, jobs: 1, outDir: scratch.path('out') });
  storeRun(plain, result);
  const exportedPaths = result.paths.filter(({ stage }) => stage === 'after');
  masked = exportedPaths.filter(({ risky }) => risky);
  waived = masked.slice(0, 2).map(ref);
  forced = [ref(exportedPaths.find(({ risky, compared }) => !risky && compared))];
  copyFileSync(plain, decided);
  withProject(decided, (project) => {
    const text = `${waived[0].endpoint} of ${TOP} has slack`;
    recordDecision(project, 1, { action: 'waive', targets: waived, by: 'Quality desk', text });
    recordDecision(project, 1, { action: 'force', targets: forced, by: `${TOP} team` });
    recordDecision(project, 1, { action: 'comment', targets: forced, by: 'Quality desk', text: `See ${files.def}` });
  });
  const overrides = { forced, waived };
  const exported = scratch.path('out', 'patterns.stil');
  audit = await exportDecided({ files, settings, exported, overrides, jobs: 1 }, scratch.path('decided.stil'));
  copyFileSync(decided, audited);
  withProject(audited, (project) => storeAudit(project, 1, overrides, audit));
}, 120_000);

describe('a report on a sign-off', { timeout: 60_000 }, () => {
  test.for(DOCUMENTS)('has the verdict, masks, lost faults and hashes in %s', async (format, context) => {
    needReader(context, format);
    const text = await readText(await report(plain, format));
    expect(text).toContain('The exported patterns are safe');
    const hashes = [files.netlist, files.patterns, scratch.path('out', 'patterns.stil')].map(
      (file) => digestFile(file).sha256,
    );
    const [firstLost] = result.lostFaults.toSorted((a, b) => a.pattern - b.pattern);
    for (const expected of [TOP, masked[0].endpoint, masked[0].chain, firstLost.reason, ...hashes]) {
      expect(unspaced(text)).toContain(unspaced(expected));
    }
  });

  test('lists each mask by chain and position', async () => {
    const [head, ...rows] = readCsv(await report(plain, 'masks'));
    expect(head).toEqual(['pattern', 'chainNumber', 'chain', 'position', 'endpoint', 'cause']);
    const number = (chain) => 1 + result.summary.design.chains.findIndex(({ name }) => name === chain);
    const expected = masked.map((at) => [at.pattern, number(at.chain), at.chain, at.position, at.endpoint, 'risky']);
    expect(rows.map(String).sort()).toEqual(expected.map(String).sort());
    expect(rows).toHaveLength(result.summary.repair.masked);
  });

  test.for(['html', 'pdf'])('says in %s that a table is capped', async (format, context) => {
    needReader(context, format);
    expect(await readText(await report(plain, format))).toContain(`first 25 of ${result.lostFaults.length} rows`);
  });

  test('has whole tables, and numbers as numbers, in XLSX, CSV and JSON', async () => {
    const sites = result.lostFaults.map(({ site }) => site).sort();
    const sheets = await readSheets(await report(plain, 'xlsx'));
    expect(
      sheets['Lost faults']
        .slice(1)
        .map(([site]) => site)
        .sort(),
    ).toEqual(sites);
    expect(sheets.Figures[1]).toEqual([expect.any(String), result.summary.before.unmaskedRiskyEndpoints, 0]);
    const records = readCsv(await report(plain, 'csv'));
    expect(new Set(records.map((record) => record.length)).size).toBe(1);
    const lost = records.filter(([name, row]) => name === 'Lost faults' && row !== '0');
    expect(lost.map((record) => record[2]).sort()).toEqual(sites);
    const json = readJson(await report(plain, 'json'));
    expect(json).toMatchObject({ format: 'launchsafe-report', version: 1, redacted: false });
    expect(json.lostFaults.rows.map(({ site }) => site).sort()).toEqual(sites);
    expect(result.summary.after).toMatchObject(json.figures.after);
    expect(json.patterns.rows).toHaveLength(result.summary.after.patterns);
  });

  test('draws the impact areas that the check weighed', async () => {
    const { worstPaths, capacity } = readJson(await report(plain, 'json')).layout;
    expect(worstPaths).toHaveLength(3);
    for (const { stage, pattern, endpoint, impactArea, capture } of worstPaths) {
      const judged = result.paths.find(
        (at) => at.stage === stage && at.pattern === pattern && at.endpoint === endpoint,
      );
      expect(impactArea.reduce((sum, region) => sum + capacity[region], 0)).toBe(judged.capacity);
      expect(capture).toHaveLength(2);
    }
  });

  test('documents every field of the JSON', async () => {
    const names = (value) =>
      typeof value !== 'object' || value === null
        ? []
        : Array.isArray(value)
          ? names(value[0])
          : Object.entries(value).flatMap(([name, item]) => [name, ...names(item)]);
    const manual = readFileSync(path.join(root, 'docs/reference/reports.md'), 'utf8');
    const json = readJson(await report(audited, 'json'));
    expect(names({ ...json, method: { settings: null } }).filter((name) => !manual.includes(`\`${name}\``))).toEqual(
      [],
    );
  });
});

describe('decisions', { timeout: 60_000 }, () => {
  test.for(DOCUMENTS)('never let %s call a waived run safe', async (format, context) => {
    needReader(context, format);
    const text = await readText(await report(audited, format));
    expect(text).toContain('Signed off with 2 waivers');
    expect(unspaced(text)).toContain(unspaced(`${waived[0].endpoint} of ${TOP} has slack`));
    expect(text).toContain('Quality desk');
    expect(text).not.toMatch(/are safe|Safe:/);
  });

  test('are verified first when no audit is stored, even if a stale one is passed', async () => {
    const stale = { ...audit, waivers: [], figures: result.summary.after };
    const json = readJson(await report(decided, 'json', { audit: stale }));
    expect(audit.figures).toMatchObject(json.figures.after);
    expect(json.figures.after.unmaskedRiskyEndpoints).toBe(2);
    expect(json.verdict).toMatchObject({ status: 'waived', tone: 'caution' });
    expect(json.repair).toMatchObject({ masked: masked.length - 2, waived: 2, forced: 1 });
    expect(json.masks.filter(({ cause }) => cause === 'forced').map(ref)).toEqual(forced);
    expect(json.masks.map(ref)).not.toContainEqual(waived[0]);
    expect(json.lostFaults.rows).toHaveLength(audit.lostFaults.length);
    const total = (read) => json.patterns.rows.reduce((sum, row) => sum + read(row), 0);
    expect(total((row) => row.after.unmaskedRiskyEndpoints)).toBe(2);
    expect(total((row) => row.masked)).toBe(masked.length - 1);
    expect(json.hashes.filter(({ role }) => role === 'export')).toMatchObject([{ sha256: audit.file.sha256 }]);
  });

  test('keep the hash of the undecided export out of the report', async () => {
    const text = await readText(await report(audited, 'json'));
    expect(text).toContain(audit.file.sha256);
    expect(text).not.toContain(digestFile(scratch.path('out', 'patterns.stil')).sha256);
  });
});

test.for(FORMATS)('redacted %s has no name of the design', { timeout: 60_000 }, async (format, context) => {
  needReader(context, format);
  const netlistWords = readFileSync(files.netlist, 'utf8')
    .replace(/\/\/.*/g, '')
    .match(/[A-Za-z_]\w+/g);
  // Keywords, pins and a few ports are ordinary words; the made-up run in text.test.js has none such.
  const distinctive = netlistWords.filter((word) => /\d|_/.test(word) && word.length > 3);
  const { chains, clocks } = result.summary.design;
  const names = new Set([TOP, ...result.layout.names, ...distinctive, ...clocks, ...chains.map(({ name }) => name)]);
  const leaks = async (redact) => {
    const text = await readEverything(await report(audited, format, { redact }));
    return [...names, 'demo.', root, 'µm', 'Quality desk'].filter((name) => text.includes(name));
  };
  expect(await leaks(false)).toContain(masked[2].endpoint);
  expect(await leaks(true)).toEqual([]);
});

describe('launchsafe report', { timeout: 60_000 }, () => {
  const launchsafe = (project, ...args) =>
    spawnSync(process.execPath, [path.join(root, 'core/cli/main.ts'), 'report', '--project', project, ...args], {
      encoding: 'utf8',
    });

  test('reports on the latest run, or the one asked for', () => {
    const [project, out] = [scratch.path('two.lsp'), scratch.path('cli.json')];
    copyFileSync(plain, project);
    storeRun(project, result);
    expect(launchsafe(project, '--format', 'json', '--out', out).status).toBe(0);
    expect(readJson(out).verdict.run).toBe(2);
    expect(launchsafe(project, '--format', 'json', '--run', '1', '--redact', '--out', out).status).toBe(0);
    expect(readJson(out)).toMatchObject({ redacted: true, verdict: { run: 1 }, layout: null });
  });

  test('never replaces the project or an input', () => {
    const input = scratch.path('moved.v');
    copyFileSync(files.netlist, input);
    for (const out of [plain, input]) {
      const before = digestFile(out);
      const { status, stderr } = launchsafe(plain, '--format', 'csv', '--out', out);
      expect([status, stderr]).toEqual([2, expect.stringContaining('LS106')]);
      expect(digestFile(out)).toEqual(before);
    }
  });

  test.for([
    [['--format', 'csv', '--run', '9'], 'no run 9'],
    [['--format', 'docx'], 'Allowed choices'],
  ])('refuses %j and writes nothing', ([args, message]) => {
    const { status, stderr } = launchsafe(plain, ...args, '--out', scratch.path('refused'));
    expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
    expect(existsSync(scratch.path('refused'))).toBe(false);
    expect(readdirSync(scratch.path()).filter((name) => name.endsWith('.partial'))).toEqual([]);
  });
});
