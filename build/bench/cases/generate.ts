import path from 'node:path';
import { finalFigures } from '../../../core/flow/summary.ts';
import { type Benchmark, chosenCircuits, type Context } from '../benchmark.ts';
import { runLaunchsafe } from '../programs.ts';

/** Each column's figure without and with safety, and how its change is told. */
const COLUMNS = {
  patterns: 'percent',
  'fault coverage %': 'points',
  'risky compared': 'none',
  'clock WSA': 'percent',
  seconds: 'ratio',
  'BCE %': 'percent',
  SDQL: 'percent',
} as const;
type Column = keyof typeof COLUMNS;

/** Tables 1 and 2 of the LCPA paper, in the order of COLUMNS: its baseline, and the changes that it reports. */
const PUBLISHED: Record<string, { baseline: number[]; change: number[] }> = {
  b17: { baseline: [1175, 70.1, 31, 167, 674, 67.2, 16.3], change: [4.7, 0.1, 0, -8.4, 982 / 674, 0.1, -0.9] },
  b20: { baseline: [1896, 92.9, 0, 420, 169, 59.2, 115.1], change: [8.3, 0, 0, -15, 271 / 169, 1.2, -0.1] },
  b22: { baseline: [2303, 93.7, 83, 644, 483, 63.8, 139.4], change: [12.6, 0, 0, -18.5, 379 / 483, 1.2, -1] },
  b18_opt: { baseline: [2428, 63.6, 172, 400, 5901, 64.8, 198.9], change: [4.2, 0, 0, -23.8, 7078 / 5901, 0.5, -0.1] },
};

const rounded = (value: number) => value.toLocaleString('en-US', { maximumFractionDigits: 3 });
const signed = (value: number, digits: number) => `${value < 0 ? '' : '+'}${value.toFixed(digits)}`;
const CHANGES = {
  percent: { of: (off: number, on: number) => 100 * (on / off - 1), text: (change: number) => `${signed(change, 1)}%` },
  points: { of: (off: number, on: number) => on - off, text: (change: number) => signed(change, 3) },
  ratio: { of: (off: number, on: number) => on / off, text: (change: number) => `× ${change.toFixed(2)}` },
  none: { of: (_: number, on: number) => on, text: (left: number) => `${rounded(left)} left` },
};
const columns = Object.entries(COLUMNS).map(([name, kind]) => ({ name: name as Column, ...CHANGES[kind] }));

/** The thresholds of the recorded table. */
const [LONG, ALPHA] = ['0.4', '0.3'];

function compare(circuit: string, { data, scratch, effort, long = LONG, alpha = ALPHA }: Context) {
  const folder = (...parts: string[]) => path.join(scratch, circuit, ...parts);
  const generateWith = (safety: string, limit: string) => {
    const args = ['--netlist', path.join(data, 'itc99', `${circuit}.bench.gz`), '--effort', effort, '--long', long];
    const { summary, seconds } = runLaunchsafe(
      'generate',
      [...args, '--safety', safety, '--alpha', limit],
      folder(safety),
    );
    const { patterns, quality, unmaskedRiskyEndpoints, meanClockWsa } = finalFigures(summary);
    return {
      patterns,
      'fault coverage %': quality?.faultCoverage ?? NaN,
      'risky compared': unmaskedRiskyEndpoints,
      'clock WSA': meanClockWsa,
      seconds,
      'BCE %': quality?.bce ?? NaN,
      SDQL: quality?.sdql ?? NaN,
    };
  };
  // Under alpha 1 nothing is risky, so the baseline's quality counts every endpoint. Its patterns do not depend on alpha.
  const off = generateWith('off', '1');
  const files = { netlist: 'design.v', liberty: 'cells.lib', def: 'placement.def', patterns: 'patterns.stil' };
  const args = Object.entries(files).flatMap(([role, file]) => [`--${role}`, folder('off', file)]);
  const { summary } = runLaunchsafe('check', [...args, '--long', long, '--alpha', alpha], folder('check'));
  off['risky compared'] = finalFigures(summary).unmaskedRiskyEndpoints;
  const on = generateWith('on', alpha);
  return { circuit, off, on, change: columns.map(({ name, of }) => of(off[name], on[name])) };
}

export const generate: Benchmark = {
  title: "Generation for ITC'99 circuits: --safety off → on, beside the published LCPA flow",
  run(context) {
    const results = chosenCircuits(Object.keys(PUBLISHED), context).map((circuit) => compare(circuit, context));
    const ours = `--long ${context.long ?? LONG} --alpha ${context.alpha ?? ALPHA} --effort ${context.effort}`;
    const row = (circuit: string, run: string, change: number[], figures?: (name: Column, at: number) => string) => {
      const cell = (text: string, name: Column, at: number) => (figures ? `${figures(name, at)} (${text})` : text);
      const cells = columns.map(({ name, text }, at) => [name, cell(text(change[at]), name, at)]);
      return { circuit, run, ...Object.fromEntries(cells) };
    };
    const mean = (lists: number[][]) =>
      columns.map((_, at) => lists.reduce((sum, list) => sum + list[at], 0) / lists.length);
    const rows = results.flatMap(({ circuit, off, on, change }) => [
      row(circuit, ours, change, (name) => `${rounded(off[name])} → ${rounded(on[name])}`),
      row(circuit, 'published', PUBLISHED[circuit].change, (_, at) => rounded(PUBLISHED[circuit].baseline[at])),
    ]);
    rows.push(
      row('mean', ours, mean(results.map(({ change }) => change))),
      row('mean', 'published', mean(results.map(({ circuit }) => PUBLISHED[circuit].change))),
    );
    const problems = results.flatMap(({ circuit, off, on }) => [
      ...(on['risky compared'] > 0 ? [`${circuit}: the safe set compares risky endpoints`] : []),
      ...(off['risky compared'] === 0
        ? [`${circuit}: the baseline has no risky pattern; lower --long or --alpha`]
        : []),
    ]);
    return { rows, problems };
  },
};
