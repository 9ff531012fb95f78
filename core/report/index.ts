import { FileCode } from '../diagnostics/codes.ts';
import { fail } from '../diagnostics/diagnostic.ts';
import { writeWhole } from '../platform/files.ts';
import { listRuns, type Project, protectInputs, usingProject } from '../project/index.ts';
import type { AuditOptions } from './audit.ts';
import { buildReport } from './build.ts';
import type { ReportFormat } from './formats.ts';
import { RENDERERS } from './render/index.ts';
import { readSource } from './source.ts';

export { REPORT_FORMATS, type ReportFormat } from './formats.ts';

export interface ReportOptions extends AuditOptions {
  format: ReportFormat;
  redact: boolean;
}

/** Writes a report on a stored run, whole or not at all, and never over the project or an input. */
export async function writeReport(
  project: Project,
  run: number,
  options: ReportOptions,
  destination: string,
): Promise<void> {
  protectInputs(project, destination);
  const report = buildReport(await readSource(project, run, options), options.redact);
  const chunks = await RENDERERS[options.format](report);
  options.hooks?.signal?.throwIfAborted();
  writeWhole(destination, (write) => {
    for (const chunk of chunks) write(chunk);
  });
}

/** The same from a project's file, on its latest run unless one is named. Returns the run's number. */
export function reportOnProject(file: string, options: ReportOptions & { run?: number }, destination: string) {
  return usingProject(file, async (project) => {
    const run =
      options.run ??
      listRuns(project).at(0)?.id ??
      fail(FileCode.usage, 'this project has no runs', 'Run check or signoff with --project first.', { file });
    await writeReport(project, run, options, destination);
    return run;
  });
}
