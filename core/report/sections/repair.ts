import type { RepairSummary } from '../../flow/summary.ts';
import { table } from '../blocks.ts';
import { pick, type SectionDefinition } from '../section.ts';

const LABELS = {
  calmed: 'Risky endpoints rescued by lowering the activity around the path',
  desensitized: 'Risky endpoints rescued by no longer sensitizing the long path',
  masked: 'Risky endpoints masked',
  unavoidable: 'Masks proven unavoidable for these detections; for the others the effort limit was reached',
  waived: 'Risky endpoints waived, and so compared',
  forced: 'Other endpoints masked by a reviewer',
  safeDesensitized: 'Safe endpoints whose long path is no longer sensitized',
  changedPatterns: 'Patterns changed',
  changedBits: 'Stimulus bits changed',
};
const FIELDS = Object.keys(LABELS) as (keyof typeof LABELS)[];

type Repair = Required<Omit<RepairSummary, 'releasedBits'>> & { waived: number; forced: number };

export const repair: SectionDefinition<Repair> = {
  title: 'What was changed',
  read({ run: { summary }, masks = [], review }) {
    if (!summary.repair) return null;
    const forced = masks.filter(({ cause }) => cause === 'forced').length;
    return pick(
      { unavoidable: 0, ...summary.repair, masked: masks.length - forced, waived: review.waivers.length, forced },
      FIELDS,
    );
  },
  redact: (data) => pick(data, FIELDS),
  present: (data) =>
    table('Changes', FIELDS, [
      ['Change', (field) => LABELS[field]],
      ['Count', (field) => data[field]],
    ]),
};
