// The words for test quality and top-up, for the window and the reports. It must not need Node.
import type { Quality, TopUpSummary } from '../flow/summary.ts';

export interface QualityRow {
  label: string;
  value(quality: Quality): number | null;
  digits: number;
  unit: '' | '%';
}

const faults = (code: keyof Quality['classes'], meaning: string): QualityRow => ({
  label: `${code}: ${meaning}`,
  value: ({ classes }) => classes[code],
  digits: 0,
  unit: '',
});

export const QUALITY_ROWS: QualityRow[] = [
  faults('DT', 'detected at a safe endpoint'),
  faults('UD', 'proven undetectable'),
  faults('AU', 'proven untestable under this protocol'),
  faults('ND', 'not detected'),
  { label: 'Fault coverage = DT / all', value: (quality) => quality.faultCoverage, digits: 2, unit: '%' },
  { label: 'Test coverage = DT / (all − UD)', value: (quality) => quality.testCoverage, digits: 2, unit: '%' },
  { label: 'Bridging coverage estimate (BCE)', value: ({ bce }) => bce, digits: 2, unit: '%' },
  { label: 'SDQL in ppm, lower is better', value: ({ sdql }) => sdql, digits: 3, unit: '' },
];

export const TOP_UP_ROWS: [field: Exclude<keyof TopUpSummary, 'duplicated'>, label: string][] = [
  ['lostToMasks', 'Faults that the masks cost'],
  ['fitted', 'Won back in existing patterns'],
  ['inAddedPatterns', 'Won back in added patterns'],
  ['addedPatterns', 'Patterns added'],
];
