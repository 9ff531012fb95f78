import {
  compressionText,
  type Figures,
  finalFigures,
  type GenerateSettings,
  QUALITY_ROWS,
  type RepairSummary,
  TOP_UP_ROWS,
  type TopUpSummary,
  type Summary,
} from '../../../core/service/api/index.ts';
import { count, longText, number, pathLength, percent } from '../../format.ts';
import { GENERATION_FIELDS } from '../setup/tables.ts';

export type Fact = [name: string, ...values: string[]];

/** Those of the input's and the export's figures that the run has. */
export const bothStages = ({ before, after }: Summary): Figures[] =>
  [before, after].filter((each) => each !== undefined);

export function figureRows(summary: Summary): Fact[] {
  const { design } = summary;
  const row = (name: string, text: (figures: Figures) => string): Fact => [name, ...bothStages(summary).map(text)];
  return [
    row('Risky endpoints compared', (figures) => number(figures.unmaskedRiskyEndpoints)),
    row('Risky endpoints', (figures) => number(figures.riskyEndpoints)),
    row('Risky patterns', (figures) => `${number(figures.riskyPatterns)} of ${number(figures.patterns)}`),
    row('Long endpoints', (figures) => number(figures.longEndpoints)),
    row('Longest sensitized path', (figures) => pathLength(figures.longestSensitizedPath, design)),
    row('Faults safely detected', (figures) => number(figures.safelyDetectedFaults)),
    row('Safe fault coverage', (figures) => percent(figures.safelyDetectedFaults, figures.totalFaults)),
    row('Mean WSA', (figures) => number(figures.meanWsa, 1)),
    row('Peak WSA', (figures) => number(figures.peakWsa)),
    row('Mean clock WSA', (figures) => number(figures.meanClockWsa, 2)),
  ];
}

export const qualityFacts = (summary: Summary): Fact[] =>
  QUALITY_ROWS.map(({ label, value, digits, unit }) => [
    label,
    ...bothStages(summary).map(({ quality }) => {
      const found = quality ? value(quality) : null;
      return found === null ? '–' : number(found, digits) + unit;
    }),
  ]);

export const topUpFacts = (topUp: TopUpSummary, { lostFaults }: Summary): Fact[] => [
  ...TOP_UP_ROWS.map(([field, label]): Fact => [label, number(topUp[field])]),
  ['Still lost', number(lostFaults)],
];

export const generationFacts = (generation: GenerateSettings): Fact[] =>
  Object.entries(GENERATION_FIELDS).map(([key, { title }]) => {
    const value = generation[key as keyof GenerateSettings];
    if (typeof value === 'boolean') return [title, value ? 'yes' : 'no'];
    return [title, [value].flat().join(' ') || 'not given'];
  });

export const repairFacts = (summary: Summary, repair: RepairSummary): Fact[] => [
  ['Rescued by lowering the activity', number(repair.calmed)],
  ['Rescued by no longer sensitizing the path', number(repair.desensitized)],
  ['Masked', number(repair.masked)],
  ...(summary.before ? changeFacts(summary, repair) : []),
];

const changeFacts = (summary: Summary, repair: RepairSummary): Fact[] => [
  ['Safe long endpoints no longer sensitized', number(repair.safeDesensitized)],
  ['Faults lost', `${number(summary.lostFaults)} of ${number(summary.originalDetectedFaults)}`],
  ['Patterns changed', number(repair.changedPatterns)],
  ['Bits changed', number(repair.changedBits)],
  ['Bits released', number(repair.releasedBits)],
];

export const designFacts = ({ design, before, after }: Summary): Fact[] => [
  ['Name', design.name],
  ['Size', `${count(design.cells, 'cell')}, ${count(design.flipFlops, 'flip-flop')}`],
  ['Scan chains', number(design.chains.length)],
  ...(design.compression ? [['Compression', compressionText(design.compression)] satisfies Fact] : []),
  ['Clocks', design.clocks.join(', ')],
  ...(design.features ?? []).map(({ kind, count: many, examples }): Fact => [count(many, kind), examples]),
  ['At-speed patterns', `${number(design.atSpeedPatterns)} of ${number(finalFigures({ before, after }).patterns)}`],
  ['Placement', design.placement === 'def' ? 'from DEF' : 'estimated'],
  ['Delays', { sdf: 'from SDF', liberty: 'from Liberty tables', unit: 'unit' }[design.delays]],
  ['Longest structural path', pathLength(design.longestPath, design)],
];

export const settingFacts = ({ settings, design, generation }: Summary): Fact[] => [
  ['Alpha', String(settings.alpha)],
  ['Long', longText(settings)],
  ['Long above', pathLength(design.longThreshold, design)],
  ['Regions', settings.regions ?? 'tile'],
  ['Region cells', number(settings.regionCells)],
  ['Metric', settings.metric],
  ['Seed', String(settings.seed)],
  ['Effort', settings.effort],
  ['Period', settings.period === undefined ? 'not given' : `${number(settings.period)} ps`],
  ...(generation
    ? []
    : ([
        ['Fill', settings.fill],
        ['Top-up', settings.topUp ? 'yes' : 'no'],
        ['Keep X', settings.keepX ? 'yes' : 'no'],
      ] satisfies Fact[])),
];
