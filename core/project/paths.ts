import type { PathResult } from '../flow/result.ts';
import { toBlob, toInts } from './blobs.ts';
import type { Project } from './database.ts';
import {
  columnSorts,
  insertRows,
  type NoneLeft,
  type Page,
  type PageRequest,
  selectPage,
  type SqlValue,
} from './rows.ts';

const FLAGS = ['risky', 'undecided', 'compared'] as const;
export const PATH_COLUMNS = [
  'pattern',
  'stage',
  'endpoint',
  'chain',
  'position',
  'channel',
  'shift',
  'chainMask',
  'hides',
  'startpoint',
  'length',
  'impactWsa',
  'clockWsa',
  'capacity',
  'load',
  'slack',
  'stretch',
  'outcome',
  'mask',
] as const;
export type PathColumn = (typeof PATH_COLUMNS)[number];

export interface StoredPath extends PathResult {
  id: number;
}

export interface PathQuery extends PageRequest<PathColumn> {
  pattern?: number;
  stage?: PathResult['stage'];
  outcome?: PathResult['outcome'];
  risky?: boolean;
  /** Part of the endpoint's name. */
  endpoint?: string;
}

export type Unstored = NoneLeft<
  Exclude<keyof PathResult, PathColumn | (typeof FLAGS)[number] | 'exception' | 'instances'>
>;

type Row = Record<string, SqlValue> & { id: number; instances: Uint8Array };

const TABLE = { name: 'paths', sorts: columnSorts(PATH_COLUMNS), natural: 'pattern, id' };

export function storePaths(project: Project, run: number, paths: PathResult[]): void {
  insertRows(project, TABLE.name, ['run', ...PATH_COLUMNS, ...FLAGS, 'exception', 'instances'], paths, (path) => [
    run,
    ...PATH_COLUMNS.map((name) => path[name] ?? null),
    ...FLAGS.map((name) => Number(path[name])),
    Number(path.exception ?? false),
    toBlob(Int32Array.from(path.instances)),
  ]);
}

function fromRow(row: Row): StoredPath {
  const fields = [
    ...PATH_COLUMNS.filter((name) => row[name] !== null).map((name) => [name, row[name]]),
    ...FLAGS.map((name) => [name, row[name] === 1]),
    ...(row.exception === 1 ? [['exception', true]] : []),
  ];
  // SQLite stores NaN, the load of an area with no capacity, as NULL.
  return { id: row.id, load: NaN, ...Object.fromEntries(fields), instances: [...toInts(row.instances)] };
}

export function queryPaths(project: Project, query: PathQuery): Page<StoredPath> {
  const { total, rows } = selectPage<Row, PathColumn>(project, TABLE, query, [
    ['pattern = ?', query.pattern],
    ['stage = ?', query.stage],
    ['outcome = ?', query.outcome],
    ['risky = ?', query.risky === undefined ? undefined : Number(query.risky)],
    ['instr(lower(endpoint), lower(?)) > 0', query.endpoint],
  ]);
  return { total, rows: rows.map(fromRow) };
}
