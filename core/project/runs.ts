import type { Execution } from '../flow/long-runs/types.ts';
import type { RunResult } from '../flow/result.ts';
import type { DesignSummary, Summary } from '../flow/summary.ts';
import type { Settings } from '../flow/settings.ts';
import { failNotFound, type Project, withProject } from './database.ts';
import { readTrail } from './decisions.ts';
import { listFiles, type StoredFile, storeFiles } from './files.ts';
import { storeLayout } from './layout.ts';
import { storeLostFaults } from './lost-faults.ts';
import { storePaths } from './paths.ts';
import { storePatterns } from './patterns.ts';
import { storeRegions } from './regions.ts';
import { replay } from './review.ts';

export interface RunEntry extends Pick<Summary, 'kind' | 'verdict'>, Pick<DesignSummary, 'placement' | 'delays'> {
  id: number;
  /** ISO 8601, in UTC. */
  storedAt: string;
  design: string;
  settings: Settings;
  /** With any, `verdict` is not the last word: see `labelVerdict`. */
  waivers: number;
  signed: boolean;
}

export interface StoredRun extends Pick<RunEntry, 'id' | 'storedAt'> {
  summary: Summary;
  files: StoredFile[];
  /** Absent for a run that an older Launchsafe stored. */
  execution?: Execution;
}

function insertRun(project: Project, result: RunResult): number {
  const { summary } = result;
  const { lastInsertRowid } = project
    .prepare(
      'INSERT INTO runs (storedAt, kind, verdict, design, placement, delays, settings, layout, summary, execution) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)',
    )
    .run(
      new Date().toISOString(),
      summary.kind,
      summary.verdict,
      summary.design.name,
      summary.design.placement,
      summary.design.delays,
      JSON.stringify(summary.settings),
      storeLayout(project, result.layout),
      JSON.stringify(summary),
      result.execution ? JSON.stringify(result.execution) : null,
    );
  const run = Number(lastInsertRowid);
  storePatterns(project, run, result.patterns);
  storePaths(project, run, result.paths);
  storeRegions(project, run, result.regions);
  storeLostFaults(project, run, result.lostFaults);
  storeFiles(project, run, result);
  return run;
}

/** Adds a run to the project in `file`, which is created if need be, all at once or not at all. Returns its id. */
export function storeRun(file: string, result: RunResult): number {
  return withProject(file, (project) => project.transaction(insertRun).immediate(project, result), { create: true });
}

/** Newest first. */
export function listRuns(project: Project): RunEntry[] {
  const sql = 'SELECT id, storedAt, kind, verdict, design, placement, delays, settings FROM runs ORDER BY id DESC';
  const rows = project.prepare<[], Omit<RunEntry, 'settings' | 'waivers' | 'signed'> & { settings: string }>(sql).all();
  return rows.map((row) => {
    const trail = readTrail(project, row.id);
    const signed = trail.some(({ action }) => action === 'sign');
    // Signing is refused while a risky endpoint is neither masked nor waived.
    const verdict = signed && row.verdict === 'risky' ? 'safe' : row.verdict;
    return { ...row, verdict, settings: JSON.parse(row.settings), waivers: replay(trail).waivers.length, signed };
  });
}

export function readRun(project: Project, id: number): StoredRun {
  const select = project.prepare<[number], { storedAt: string; summary: string; execution: string | null }>(
    'SELECT storedAt, summary, execution FROM runs WHERE id = ?',
  );
  const { storedAt, summary, execution } = select.get(id) ?? failNotFound(project, `run ${id}`);
  return {
    id,
    storedAt,
    summary: JSON.parse(summary),
    files: listFiles(project, id),
    ...(execution !== null && { execution: JSON.parse(execution) }),
  };
}
