import {
  finalFigures,
  QUALITY_ROWS,
  type StoredFile,
  type StoredRun,
  TOP_UP_ROWS,
} from '../../../core/service/api/index.ts';
import { KIND_NAMES, number, ROLE_NAMES } from '../../format.ts';
import { generationFacts, settingFacts } from '../overview/facts.ts';

export interface Line {
  name: string;
  values: string[];
  /** Empty when both runs agree. */
  change: string;
}

const INPUT_ROLES = ['netlist', 'liberty', 'patterns', 'protocol', 'sdf', 'def', 'sdc', 'lef', 'codec'] as const;

export const hashesOf = ({ files }: StoredRun, role: StoredFile['role']) =>
  files.flatMap((file) => (file.role === role ? [file.sha256] : [])).join(' ');

/** From the first run to the second, each as the engine left it. */
export function compareRuns(...runs: [StoredRun, StoredRun]): { title: string; lines: Line[] }[] {
  const finals = runs.map(({ summary }) => ({ ...finalFigures(summary), lost: summary.lostFaults }));
  const numbers = (name: string, values: (number | null | undefined)[], decimals = 0, unit = ''): Line => {
    const [from, to] = values.map((value) => value ?? undefined);
    const texts = [from, to].map((each) => (each === undefined ? '–' : number(each, decimals) + unit));
    const differ = from !== undefined && to !== undefined && from !== to;
    return {
      name,
      values: texts,
      change: differ ? `${to > from ? '+' : '−'}${number(Math.abs(to - from), decimals)}` : '',
    };
  };
  const figure = (name: string, value: (figures: (typeof finals)[number]) => number, decimals = 0, unit = '') =>
    numbers(name, finals.map(value), decimals, unit);
  const words = (name: string, values: string[], [from, to] = values): Line => ({
    name,
    values,
    change: from === to ? '' : 'differs',
  });
  const settings = runs.map(({ summary }) => [
    ...settingFacts(summary),
    ...(summary.generation ? generationFacts(summary.generation) : []),
  ]);
  const hashes = (role: StoredFile['role']) => runs.map((run) => hashesOf(run, role));
  const shortened = (all: string) => all.replace(/(\w{8})\w+/g, '$1') || 'none';
  return [
    {
      title: 'Figures, without review decisions',
      lines: [
        figure('Risky and compared', (each) => each.unmaskedRiskyEndpoints),
        figure('Risky endpoints', (each) => each.riskyEndpoints),
        figure('Risky patterns', (each) => each.riskyPatterns),
        figure('Long endpoints', (each) => each.longEndpoints),
        figure('Patterns', (each) => each.patterns),
        figure(
          'Safe fault coverage',
          (each) => (100 * each.safelyDetectedFaults) / Math.max(1, each.totalFaults),
          2,
          '%',
        ),
        figure('Faults lost', (each) => each.lost),
        figure('Mean WSA', (each) => each.meanWsa, 1),
        figure('Peak WSA', (each) => each.peakWsa),
        figure('Mean clock WSA', (each) => each.meanClockWsa, 2),
      ],
    },
    ...(finals.some(({ quality }) => quality)
      ? [
          {
            title: 'Test quality',
            lines: QUALITY_ROWS.map(({ label, value, digits, unit }) =>
              numbers(
                label,
                finals.map(({ quality }) => quality && value(quality)),
                digits,
                unit,
              ),
            ),
          },
        ]
      : []),
    ...(runs.some(({ summary }) => summary.topUp)
      ? [
          {
            title: 'Top-up',
            lines: TOP_UP_ROWS.map(([field, label]) =>
              numbers(
                label,
                runs.map(({ summary }) => summary.topUp?.[field]),
              ),
            ),
          },
        ]
      : []),
    {
      title: 'Settings',
      lines: [
        words(
          'Kind',
          runs.map(({ summary }) => KIND_NAMES[summary.kind]),
        ),
        ...[...new Set(settings.flat().map(([name]) => name))].map((name) =>
          words(
            name,
            settings.map((facts) => facts.find(([each]) => each === name)?.[1] ?? '–'),
          ),
        ),
      ],
    },
    {
      title: 'Inputs, by SHA-256',
      lines: INPUT_ROLES.map((role) => words(ROLE_NAMES[role], hashes(role).map(shortened), hashes(role))),
    },
  ];
}
