import { filesByRole } from '../flow/input-files.ts';
import { DEFAULT_SETTINGS } from '../flow/settings.ts';
import { FAULT_LIST } from '../flow/review/fault-list.ts';
import type { RunFiles } from '../flow/review/types.ts';
import { exportNameIn } from '../patterns/export-names.ts';
import type { Project } from './database.ts';
import { extractRun } from './files.ts';
import { readRun } from './runs.ts';

export const INSERTED_DESIGN = ['design.v', 'cells.lib', 'placement.def'];

/** Where scan was inserted, the patterns are for the design that the run wrote. `find` gives an output's path. */
export function insertedDesign(find: (name: string) => string | undefined) {
  const [netlist, cells, def] = INSERTED_DESIGN.map(find);
  return netlist === undefined || cells === undefined ? undefined : { netlist, liberty: [cells], def };
}

/** Writes a run's files to `folder`, as the engine wants them, so that no original is needed. */
export function unpackRun(project: Project, run: number, folder: string): RunFiles {
  const stored = extractRun(project, run, folder);
  const pathsOf = (wanted: string) => stored.filter(({ role }) => role === wanted).map(({ path }) => path);
  const output = (wanted: string) => stored.find(({ role, name }) => role === 'output' && name === wanted)?.path;
  const { settings, generation, renumbered } = readRun(project, run).summary;
  const { patterns, ...given } = filesByRole(pathsOf);
  const design = { sdc: given.sdc, ...(insertedDesign(output) ?? given) };
  const exported = output(exportNameIn(stored));
  return {
    files: { ...design, patterns: generation && exported ? exported : patterns },
    settings: { ...DEFAULT_SETTINGS, ...settings },
    exported,
    faultList: output(FAULT_LIST),
    generation,
    renumbered,
  };
}
