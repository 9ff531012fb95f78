// Running the engine again on the files that a project keeps, so that no original is needed.
import fs from 'node:fs';
import path from 'node:path';
import type { RunHooks } from '../flow/request.ts';
import { exportDecided } from '../flow/review/audit.ts';
import type { DecidedExport } from '../flow/review/types.ts';
import { type Project, readReview, storeAudit, unpackRun } from '../project/index.ts';
import { failNoPatterns } from './checks.ts';

export interface Workplace extends RunHooks {
  /** An empty folder, which the caller removes. */
  scratch: string;
  jobs: number;
}

function isWritable(file: string): boolean {
  try {
    for (const each of [file, path.dirname(file)]) fs.accessSync(each, fs.constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

/** Writes the run's patterns to the scratch folder as its decisions have them, verifies them, and keeps the result. */
export async function applyDecisions(project: Project, run: number, place: Workplace): Promise<DecidedExport> {
  place.onProgress?.({ stage: 'Unpacking the run', fraction: 0 });
  const { overrides } = readReview(project, run);
  const { exported = failNoPatterns(run), ...stored } = unpackRun(project, run, place.scratch);
  const request = { ...stored, exported, overrides, jobs: place.jobs };
  const decided = await exportDecided(request, path.join(place.scratch, path.basename(exported)), place);
  // A project that cannot be written can still be exported from.
  if (isWritable(project.name)) storeAudit(project, run, overrides, decided);
  return decided;
}
