import { spawnSync } from 'node:child_process';
import { expect } from 'vitest';
import { shared } from '../support/files.js';
import { LIMITS } from './runs.js';

const pairOf = ({ pattern, endpoint }) => `${pattern} ${endpoint}`;

/** The risky endpoints of a run of `generate --expanded`, and those that the referee finds in its expanded patterns. */
export function withReferee({ files, at, paths, summary }) {
  const { regionCells, ...limits } = LIMITS;
  const { metric } = summary.settings;
  const options = { ...files, patterns: at('expanded.stil'), ...limits, metric, 'region-cells': regionCells };
  const args = Object.entries(options).flatMap(([name, value]) => [`--${name}`, String(value)]);
  const { stdout, stderr } = spawnSync(process.execPath, [shared('referee/referee.mjs'), ...args, '--list']);
  expect(String(stderr)).toBe('');
  const report = JSON.parse(stdout);
  expect(report).toMatchObject({ mismatches: 0, unmaskedRiskyEndpoints: 0 });
  const found = report.risky.flatMap(({ pattern, endpoints }) => endpoints.map((endpoint) => ({ pattern, endpoint })));
  expect(found).not.toEqual([]);
  const own = paths.filter(({ stage, risky }) => stage === 'after' && risky);
  return { ours: new Set(own.map(pairOf)), theirs: new Set(found.map(pairOf)) };
}
