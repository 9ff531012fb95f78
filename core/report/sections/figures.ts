import type { Figures } from '../../flow/summary.ts';
import { type ColumnOf, decimal, paragraph, percent, table } from '../blocks.ts';
import type { Cell } from '../document.ts';
import { pick, type SectionDefinition } from '../section.ts';
import { listStages, mapStages, type Staged } from '../stages.ts';
import { lengthUnit } from './design.ts';

const FIELDS = [
  'patterns',
  'mismatches',
  'comparedBits',
  'longEndpoints',
  'riskyEndpoints',
  'riskyPatterns',
  'unmaskedRiskyEndpoints',
  'undecidedEndpoints',
  'longestSensitizedPath',
  'meanWsa',
  'peakWsa',
  'meanClockWsa',
  'safelyDetectedFaults',
  'totalFaults',
] as const;

type Reported = Pick<Figures, (typeof FIELDS)[number]>;
type Data = Staged<Reported> & { lengthUnit: ReturnType<typeof lengthUnit> };
type Row = [label: string, value: (figures: Reported) => Cell];

const rows = (unit: string): Row[] => [
  ['Risky endpoints that are compared', (figures) => figures.unmaskedRiskyEndpoints],
  ['Risky endpoints, compared or not', (figures) => figures.riskyEndpoints],
  ['Patterns with a risky endpoint', (figures) => figures.riskyPatterns],
  ['Patterns', (figures) => figures.patterns],
  ['Endpoints with a long sensitized path', (figures) => figures.longEndpoints],
  [`Longest sensitized path (${unit})`, (figures) => figures.longestSensitizedPath],
  ['Faults, uncollapsed', (figures) => figures.totalFaults],
  ['Faults detected at a safe endpoint', (figures) => figures.safelyDetectedFaults],
  ['Safe fault coverage', (figures) => percent(figures.safelyDetectedFaults / figures.totalFaults)],
  ['Mean switching activity (WSA) of the die', (figures) => decimal(figures.meanWsa, 1)],
  ['Peak WSA of the die', (figures) => figures.peakWsa],
  ['Mean WSA around the capture clock', (figures) => decimal(figures.meanClockWsa, 2)],
  ['Expected values that simulation contradicts', (figures) => figures.mismatches],
];

const allowed = (staged: Partial<Staged<Reported>>) => mapStages(staged, (figures) => pick(figures, FIELDS));

export const figures: SectionDefinition<Data> = {
  title: 'Figures',
  read: (source) => ({ lengthUnit: lengthUnit(source.run.summary.design), ...allowed(source) }),
  redact: (data) => ({ lengthUnit: data.lengthUnit, ...allowed(data) }),
  present(data) {
    const columns = listStages(data).map(({ name, value }): ColumnOf<Row> => [name, ([, read]) => read(value)]);
    const meanings = [
      data.before && '“Before” is the input patterns.',
      data.after && '“After” is the exported file, read back and judged again.',
      'An endpoint counts once for each pattern.',
    ];
    return [
      paragraph(meanings.filter(Boolean).join(' '), 'note'),
      ...table('Figures', rows(data.lengthUnit), [['Figure', ([label]) => label], ...columns]),
    ];
  },
};
