import { hash } from 'node:crypto';
import { readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { finalFigures } from '../../../core/flow/summary.ts';
import { type Benchmark, showEarly } from '../benchmark.ts';
import { type ChipName, chosenChips } from '../large/files.ts';
import { inputArguments, median, runLaunchsafe } from '../programs.ts';

const SETTINGS = ['--effort', 'fast', '--long', '0.4', '--alpha', '0.5'];

interface Run {
  chip: ChipName;
  patterns: number;
  jobs: number;
}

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

/** A slow spell of the machine can cover a whole run, so all but the longest take three turns. */
function inTurns(runs: Run[]): Run[] {
  const { short = [], long = [] } = Object.groupBy(runs, ({ chip, patterns }) =>
    chip === '1M' && patterns > 1000 ? 'long' : 'short',
  );
  return [...short, ...short, ...long, ...short];
}

function signOff(run: Run, files: Parameters<typeof inputArguments>[0], scratch: string) {
  const out = path.join(scratch, nameOf(run));
  const result = runLaunchsafe('signoff', [...inputArguments(files), ...SETTINGS, '--jobs', String(run.jobs)], out);
  const exported = hash('sha256', readFileSync(path.join(out, 'patterns.stil')));
  rmSync(out, { recursive: true });
  showEarly({ run: nameOf(run), seconds: result.seconds.toFixed(1) });
  return { run, ...result, exported };
}

export const scale: Benchmark = {
  title: 'Sign-off of large designs',
  run(context) {
    const chips = new Map(chosenChips(context).map(({ name, files }) => [name, files]));
    const runs = RUNS.filter(({ chip, patterns }) => chips.has(chip) && patterns <= context.mostPatterns);
    const results = inTurns(runs).map((run) =>
      signOff(run, chips.get(run.chip)?.(run.patterns) ?? {}, context.scratch),
    );
    const resultsOf = (run: Run) => results.filter((result) => nameOf(result.run) === nameOf(run));
    const problems: string[] = [];
    const rows = runs.map((run) => {
      const own = resultsOf(run);
      const { summary, seconds, exported } = median(own);
      const ratioTo = (change: Partial<Run>, format: (ratio: number) => string) => {
        const others = resultsOf({ ...run, ...change });
        return others.length > 0 ? format(seconds / median(others).seconds) : '';
      };
      if ([...own, ...resultsOf({ ...run, jobs: 1 })].some((other) => other.exported !== exported))
        problems.push(`${nameOf(run)}: the export differs from run to run, or with --jobs`);
      const [before, after] = [summary.before, finalFigures(summary)];
      if (after.unmaskedRiskyEndpoints > 0) problems.push(`${nameOf(run)}: the export compares risky endpoints`);
      const times = own.map((each) => each.seconds);
      const cost = (ratio: number) => ratio.toFixed(1);
      return {
        cells: summary.design.cells,
        patterns: run.patterns,
        jobs: run.jobs,
        seconds: seconds.toFixed(1),
        range: own.length > 1 ? `${Math.min(...times).toFixed(0)}–${Math.max(...times).toFixed(0)}` : '',
        'peak memory (MB)': Math.round(Math.max(...own.map(({ peakBytes }) => peakBytes)) / 1e6),
        risky: `${before?.riskyEndpoints} → ${after.riskyEndpoints}`,
        'lost faults': summary.lostFaults,
        "times one job's speed": run.jobs > 1 ? ratioTo({ jobs: 1 }, (ratio) => (1 / ratio).toFixed(2)) : '',
        'cost of 10 × cells': run.chip === '1M' ? ratioTo({ chip: '100k' }, cost) : '',
        'cost of 10 × patterns': ratioTo({ patterns: run.patterns / 10 }, cost),
      };
    });
    return { rows, problems };
  },
};
