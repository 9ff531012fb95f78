// The words for a run's verdict, for the window, the command line and the reports. It must not need Node.
import { counted } from '../diagnostics/diagnostic.ts';
import { finalFigures, type Summary } from '../flow/summary.ts';
import { TimingCode } from '../sim/waveform/codes.ts';
import { changesExport, type Review, type Waiver } from './review.ts';

export interface VerdictLabel {
  label: string;
  tone: 'safe' | 'caution' | 'risk';
}

export interface WordedVerdict extends VerdictLabel {
  /** One sentence. Like `detail` and `caveats`, it names no instance, net, file or person. */
  headline: string;
  detail: string;
  /** What the verdict rests on or costs, which must be seen with it. */
  caveats: string[];
  /** To be listed with the verdict; `describeWaiver` words one. */
  waivers: Waiver[];
}

type Standing = Pick<Review, 'overrides' | 'waivers' | 'audit'>;

const LABELS: Record<Summary['verdict'], VerdictLabel> = {
  safe: { label: 'Safe', tone: 'safe' },
  'nothing-long': { label: 'Nothing long', tone: 'caution' },
  risky: { label: 'Risky', tone: 'risk' },
};

const number = (value: number) => value.toLocaleString('en-US');
const areCompared = (count: number) => `${counted(count, 'risky endpoint')} ${count === 1 ? 'is' : 'are'} compared`;

/** A waived risky endpoint is compared, so a run with one is never called safe. */
export const labelVerdict = (verdict: Summary['verdict'], waivers: number): VerdictLabel =>
  waivers > 0 && verdict !== 'risky'
    ? { label: `Signed off with ${counted(waivers, 'waiver')}`, tone: 'caution' }
    : LABELS[verdict];

export const describeWaiver = ({ pattern, endpoint, by, reason }: Waiver) =>
  `Pattern ${pattern}, ${endpoint}: waived by ${by}: ${reason}`;

/** The risky endpoints that are compared with no waiver, as far as verified decisions have settled them. */
export const openRisks = (summary: Summary, review?: Pick<Review, 'audit'>): number =>
  review?.audit
    ? review.audit.figures.unmaskedRiskyEndpoints - review.audit.waivers.length
    : finalFigures(summary).unmaskedRiskyEndpoints;

/** Patterns generated with safety off stop being risky once each risky endpoint is masked or waived. */
export const standingVerdict = (summary: Summary, review?: Standing): Summary['verdict'] =>
  summary.verdict === 'risky' && summary.after && openRisks(summary, review) === 0 ? 'safe' : summary.verdict;

function sentences(summary: Summary, review?: Standing): [string, string] {
  const { before, repair, design, generation } = summary;
  const verdict = standingVerdict(summary, review);
  const final = finalFigures(summary);
  if (generation?.faults === 'stuck') {
    return [
      'Stuck-at patterns have no at-speed launch to judge.',
      `Generated ${counted(final.patterns, 'pattern')}, each with one slow capture. Every expected value was verified.`,
    ];
  }
  if (verdict === 'nothing-long') {
    const length = (value: number) => (design.delays !== 'unit' ? `${number(value)} ps` : counted(value, 'cell'));
    return [
      'No sensitized path is long, so nothing was judged.',
      `The longest sensitized path is ${length(final.longestSensitizedPath)}, and a path is long above ${length(design.longThreshold)}. This does not show that the patterns are safe: lower “long” to judge them.`,
    ];
  }
  const first = before ?? final;
  const found = `${counted(first.riskyEndpoints, 'risky endpoint')} in ${number(first.riskyPatterns)} of ${counted(first.patterns, 'pattern')}`;
  const generated = `Generated with safety ${generation?.safety}, leaving ${found}.`;
  if (verdict === 'risky') {
    return [
      `Not safe: ${areCompared((review?.audit?.figures ?? final).unmaskedRiskyEndpoints)}.`,
      generation
        ? `${generated} Generate with safety on, or mask or waive each of them.`
        : `The input has ${found}. A sign-off rescues or masks them.`,
    ];
  }
  if (!summary.after) return ['Safe: no risky endpoint is compared.', `The input has ${found}.`];
  const waived = review?.waivers.length ?? 0;
  const forced = review?.overrides.forced.length ?? 0;
  const detail = [
    generation ? generated : `The input had ${found}.`,
    ...(repair
      ? [`Rescued: ${number(repair.calmed + repair.desensitized)}.`, `Masked: ${number(repair.masked - waived)}.`]
      : []),
    ...(waived > 0 ? [`Waived: ${number(waived)}.`] : []),
    ...(forced > 0 ? [`Masks forced: ${number(forced)}.`] : []),
  ].join(' ');
  if (waived === 0) return ['The exported patterns are safe: no risky endpoint is compared.', detail];
  return [
    `${labelVerdict(verdict, waived).label}: ${areCompared(waived)}.`,
    `${detail} A waived endpoint may fail a good chip.`,
  ];
}

function caveats(summary: Summary, review?: Standing): string[] {
  const { design, kind } = summary;
  const undecided = finalFigures(summary).undecidedEndpoints;
  const unannotated = design.delays !== 'unit' ? design.unannotatedArcs : 0;
  const lost = review?.audit?.lostFaults.length ?? summary.lostFaults;
  return [
    design.placement === 'estimated' && 'Estimated placement',
    design.delays === 'unit' && 'Unit delays',
    design.delays === 'liberty' && 'Delays from Liberty tables',
    summary.notices.some(({ code }) => code === TimingCode.modelOnly) && 'Droop model, not calibrated to silicon',
    unannotated > 0 && `${counted(unannotated, 'arc')} without a delay`,
    undecided > 0 && `${counted(undecided, 'undecided endpoint')}, called risky`,
    lost > 0 && `${counted(lost, 'fault')} lost${kind === 'check' ? ' if only masked' : ''}`,
    review !== undefined && !review.audit && changesExport(review.overrides) && 'Decisions not yet verified',
  ].filter((caveat) => caveat !== false);
}

/** Leave `review` out only for a run that is not in a project. */
export function wordVerdict(summary: Summary, review?: Standing): WordedVerdict {
  const waivers = review?.waivers ?? [];
  const [headline, detail] = sentences(summary, review);
  const label = labelVerdict(standingVerdict(summary, review), waivers.length);
  return { ...label, headline, detail, caveats: caveats(summary, review), waivers };
}
