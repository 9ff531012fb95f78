// Runs Launchsafe and the referee as whole processes.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { type Figures, finalFigures, type Summary } from '../../core/flow/summary.ts';
import { packageRoot } from '../../core/platform/paths.ts';

export interface Cost {
  seconds: number;
  peakBytes: number;
}

const COUNTS = [
  'patterns',
  'mismatches',
  'comparedBits',
  'longEndpoints',
  'riskyEndpoints',
  'riskyPatterns',
  'unmaskedRiskyEndpoints',
  'peakWsa',
  'safelyDetectedFaults',
] as const;
const MEANS = ['meanWsa', 'meanClockWsa'] as const;

/** `lostFaults` and `originalDetectedFaults` come only with `--original`. */
export type Judgement = Pick<Figures, (typeof COUNTS | typeof MEANS)[number]> & {
  safe: boolean;
  lostFaults?: number;
  originalDetectedFaults?: number;
};

const REPORT_PEAK = new URL('report-peak.js', import.meta.url).href;

/** Status 1 is a verdict, and any other but 0 a failure. */
function runNode(script: string, args: string[], node = process.execPath): Cost & { stdout: string } {
  const start = performance.now();
  const { error, status, signal, stdout, stderr, output } = spawnSync(
    node,
    ['--import', REPORT_PEAK, script, ...args],
    { encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe', 'pipe'], maxBuffer: Infinity },
  );
  const seconds = (performance.now() - start) / 1000;
  if (error) throw error;
  // A crash also ends with status 1, but prints no result.
  if ((status !== 0 && status !== 1) || stdout === '') {
    throw new Error(`${script} ended with ${signal ?? `status ${status}`}:\n${stderr}`);
  }
  return { seconds, peakBytes: Number(output[3]), stdout };
}

const LAUNCHER = path.join(packageRoot, 'bin', 'launchsafe.js');

/** The launcher rebuilds a stale dist/, which must not happen inside a timed run. */
export function buildLaunchsafe(): void {
  runNode(LAUNCHER, ['--help']);
}

/** The options that name some input files. */
export const inputArguments = (files: Record<string, string | string[]>) =>
  Object.entries(files).flatMap(([role, paths]) => [paths].flat().flatMap((file) => [`--${role}`, file]));

export function runLaunchsafe(
  kind: Summary['kind'] | 'compare',
  args: string[],
  out: string,
): Cost & { summary: Summary } {
  const cost = runNode(LAUNCHER, [kind, ...args, '--quiet', '--out', out]);
  return { ...cost, summary: JSON.parse(readFileSync(path.join(out, 'summary.json'), 'utf8')) };
}

export function runReferee(script: string, args: string[], node?: string): Cost & { judgement: Judgement } {
  const { stdout, ...cost } = runNode(script, args, node);
  return { ...cost, judgement: JSON.parse(stdout) };
}

/** Where a summary's last figures differ from the referee's. A mean that ends in a half may be rounded either way. */
export function disagreements(summary: Summary, judgement: Judgement): string[] {
  const ours = { ...finalFigures(summary), lostFaults: summary.lostFaults };
  const hundredths = (mean: number) => Math.round(100 * mean);
  return [
    ...COUNTS.filter((name) => ours[name] !== judgement[name]),
    ...MEANS.filter((name) => !(Math.abs(hundredths(ours[name]) - hundredths(judgement[name])) <= 1)),
    ...(summary.kind === 'signoff' && ours.lostFaults !== judgement.lostFaults ? (['lostFaults'] as const) : []),
  ].map((name) => `${name} is ${ours[name]} in summary.json, but ${judgement[name]} for the referee`);
}
