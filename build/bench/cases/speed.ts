import path from 'node:path';
import type { Benchmark } from '../benchmark.ts';
import { type Cost, disagreements, runLaunchsafe, runReferee } from '../programs.ts';
import { REFERENCE_CASES, referenceCase } from '../reference.ts';

/** The programs take turns, so that a slow spell of the machine does not fall on one of them. */
const ROUNDS = 3;

const median = (costs: Cost[]) => costs.toSorted((a, b) => a.seconds - b.seconds)[costs.length >> 1];

export const speed: Benchmark = {
  title: 'Whole processes on b14',
  run({ data, referee, refereeNode, scratch }) {
    const { args, patterns } = referenceCase(data, REFERENCE_CASES.b14);
    const all = [...args, '--patterns', patterns];
    const signoff = (effort: string) =>
      runLaunchsafe('signoff', [...all, '--effort', effort], path.join(scratch, effort));
    const rounds = Array.from({ length: ROUNDS }, () => ({
      other: refereeNode === undefined ? [] : [runReferee(referee, all, refereeNode)],
      referee: runReferee(referee, all),
      check: runLaunchsafe('check', all, path.join(scratch, 'check')),
      fast: signoff('fast'),
      normal: signoff('normal'),
    }));
    const others = rounds.flatMap(({ other }) => other);
    const row = (program: string, name: Exclude<keyof (typeof rounds)[number], 'other'>) => {
      const { seconds, peakBytes } = median(rounds.map((round) => round[name]));
      const timesSpeedOf = (costs: Cost[]) => (median(costs).seconds / seconds).toFixed(2);
      return {
        program,
        seconds: seconds.toFixed(2),
        "times the referee's speed": timesSpeedOf(rounds.map((round) => round.referee)),
        ...(others.length > 0 && { 'times its speed on --referee-node': timesSpeedOf(others) }),
        'peak memory (MB)': Math.round(peakBytes / 1e6),
      };
    };
    return {
      rows: [
        row('referee', 'referee'),
        row('launchsafe check', 'check'),
        row('launchsafe signoff --effort fast', 'fast'),
        row('launchsafe signoff', 'normal'),
      ],
      // b14 has no N bits, so the two random fills cannot differ.
      problems: disagreements(rounds[0].check.summary, rounds[0].referee.judgement),
    };
  },
};
