import type { PackedPattern, PatternSet } from '../patterns/pattern-set.ts';
import { bridgingCoverage, MOST_DETECTIONS } from '../safety/quality/bridging.ts';
import { delayQualityLevel } from '../safety/quality/delay-quality.ts';
import type { Grade } from '../safety/quality/grade-block.ts';
import { inBlocks, LANES } from '../sim/lanes.ts';
import { indicesOf } from './evaluate.ts';
import type { Loaded } from './load.ts';
import type { Pool } from './pool.ts';
import type { Quality } from './summary.ts';

/** Without SDF a length counts logic cells, and SDQL needs a time. */
const NOMINAL_CELL_PS = 100;
/** A task's result is as large for several blocks as for one. */
const [FEWEST_TASKS, MOST_BLOCKS] = [16, 8];

export type DefectQuality = Pick<Quality, 'bce' | 'sdql'>;

/** For each fault: how often it is detected when stuck, and the longest path along which its transition is tested. */
interface Grades {
  detections: Uint8Array;
  tested?: Int32Array;
}

function noGrades({ model }: Loaded): Grades {
  const faults = 2 * model.circuit.sites.count;
  return {
    detections: new Uint8Array(faults),
    tested: model.faultKind === 'transition' ? new Int32Array(faults) : undefined,
  };
}

function addGrade({ detections, tested }: Grades, grade: Grade): void {
  const added = grade.detections;
  for (let fault = 0; fault < added.length; fault++)
    detections[fault] = Math.min(MOST_DETECTIONS, detections[fault] + added[fault]);
  if (!tested || !grade.tested) return;
  const { lengths, unit } = grade.tested;
  for (let fault = 0; fault < lengths.length; fault++) tested[fault] = Math.max(tested[fault], unit * lengths[fault]);
}

/** Threads give only integers, so their number and order cannot change the result. */
async function withGradesOf(pool: Pool, patterns: PackedPattern[], earlier: Grades): Promise<Grades> {
  const grades = structuredClone(earlier);
  const capturing = patterns.filter(({ shape }) => shape.cycles > 0);
  const blocksPerTask = Math.min(MOST_BLOCKS, Math.ceil(capturing.length / (LANES * FEWEST_TASKS)));
  await pool.each(
    'Measuring the defect coverage',
    'gradeBlocks',
    inBlocks(capturing, LANES * Math.max(1, blocksPerTask)),
    (some) => ({ patterns: some, counted: grades.detections.slice(), withPaths: grades.tested !== undefined }),
    (grade) => addGrade(grades, grade),
  );
  return grades;
}

function figuresOf({ model, coverage, timing }: Loaded, { detections, tested }: Grades, periodPs?: number) {
  const unitPs = coverage ? 1 : NOMINAL_CELL_PS;
  const period = periodPs ?? unitPs * timing.longestPath;
  return { bce: bridgingCoverage(detections), sdql: tested ? delayQualityLevel(model, tested, period, unitPs) : null };
}

/** The bridging coverage estimate (percent) and the delay quality level (ppm) of patterns without N bits. */
export async function measureDefectQuality(
  pool: Pool,
  loaded: Loaded,
  patterns: PatternSet,
  periodPs?: number,
): Promise<DefectQuality> {
  const grades = await withGradesOf(pool, patterns.packed(indicesOf(patterns)), noGrades(loaded));
  return figuresOf(loaded, grades, periodPs);
}

/** The same for a set before and after repair. The patterns that repair left alone are graded once. */
export async function compareDefectQuality(
  pool: Pool,
  loaded: Loaded,
  sets: Record<'before' | 'after', PatternSet>,
  periodPs?: number,
): Promise<Record<keyof typeof sets, DefectQuality>> {
  const common = new Set(indicesOf(sets.before).filter((index) => sets.before.agreesWith(sets.after, index)));
  const shared = await withGradesOf(pool, sets.before.packed([...common]), noGrades(loaded));
  const measure = async (set: PatternSet) => {
    const own = set.packed(indicesOf(set).filter((index) => !common.has(index)));
    return figuresOf(loaded, await withGradesOf(pool, own, shared), periodPs);
  };
  return { before: await measure(sets.before), after: await measure(sets.after) };
}
