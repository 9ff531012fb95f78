import { countCompared } from '../patterns/stimuli.ts';
import { riskyEndpoints } from '../safety/judge-block.ts';
import { atSpeedIndices, type Evaluation, type Judged, indicesOf, isCompared } from './evaluate.ts';
import type { Loaded } from './load.ts';
import type { PatternFigures } from './result.ts';
import type { Figures } from './summary.ts';

export const sumOf = <Item>(items: Iterable<Item>, value: (item: Item) => number) =>
  Iterator.from(items).reduce((sum, item) => sum + value(item), 0);

const highest = <Item>(items: Item[], value: (item: Item) => number, floor = 0) =>
  items.reduce((most, item) => Math.max(most, value(item)), floor);

const mean = (sum: number, count: number) => (count === 0 ? 0 : Math.round((100 * sum) / count) / 100);

export function patternFigures(loaded: Loaded, { patterns, verdicts }: Judged, index: number): PatternFigures {
  const { wsa, longestSensitizedPath, endpoints } = verdicts[index];
  const risky = riskyEndpoints({ endpoints });
  const pattern = risky.length > 0 ? patterns.get(index) : undefined;
  return {
    wsa,
    longestSensitizedPath,
    longEndpoints: endpoints.length,
    riskyEndpoints: risky.length,
    unmaskedRiskyEndpoints: risky.filter(
      ({ endpoint, earlierBits }) => pattern && isCompared(loaded, pattern, endpoint, earlierBits),
    ).length,
    clockWsa: sumOf(endpoints, ({ clockWsa }) => clockWsa),
    peakLoad: endpoints.length === 0 ? null : highest(endpoints, ({ load }) => load, -Infinity),
  };
}

export function setFigures(loaded: Loaded, evaluation: Evaluation, safelyDetectedFaults: number): Figures {
  const { patterns, verdicts, mismatches, unverifiable, contending } = evaluation;
  const unverifiableBits = sumOf(unverifiable, (bits) => bits.length);
  const each = indicesOf(patterns).map((index) => patternFigures(loaded, evaluation, index));
  const total = (figure: Exclude<keyof PatternFigures, 'peakLoad'>) => sumOf(each, (figures) => figures[figure]);
  return {
    patterns: patterns.count,
    mismatches: sumOf(mismatches, (bits) => bits.length),
    ...(unverifiableBits > 0 && { unverifiableBits }),
    ...(contending > 0 && { contendingPatterns: contending }),
    comparedBits: sumOf(patterns, countCompared),
    longEndpoints: total('longEndpoints'),
    riskyEndpoints: total('riskyEndpoints'),
    riskyPatterns: each.filter((figures) => figures.riskyEndpoints > 0).length,
    unmaskedRiskyEndpoints: total('unmaskedRiskyEndpoints'),
    undecidedEndpoints: sumOf(verdicts, ({ endpoints }) => endpoints.filter(({ undecided }) => undecided).length),
    ...(loaded.timing.graph && {
      exceptionEndpoints: sumOf(verdicts, ({ endpoints }) => endpoints.filter(({ exception }) => exception).length),
    }),
    longestSensitizedPath: highest(each, (figures) => figures.longestSensitizedPath),
    meanWsa: mean(total('wsa'), atSpeedIndices(patterns).length),
    peakWsa: highest(each, ({ wsa }) => wsa),
    meanClockWsa: mean(total('clockWsa'), total('longEndpoints')),
    safelyDetectedFaults,
    totalFaults: 2 * loaded.design.circuit.sites.count,
  };
}
