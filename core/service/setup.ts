// The files and settings that a project offers for its next run.
import { FileCode } from '../diagnostics/codes.ts';
import { fail } from '../diagnostics/diagnostic.ts';
import type { GenerateRequest, RunRequest } from '../flow/request.ts';
import { DEFAULT_GENERATION, DEFAULT_SETTINGS, validateGeneration, validateSettings } from '../flow/settings.ts';
import { listFiles, listRuns, type Project, readPreference, readRun, writePreference } from '../project/index.ts';
import { NO_METHODS } from '../repair/methods/spec.ts';
import { type Setup, setup } from './methods/schemas.ts';

const KEY = 'setup';

/** What the window last saved, or else what the latest run used. */
export function readSetup(project: Project): Setup {
  const saved = setup.safeParse(readPreference(project, KEY));
  if (saved.success) return saved.data;
  const latest = listRuns(project).at(0);
  return latest ? setupOfRun(project, latest.id) : { files: { liberty: [] }, settings: DEFAULT_SETTINGS };
}

/** The files that a run read, where it found them, and its settings. */
export function setupOfRun(project: Project, run: number): Setup {
  const files: Setup['files'] = { liberty: [] };
  for (const { role, path } of listFiles(project, run)) {
    if (role === 'liberty' || role === 'lef') (files[role] ??= []).push(path);
    else if (role === 'netlist' && files.netlist) (files.modules ??= []).push(path);
    else if (role !== 'output' && role !== 'include') files[role] = path;
  }
  const { settings, generation } = readRun(project, run).summary;
  return { files, settings: { ...DEFAULT_SETTINGS, ...settings }, ...(generation && { generation }) };
}

/** A run, less where and on how many threads it works. */
export type Order = Omit<RunRequest, 'outDir' | 'jobs'> | Omit<GenerateRequest, 'outDir' | 'jobs'>;

/** Takes from a setup what a kind of run uses, and checks it. */
export function orderOf(kind: Order['kind'], { files, settings, generation = DEFAULT_GENERATION }: Setup): Order {
  const missing = (role: string) => fail(FileCode.usage, `this run has no ${role}`, `Choose the ${role} file.`);
  const { netlist = missing('netlist'), patterns, protocol, ...others } = files;
  validateSettings(settings);
  if (kind !== 'generate')
    return { kind, files: { netlist, ...others, patterns: patterns ?? missing('patterns') }, settings };
  validateGeneration(generation);
  // These are about input patterns, and the form hides them.
  const { fill, keepX, topUp } = DEFAULT_SETTINGS;
  return {
    kind,
    files: { netlist, ...others, protocol },
    settings: { ...settings, ...NO_METHODS, fill, keepX, topUp },
    generation,
  };
}

export const writeSetup = (project: Project, value: Setup) => writePreference(project, KEY, value);

export const pathsOf = (files: Setup['files']): string[] =>
  Object.values(files)
    .flat()
    .filter((file) => file !== undefined);
