import path from 'node:path';
import type { Benchmark } from '../benchmark.ts';
import { type Cost, disagreements, runLaunchsafe, runReferee } from '../programs.ts';
import { REFERENCE_CASES, referenceCase } from '../reference.ts';

export const speed: Benchmark = {
  title: 'Whole processes on b14',
  run({ data, referee, refereeNode, scratch }) {
    const { args, patterns } = referenceCase(data, REFERENCE_CASES.b14);
    const all = [...args, '--patterns', patterns];
    const baseline = runReferee(referee, all);
    const check = runLaunchsafe('check', all, path.join(scratch, 'check'));
    const signoff = (effort: string) =>
      runLaunchsafe('signoff', [...all, '--effort', effort], path.join(scratch, effort));
    const other = refereeNode === undefined ? undefined : runReferee(referee, all, refereeNode);
    const row = (program: string, { seconds, peakBytes }: Cost) => ({
      program,
      seconds: seconds.toFixed(2),
      "times the referee's speed": (baseline.seconds / seconds).toFixed(2),
      ...(other && { 'times its speed on --referee-node': (other.seconds / seconds).toFixed(2) }),
      'peak memory (MB)': Math.round(peakBytes / 1e6),
    });
    return {
      rows: [
        row('referee', baseline),
        row('launchsafe check', check),
        row('launchsafe signoff --effort fast', signoff('fast')),
        row('launchsafe signoff', signoff('normal')),
      ],
      // b14 has no N bits, so the two random fills cannot differ.
      problems: disagreements(check.summary, baseline.judgement),
    };
  },
};
