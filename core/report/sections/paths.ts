import type { PathResult } from '../../flow/result.ts';
import { MASK_LABELS } from '../../project/wording.ts';
import { endpointKey } from '../audit.ts';
import { type ColumnOf, decimal, paragraph, table } from '../blocks.ts';
import { type Place, PLACE_COLUMNS, placeReader, redactPlace } from '../place.ts';
import { pick, type SectionDefinition } from '../section.ts';
import { firstStage } from '../stages.ts';
import { lengthUnit } from './design.ts';

const UNNAMED = [
  'stage',
  'length',
  'impactWsa',
  'clockWsa',
  'capacity',
  'load',
  'slack',
  'stretch',
  'undecided',
  'exception',
  'mask',
] as const;
const CAP = 12;

/** What finally became of the endpoint. 'compared' and 'uncompared' are for a check, which changes nothing. */
type Outcome = NonNullable<PathResult['outcome']> | 'waived' | 'compared' | 'uncompared';

interface Path extends Place, Pick<PathResult, (typeof UNNAMED)[number]> {
  startpoint: string | null;
  outcome: Outcome;
}

function outcome(path: PathResult, exported: boolean, waived: boolean): Outcome {
  if (!exported) return path.compared ? 'compared' : 'uncompared';
  return waived ? 'waived' : (path.outcome ?? 'masked');
}

const DROOP: ColumnOf<Path>[] = [
  ['Model slack (ps)', (path) => path.slack ?? null],
  ['Stretch (ps)', (path) => path.stretch ?? null],
];

const columns = (unit: string, rows: Path[]): ColumnOf<Path>[] => [
  ...PLACE_COLUMNS,
  [`Length (${unit})`, (path) => path.length],
  ['Load', (path) => decimal(path.load, 3)],
  ...(rows.some(({ slack }) => slack !== undefined) ? DROOP : []),
  [
    'Outcome',
    (path) =>
      path.outcome +
      (path.mask && path.outcome === 'masked' ? ` (${MASK_LABELS[path.mask]})` : '') +
      (path.undecided ? ' (search cut off)' : '') +
      (path.exception ? ' (timing exception)' : ''),
  ],
];

const DETAILS: ColumnOf<Path>[] = [
  ['Stage', (path) => path.stage],
  ['Startpoint', (path) => path.startpoint, 'code'],
  ['Impact WSA', (path) => path.impactWsa],
  ['Clock WSA', (path) => path.clockWsa],
  ['Capacity', (path) => path.capacity],
];

export const paths: SectionDefinition<{ lengthUnit: string; rows: Path[] }> = {
  title: 'Risky paths',
  read({ run: { summary }, riskyPaths, after, review }) {
    const place = placeReader(summary.design);
    const waived = new Set(review.waivers.map(endpointKey));
    const rows = riskyPaths.map((path) => ({
      ...place(path),
      ...pick(path, ['startpoint', ...UNNAMED]),
      outcome: outcome(path, after !== undefined, waived.has(endpointKey(path))),
    }));
    return { lengthUnit: lengthUnit(summary.design), rows };
  },
  redact: (data) => ({
    lengthUnit: data.lengthUnit,
    rows: data.rows.map((path) => ({ ...redactPlace(path), startpoint: null, ...pick(path, [...UNNAMED, 'outcome']) })),
  }),
  present({ lengthUnit, rows }) {
    if (rows.length === 0) return [];
    const worst = firstStage(rows);
    const rescued = rows.some(({ outcome }) => outcome === 'calmed' || outcome === 'desensitized');
    const intro = `The worst path into each risky endpoint of the ${worst[0].stage === 'before' ? 'input' : 'export'}, highest load first.`;
    const key = ' “Calmed” was rescued by lower activity, and “desensitized” by no longer exercising the path.';
    return [
      paragraph(rescued ? intro + key : intro),
      ...table('Risky paths', worst, columns(lengthUnit, rows), CAP),
      ...table('Path details', rows, [...columns(lengthUnit, rows), ...DETAILS], 0),
    ];
  },
};
