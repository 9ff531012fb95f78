import { hash } from 'node:crypto';
import { readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { finalFigures } from '../../../core/flow/summary.ts';
import { type Benchmark, showEarly } from '../benchmark.ts';
import { type ChipName, chosenChips } from '../large/files.ts';
import { inputArguments, runLaunchsafe } from '../programs.ts';

const SETTINGS = ['--effort', 'fast', '--long', '0.4', '--alpha', '0.5'];

interface Run {
  chip: ChipName;
  patterns: number;
  jobs: number;
}

/** Each run comes after those that it is compared with. */
const RUNS: Run[] = [
  { chip: '100k', patterns: 1000, jobs: 1 },
  { chip: '100k', patterns: 1000, jobs: 2 },
  { chip: '100k', patterns: 10_000, jobs: 1 },
  { chip: '100k', patterns: 10_000, jobs: 2 },
  { chip: '250k', patterns: 1000, jobs: 1 },
  { chip: '250k', patterns: 1000, jobs: 2 },
  { chip: '1M', patterns: 1000, jobs: 1 },
  { chip: '1M', patterns: 1000, jobs: 2 },
  { chip: '1M', patterns: 10_000, jobs: 2 },
];

const nameOf = ({ chip, patterns, jobs }: Run) => `${chip}-${patterns}-${jobs}`;

export const scale: Benchmark = {
  title: 'Sign-off of large designs',
  run(context) {
    const done = new Map<string, { seconds: number; exported: string }>();
    const problems: string[] = [];
    const rows = chosenChips(context).flatMap(({ name, files }) =>
      RUNS.filter(({ chip, patterns }) => chip === name && patterns <= context.mostPatterns).map((run) => {
        const out = path.join(context.scratch, nameOf(run));
        const args = [...inputArguments(files(run.patterns)), ...SETTINGS, '--jobs', String(run.jobs)];
        const { summary, seconds, peakBytes } = runLaunchsafe('signoff', args, out);
        const exported = hash('sha256', readFileSync(path.join(out, 'patterns.stil')));
        rmSync(out, { recursive: true });
        const earlier = (change: Partial<Run>) => done.get(nameOf({ ...run, ...change }));
        const [alone, smaller] = [earlier({ jobs: 1 }), name === '1M' ? earlier({ chip: '100k' }) : undefined];
        const shorter = earlier({ patterns: run.patterns / 10 });
        done.set(nameOf(run), { seconds, exported });
        if (alone && alone.exported !== exported) problems.push(`${nameOf(run)}: the export depends on --jobs`);
        const [before, after] = [summary.before, finalFigures(summary)];
        if (after.unmaskedRiskyEndpoints > 0) problems.push(`${nameOf(run)}: the export compares risky endpoints`);
        return showEarly({
          cells: summary.design.cells,
          patterns: run.patterns,
          jobs: run.jobs,
          seconds: seconds.toFixed(1),
          'peak memory (MB)': Math.round(peakBytes / 1e6),
          risky: `${before?.riskyEndpoints} → ${after.riskyEndpoints}`,
          'lost faults': summary.lostFaults,
          "times one job's speed": alone ? (alone.seconds / seconds).toFixed(2) : '',
          'cost of 10 × cells': smaller ? (seconds / smaller.seconds).toFixed(1) : '',
          'cost of 10 × patterns': shorter ? (seconds / shorter.seconds).toFixed(1) : '',
        });
      }),
    );
    return { rows, problems };
  },
};
