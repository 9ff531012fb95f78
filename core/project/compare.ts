// Two runs, each as it ended: its export, or its input if it has none. Patterns are paired by number.
import { finalFigures } from '../flow/summary.ts';
import type { Project } from './database.ts';
import type { Page, PageRequest } from './rows.ts';
import { readRun } from './runs.ts';

const FIGURES = ['riskyEndpoints', 'unmaskedRiskyEndpoints', 'peakLoad', 'wsa'] as const;
const SIDES = ['run', 'other'] as const;

export const COMPARISON_COLUMNS = [
  'index' as const,
  ...SIDES.flatMap((side) => FIGURES.map((name) => `${side}_${name}` as const)),
];
export type ComparisonColumn = (typeof COMPARISON_COLUMNS)[number];

/** A side's figures are null where it has no such pattern. */
export type PatternComparison = Record<ComparisonColumn, number | null> & { index: number };

function ending(project: Project, run: number) {
  const { summary } = readRun(project, run);
  return { stage: summary.after ? 'after' : 'before', patterns: finalFigures(summary).patterns };
}

/** Counts the risky (pattern, endpoint) pairs. */
export function compareEndpoints(project: Project, run: number, other: number) {
  const pairs = 'SELECT pattern, endpoint FROM paths WHERE run = ? AND stage = ? AND risky';
  const [ours, theirs] = [run, other].map((id) => [id, ending(project, id).stage]);
  const count = (operator: string, values: (string | number)[]) =>
    project.prepare(`SELECT count(*) FROM (${pairs} ${operator} ${pairs})`).pluck().get(values) as number;
  return {
    both: count('INTERSECT', [...ours, ...theirs]),
    onlyRun: count('EXCEPT', [...ours, ...theirs]),
    onlyOther: count('EXCEPT', [...theirs, ...ours]),
  };
}

/** The patterns whose figures differ. */
export function comparePatterns(
  project: Project,
  query: PageRequest<ComparisonColumn> & { other: number },
): Page<PatternComparison> {
  const { run, other, offset, limit, sort = 'index', descending } = query;
  const endings = { run: ending(project, run), other: ending(project, other) };
  const column = (side: (typeof SIDES)[number], name: string) => `${side}.${endings[side].stage}_${name}`;
  const [longer, shorter] = endings.run.patterns >= endings.other.patterns ? SIDES : SIDES.toReversed();
  const differs = FIGURES.map((name) => `${column('run', name)} IS NOT ${column('other', name)}`).join(' OR ');
  const from = `FROM patterns AS ${longer}
    LEFT JOIN patterns AS ${shorter} ON ${shorter}.run = @${shorter} AND ${shorter}."index" = ${longer}."index"
    WHERE ${longer}.run = @${longer} AND (${differs})`;
  const fields = SIDES.flatMap((side) => FIGURES.map((name) => `${column(side, name)} AS ${side}_${name}`));
  const select = `SELECT ${longer}."index" AS "index", ${fields} ${from}
    ORDER BY "${sort}" ${descending ? 'DESC' : 'ASC'} NULLS LAST, 1 LIMIT @limit OFFSET @offset`;
  return {
    total: project.prepare(`SELECT count(*) ${from}`).pluck().get({ run, other }) as number,
    rows: project.prepare(select).all({ run, other, limit, offset }) as PatternComparison[],
  };
}
