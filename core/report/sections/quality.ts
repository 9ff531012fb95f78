import type { Quality, TopUpSummary } from '../../flow/summary.ts';
import { QUALITY_ROWS, type QualityRow, TOP_UP_ROWS } from '../../project/index.ts';
import type { FaultKind } from '../../sim/fault-simulator.ts';
import { type ColumnOf, decimal, paragraph, percent, table } from '../blocks.ts';
import { pick, type SectionDefinition } from '../section.ts';
import { listStages, mapStages, type Staged } from '../stages.ts';

const FAULTS: Record<FaultKind, string> = { transition: 'transition', stuck: 'stuck-at' };

const allowed = (staged: Partial<Staged<Quality>>) =>
  mapStages(staged, (each) => ({
    classes: pick(each.classes, ['DT', 'UD', 'AU', 'ND']),
    ...pick(each, ['faultCoverage', 'testCoverage', 'bce', 'sdql']),
  }));

function cell({ value, digits, unit }: QualityRow, of: Quality) {
  const found = value(of);
  return found !== null && unit === '%' ? percent(found / 100) : decimal(found, digits);
}

export const quality: SectionDefinition<Staged<Quality> & { faults: FaultKind }> = {
  title: 'Test quality',
  read: ({ run, before, after }) =>
    after?.quality
      ? {
          faults: run.summary.generation?.faults ?? 'transition',
          ...allowed({ before: before?.quality, after: after.quality }),
        }
      : null,
  redact: (data) => ({ faults: data.faults, ...allowed(data) }),
  present: (data) => [
    paragraph(
      `Over all ${FAULTS[data.faults]} faults, uncollapsed; faults.txt gives the class of each. A fault is UD or AU only ` +
        'with a proof. BCE estimates how many bridges are caught, and SDQL how many small delay defects escape.',
      'note',
    ),
    ...table('Quality', QUALITY_ROWS, [
      ['Measure', ({ label }) => label],
      ...listStages(data).map(({ name, value }): ColumnOf<QualityRow> => [name, (row) => cell(row, value)]),
    ]),
  ],
};

const TOP_UP_FIELDS = TOP_UP_ROWS.map(([field]) => field);

export const topUp: SectionDefinition<TopUpSummary> = {
  title: 'Top-up',
  read: ({ run: { summary } }) => (summary.topUp ? pick(summary.topUp, TOP_UP_FIELDS) : null),
  redact: (data) => pick(data, TOP_UP_FIELDS),
  present: (data) =>
    table('Top-up', TOP_UP_ROWS, [
      ['Outcome', ([, label]) => label],
      ['Count', ([field]) => data[field]],
    ]),
};
