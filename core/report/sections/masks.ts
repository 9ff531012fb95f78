import { counted, listSome } from '../../diagnostics/diagnostic.ts';
import type { MaskEntry } from '../../flow/review/types.ts';
import { type ColumnOf, ordinal, paragraph, table } from '../blocks.ts';
import { chainLabel, type Place, PLACE_COLUMNS, placeReader, redactPlace } from '../place.ts';
import type { SectionDefinition } from '../section.ts';

/** `hidden` counts the cells in `hides`, and `byChain` says that there is a `chainMask`. Redaction keeps these two. */
export type Mask = Place &
  Pick<MaskEntry, 'cause' | 'channel' | 'shift' | 'chainMask' | 'hides'> & { hidden?: number; byChain?: true };

const CAUSES = { risky: 'risky', forced: 'forced by a reviewer' };
const MOST_PATTERNS_LISTED = 20;
const OUTPUTS_LAST = Number.MAX_SAFE_INTEGER;

const inChainOrder = (a: Mask, b: Mask) =>
  (a.chainNumber ?? OUTPUTS_LAST) - (b.chainNumber ?? OUTPUTS_LAST) ||
  (a.position ?? 0) - (b.position ?? 0) ||
  a.pattern - b.pattern;

const COLUMNS: ColumnOf<Mask>[] = [...PLACE_COLUMNS, ['Cause', ({ cause }) => CAUSES[cause]]];

const MOST_CELLS_LISTED = 8;

function maskedBy({ shift, byChain, chainMask }: Mask): string {
  if (byChain) return chainMask === undefined ? 'chain mask' : `chain mask ${chainMask}`;
  return shift === undefined ? 'X' : 'X on the bit';
}

function alsoHidden({ hides, hidden }: Mask): string | null {
  if (!hidden) return null;
  return counted(hidden, 'cell') + (hides ? `: ${listSome(hides.split(' '), MOST_CELLS_LISTED)}` : '');
}

const CHANNEL_COLUMNS: ColumnOf<Mask>[] = [
  ['Channel', ({ channel }) => channel ?? null, 'code'],
  ['Shift', ({ shift }) => ordinal(shift ?? null)],
];

const HIDING_COLUMNS: ColumnOf<Mask>[] = [
  ['Masked by', maskedBy],
  ['Also hidden', alsoHidden],
];

const THROUGH_COMPACTOR =
  'The tester sees a scan cell on a channel, in one shift of the unload, counted from 0. An X on that bit also hides the ' +
  'other cells that are XORed into it. A chain mask keeps the bit, and hides the rest of the cell’s chain instead.';

export const isCompacted = (data: Mask[]) => data.some(({ shift }) => shift !== undefined);

function throughCompactor({ channel, shift, chainMask, hides = '' }: MaskEntry) {
  if (shift === undefined) return {};
  const hidden = hides === '' ? 0 : hides.split(' ').length;
  return { channel, shift, hides, hidden, ...(chainMask !== undefined && { chainMask, byChain: true as const }) };
}

/** A row for each scan cell, and each value of `detail`. Output ports that have lost their names share one. */
function byEndpoint(name: string, data: Mask[], columns: ColumnOf<Mask>[], detail: (mask: Mask) => unknown) {
  const key = (mask: Mask) => [mask.chainNumber, mask.position, mask.endpoint, detail(mask)].join();
  const rows = Array.from(Map.groupBy(data, key).values(), (group) => ({
    ...group[0],
    patterns: group.map(({ pattern }) => String(pattern)),
  }));
  return table(name, rows, [...columns, ['In patterns', ({ patterns }) => listSome(patterns, MOST_PATTERNS_LISTED)]]);
}

function whatElseIsHidden(data: Mask[]) {
  const cell: ColumnOf<Mask> = [
    'Masked cell',
    (mask) => mask.endpoint ?? `${chainLabel(mask)}, position ${mask.position}`,
    'code',
  ];
  const cells = data.filter(({ shift }) => shift !== undefined);
  const how = (mask: Mask) => [maskedBy(mask), mask.hides ?? mask.hidden];
  return [
    paragraph(THROUGH_COMPACTOR),
    ...byEndpoint('What else the masks hide', cells, [cell, ...HIDING_COLUMNS], how),
  ];
}

export const masks: SectionDefinition<Mask[]> = {
  title: 'Masks',
  read({ run, masks }) {
    const place = placeReader(run.summary.design);
    return (
      masks?.map((mask) => ({ ...place(mask), cause: mask.cause, ...throughCompactor(mask) })).sort(inChainOrder) ??
      null
    );
  },
  redact: (data) =>
    data.map((mask) => ({
      ...redactPlace(mask),
      cause: mask.cause,
      ...(mask.shift !== undefined && { shift: mask.shift, hidden: mask.hidden }),
      ...(mask.byChain && { byChain: mask.byChain }),
    })),
  present: (data) => [
    paragraph(
      data.length === 0
        ? 'No endpoint is masked.'
        : `The export has ${counted(data.length, 'mask')}: each is one endpoint that is not compared in one pattern. ` +
            'Patterns count from 0, and positions from 0 at scan-in.',
    ),
    ...byEndpoint(
      'Masked endpoints',
      data,
      [...COLUMNS.slice(1), ...(isCompacted(data) ? CHANNEL_COLUMNS : [])],
      ({ cause }) => cause,
    ),
    ...(isCompacted(data) ? whatElseIsHidden(data) : []),
    ...table('Masks', data, [...COLUMNS, ...(isCompacted(data) ? [...CHANNEL_COLUMNS, ...HIDING_COLUMNS] : [])], 0),
  ],
};
