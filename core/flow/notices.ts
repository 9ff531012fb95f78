import { counted, grouped, type Diagnostic, warning } from '../diagnostics/diagnostic.ts';
import { PatternCode } from '../patterns/codes.ts';
import { countUnspecified } from '../patterns/stimuli.ts';
import { needsLongPaths } from '../safety/metrics/parameters.ts';
import { indicesOf } from './evaluate.ts';
import type { Loaded } from './load.ts';
import type { DesignSummary, Figures, Summary } from './summary.ts';

export const lengthText = (length: number, { delays }: Pick<DesignSummary, 'delays'>) =>
  delays !== 'unit' ? `${grouped(length)} ps` : counted(length, 'cell');

/** What limits the worth of a verdict. `final` is the set that the verdict is about. */
export function verdictNotices(
  { test, model }: Loaded,
  design: DesignSummary,
  before: Figures,
  final: Figures,
  kind: Summary['kind'],
): Diagnostic[] {
  const notices: Diagnostic[] = [];
  const at = { file: test.protocol.file };
  if (before.unverifiableBits) {
    const message = `${counted(before.unverifiableBits, 'expected value')} cannot be verified: simulation leaves them unknown`;
    notices.push(warning(PatternCode.unverifiable, message, 'Use signoff, whose export does not compare them.', at));
  }
  if (final.contendingPatterns) {
    const message = `in ${counted(final.contendingPatterns, 'pattern')}, two drivers of a three-state net fight`;
    notices.push(warning(PatternCode.contention, message, 'Hold or decode their enables in test mode.', at));
  }
  if (model.faultKind === 'stuck') return notices;
  if (design.atSpeedPatterns === 0) {
    const message = 'no pattern has two capture cycles, so there is no launch to judge';
    const remedy =
      "Give the transition-fault patterns. If the load's last shift launches, add --launch shift; if a controller on the chip makes the pulses, --internal-clock.";
    notices.push(warning(PatternCode.noAtSpeedPattern, message, remedy, at));
  } else if (before.longEndpoints === 0 && needsLongPaths(model.limits.metric)) {
    const share = Math.floor((1000 * before.longestSensitizedPath) / Math.max(1, design.longestPath)) / 1000;
    const message =
      `no sensitized path is long, so none was judged: the longest is ${lengthText(before.longestSensitizedPath, design)}, ` +
      `and long means over ${lengthText(design.longThreshold, design)}`;
    notices.push(warning(PatternCode.nothingLong, message, `Lower --long to under ${share} to judge it.`));
  }
  const unspecified = kind === 'check' ? countUnspecified(test.patterns) : 0;
  if (unspecified > 0) {
    const message = `the file has ${counted(unspecified, 'N bit')}, and the verdict holds only for this run's fill of them`;
    notices.push(
      warning(PatternCode.unspecifiedBits, message, 'Use signoff, whose export leaves no bit to the tester.', at),
    );
  }
  const deep = indicesOf(test.patterns).filter((index) => test.patterns.shape(index).cycles > 2).length;
  if (deep > 0 && !model.allCycles) {
    const message = `in ${counted(deep, 'pattern')} with more than two capture cycles, only the last two are judged`;
    notices.push(
      warning(
        PatternCode.manyCycles,
        message,
        'If the earlier cycles run at speed too, judge them with --all-cycles.',
        at,
      ),
    );
  }
  if (final.undecidedEndpoints > 0) {
    const message = `the path search was cut off at ${counted(final.undecidedEndpoints, 'endpoint')}, counted as risky`;
    notices.push(warning(PatternCode.undecided, message, 'A higher --long leaves fewer paths to search.'));
  }
  return notices;
}
