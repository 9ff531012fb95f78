// The figures of a run whose masks were forced or waived.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import type { RunHooks } from '../flow/request.ts';
import type { Audit, DecidedExport, EndpointRef, Overrides } from '../flow/review/types.ts';
import { accessing } from '../platform/files.ts';
import { changesExport, failNotFound, type Project, type Review, type StoredRun, unpackRun } from '../project/index.ts';

export interface AuditOptions {
  /** The verified export that follows the run's decisions. If one is needed and none matches, it is computed. */
  audit?: DecidedExport;
  /** For that computation. */
  jobs?: number;
  hooks?: RunHooks;
}

export const endpointKey = ({ pattern, endpoint }: EndpointRef) => `${pattern} ${endpoint}`;

function follows({ masks, waivers }: Audit, { forced, waived }: Overrides): boolean {
  const keys = (refs: EndpointRef[]) => new Set(refs.map(endpointKey));
  return (
    keys(waivers).symmetricDifference(keys(waived)).size === 0 &&
    keys(forced).isSubsetOf(keys(masks)) &&
    keys(masks.filter(({ cause }) => cause === 'forced')).isSubsetOf(keys(forced))
  );
}

async function computeAudit(project: Project, run: StoredRun, overrides: Overrides, { jobs = 1, hooks }: AuditOptions) {
  const { exportDecided } = await import('../flow/review/audit.ts');
  const folder = accessing(os.tmpdir(), 'write', () => fs.mkdtempSync(path.join(os.tmpdir(), 'launchsafe-')));
  try {
    const { exported = failNotFound(project, `export of run ${run.id}`), ...stored } = unpackRun(
      project,
      run.id,
      folder,
    );
    const request = { ...stored, exported, overrides, jobs };
    return await exportDecided(request, path.join(folder, path.basename(exported)), hooks);
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

/** Undefined when the run's own export stands. */
export async function findAudit(
  project: Project,
  run: StoredRun,
  { overrides, audit }: Review,
  options: AuditOptions,
): Promise<DecidedExport | undefined> {
  if (!changesExport(overrides)) return undefined;
  if (options.audit && follows(options.audit, overrides)) return options.audit;
  return audit?.file ? { ...audit, file: audit.file } : await computeAudit(project, run, overrides, options);
}
