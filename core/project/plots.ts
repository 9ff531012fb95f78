// The overview's plots, binned here so that their size does not grow with the pattern set.
import type { PathResult } from '../flow/result.ts';
import { finalFigures } from '../flow/summary.ts';
import type { Project } from './database.ts';
import { readRun } from './runs.ts';

const MOST_POINTS = 400;
const LENGTH_BINS = 40;
const MARGIN_STEP = 0.02;

export interface Bin {
  /** It holds the values from bin × step up to (bin + 1) × step. */
  bin: number;
  count: number;
  /** The highest figure in the bin, and the pattern that has it. */
  peak: number;
  pattern: number;
}

export interface Plot {
  step: number;
  before: Bin[];
  after: Bin[];
}

/** The at-speed patterns by number (peak: WSA), by longest sensitized path, and by alpha less their peak load. */
export function readPlots(project: Project, run: number): Record<'activity' | 'lengths' | 'margins', Plot> {
  const { summary } = readRun(project, run);
  const { design, settings } = summary;
  const plot = (step: number, figure: string, binOf: (stage: PathResult['stage']) => string): Plot => {
    const bins = (stage: PathResult['stage']) =>
      project
        .prepare<[number], Bin>(
          `SELECT ${binOf(stage)} AS bin, count(*) AS count, max(${stage}_${figure}) AS peak, "index" AS pattern
           FROM patterns WHERE run = ? AND cycles > 1 AND ${stage}_${figure} IS NOT NULL GROUP BY bin ORDER BY bin`,
        )
        .all(run);
    return { step, before: bins('before'), after: bins('after') };
  };
  const patternStep = Math.max(1, Math.ceil(finalFigures(summary).patterns / MOST_POINTS));
  const lengthStep = Math.max(1, Math.ceil(design.longestPath / LENGTH_BINS));
  return {
    activity: plot(patternStep, 'wsa', () => `"index" / ${patternStep}`),
    lengths: plot(lengthStep, 'longestSensitizedPath', (stage) => `${stage}_longestSensitizedPath / ${lengthStep}`),
    margins: plot(MARGIN_STEP, 'peakLoad', (stage) => {
      const bin = `floor((${Number(settings.alpha)} - ${stage}_peakLoad) / ${MARGIN_STEP})`;
      // The verdict picks the side of zero, so that no rounding shows a risky pattern as safe.
      return `iif(${stage}_riskyEndpoints > 0, min(${bin}, -1), max(${bin}, 0))`;
    }),
  };
}
