import type { PatternSet } from '../patterns/pattern-set.ts';
import { bridgingCoverage, MOST_DETECTIONS } from '../safety/quality/bridging.ts';
import { delayQualityLevel } from '../safety/quality/delay-quality.ts';
import { allFaults, faultsWhere } from '../sim/fault-list.ts';
import { inBlocks, LANES } from '../sim/lanes.ts';
import { indicesOf } from './evaluate.ts';
import type { Loaded } from './load.ts';
import type { Pool } from './pool.ts';

/** Without SDF a length counts logic cells, and SDQL needs a time. */
const NOMINAL_CELL_PS = 100;
/** A task's result is as large for several blocks as for one. */
const [FEWEST_TASKS, MOST_BLOCKS] = [16, 8];

/**
 * The bridging coverage estimate (percent) and the statistical delay quality level (ppm) of patterns without N bits,
 * at the bits that they compare. Threads give only integers, so their number and order cannot change the figures.
 */
export async function measureDefectQuality(
  pool: Pool,
  loaded: Loaded,
  patterns: PatternSet,
  periodPs?: number,
): Promise<{ bce: number; sdql: number | null }> {
  const { model } = loaded;
  const unitPs = loaded.coverage ? 1 : NOMINAL_CELL_PS;
  const period = periodPs ?? unitPs * loaded.timing.longestPath;
  const withPaths = model.faultKind === 'transition';
  let open = allFaults(model.circuit);
  const detections = new Uint8Array(open.length);
  const tested = withPaths ? new Int32Array(open.length) : undefined;
  const capturing = indicesOf(patterns).filter((index) => patterns.shape(index).cycles > 0);
  const blocksPerTask = Math.min(MOST_BLOCKS, Math.ceil(capturing.length / (LANES * FEWEST_TASKS)));
  await pool.each(
    'Measuring the defect coverage',
    'gradeBlocks',
    inBlocks(capturing, LANES * Math.max(1, blocksPerTask)),
    (indices) => {
      const asked = open;
      open = faultsWhere(asked, (i) => detections[asked[i]] < MOST_DETECTIONS);
      return { patterns: patterns.packed(indices), stuckFaults: open, withPaths };
    },
    (grade) => {
      for (let fault = 0; fault < detections.length; fault++) {
        detections[fault] = Math.min(MOST_DETECTIONS, detections[fault] + grade.detections[fault]);
        if (tested && grade.tested)
          tested[fault] = Math.max(tested[fault], grade.tested.unit * grade.tested.lengths[fault]);
      }
    },
  );
  return { bce: bridgingCoverage(detections), sdql: tested ? delayQualityLevel(model, tested, period, unitPs) : null };
}
