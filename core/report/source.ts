import type { LostFault, PathResult } from '../flow/result.ts';
import type { Figures, FileRecord } from '../flow/summary.ts';
import type { MaskEntry } from '../flow/review/types.ts';
import {
  type Project,
  queryLostFaults,
  queryPaths,
  readReview,
  readRun,
  type Review,
  type StoredRun,
} from '../project/index.ts';
import { type AuditOptions, endpointKey, findAudit } from './audit.ts';

/** A stored run as its decisions leave it. Sections take from here, not from the summary, whatever a decision changes. */
export interface Source {
  project: Project;
  run: StoredRun;
  review: Review;
  /** Absent when there were no input patterns. */
  before?: Figures;
  /** Absent, like `masks`, when nothing was exported. */
  after?: Figures;
  masks?: MaskEntry[];
  lostFaults: LostFault[];
  /** Of both stages, highest load first. */
  riskyPaths: PathResult[];
  /** The export that follows the decisions, when they change it. */
  decidedFile?: FileRecord;
}

export const everyRow = (run: number) => ({ run, offset: 0, limit: Number.MAX_SAFE_INTEGER });

const ownMasks = (riskyPaths: PathResult[]) =>
  riskyPaths
    .filter(({ stage, compared }) => stage === 'after' && !compared)
    .map(({ pattern, endpoint, chain, position, channel, shift, chainMask, hides }): MaskEntry => ({
      pattern,
      endpoint,
      chain,
      position,
      ...(channel !== undefined && { channel, shift, hides }),
      ...(chainMask !== undefined && { chainMask }),
      cause: 'risky',
    }));

export async function readSource(project: Project, id: number, options: AuditOptions): Promise<Source> {
  const run = readRun(project, id);
  const review = readReview(project, id);
  const audit = await findAudit(project, run, review, options);
  const { before, after } = run.summary;
  const paths = queryPaths(project, { ...everyRow(id), risky: true, sort: 'load', descending: true }).rows;
  if (!audit) {
    const lostFaults = queryLostFaults(project, everyRow(id)).rows;
    return { project, run, review, before, after, masks: after && ownMasks(paths), lostFaults, riskyPaths: paths };
  }
  const masked = new Set(audit.masks.map(endpointKey));
  return {
    project,
    run,
    review: { ...review, audit },
    before,
    after: audit.figures,
    masks: audit.masks,
    lostFaults: audit.lostFaults.toSorted((a, b) => a.pattern - b.pattern),
    riskyPaths: paths.map((path) =>
      path.stage === 'after' ? { ...path, compared: !masked.has(endpointKey(path)) } : path,
    ),
    decidedFile: audit.file,
  };
}
