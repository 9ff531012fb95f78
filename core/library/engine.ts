// Turns the library's options into the flow's requests, and its results into the library's.
import type { z } from 'zod';
import { netlistFiles } from '../flow/input-files.ts';
import type { GenerateRequest, RunRequest } from '../flow/request.ts';
import type { Figures } from '../flow/summary.ts';
import { runFlow } from '../flow/run.ts';
import { DEFAULT_GENERATION, DEFAULT_SETTINGS, type Settings } from '../flow/settings.ts';
import type * as Api from './index.ts';
import {
  checkOptions,
  generateOptions,
  parseOptions,
  reportOptions,
  type runOptions,
  signoffOptions,
} from './options.ts';

export { InputError } from '../diagnostics/diagnostic.ts';

type Options = z.output<typeof runOptions>;

function designFiles({ netlist, liberty, sdf, def, sdc, lef, codec }: Options) {
  return { ...netlistFiles(netlist), liberty, sdf, def, sdc, lef, codec };
}

function requestOf(options: Options & Partial<Pick<Settings, 'fill' | 'effort' | 'compact'>>) {
  const { top, alpha, long, regionCells, metric, parameters, periodPs: period, seed, fill, effort, compact } = options;
  const chosen = { top, alpha, long, regionCells, metric, parameters, period, seed, fill, effort, compact };
  const given = Object.fromEntries(Object.entries(chosen).filter(([, value]) => value !== undefined));
  return { settings: { ...DEFAULT_SETTINGS, ...given }, jobs: options.jobs, outDir: options.out };
}

function publicFigures(figures: Figures | undefined): Api.Figures {
  if (!figures) throw new Error('the run has no figures');
  const { patterns, longEndpoints, riskyEndpoints, riskyPatterns, unmaskedRiskyEndpoints } = figures;
  const { meanWsa, peakWsa, safelyDetectedFaults, totalFaults } = figures;
  const risks = { longEndpoints, riskyEndpoints, riskyPatterns, unmaskedRiskyEndpoints };
  return { patterns, ...risks, meanWsa, peakWsa, safelyDetectedFaults, totalFaults };
}

async function run(request: RunRequest | GenerateRequest, { project, signal, onProgress }: Options) {
  signal?.throwIfAborted();
  const store = project === undefined ? undefined : { file: project, ...(await import('../project/index.ts')) };
  store?.checkProjectUsable(store.file);
  const finished = await runFlow(request, { signal, onProgress: publicProgress(onProgress) });
  const { verdict, lostFaults, notices, before, after } = finished.summary;
  const result: Api.RunResult = {
    verdict,
    lostFaults,
    notices: notices.map(({ code, message, remedy, file, line }) => ({ code, message, remedy, file, line })),
    outputs: finished.outputs.map(({ path }) => path),
    ...(store && { run: store.storeRun(store.file, finished) }),
  };
  return { result, before, after };
}

function publicProgress(listener: Options['onProgress']): Options['onProgress'] {
  return listener && (({ stage, fraction }) => listener({ stage, fraction }));
}

function judge(kind: RunRequest['kind'], options: z.output<typeof checkOptions>) {
  return run({ kind, files: { ...designFiles(options), patterns: options.patterns }, ...requestOf(options) }, options);
}

export async function check(options: Api.CheckOptions): Promise<Api.CheckResult> {
  const { result, before } = await judge('check', parseOptions(checkOptions, options));
  return { ...result, before: publicFigures(before) };
}

export async function signoff(options: Api.SignoffOptions): Promise<Api.SignoffResult> {
  const { result, before, after } = await judge('signoff', parseOptions(signoffOptions, options));
  return { ...result, before: publicFigures(before), after: publicFigures(after) };
}

export async function generate(given: Api.GenerateOptions): Promise<Api.GenerateResult> {
  const { protocol, chains, compression, chainMasks, ...options } = parseOptions(generateOptions, given);
  const files = { ...designFiles(options), protocol };
  const generation = { ...DEFAULT_GENERATION, chains, compression, chainMasks };
  const { result, after } = await run({ kind: 'generate', files, generation, ...requestOf(options) }, options);
  return { ...result, after: publicFigures(after) };
}

export async function report(options: Api.ReportOptions): Promise<{ run: number }> {
  const { project, out, signal, onProgress, ...wanted } = parseOptions(reportOptions, options);
  signal?.throwIfAborted();
  const { reportOnProject } = await import('../report/index.ts');
  const hooks = { signal, onProgress: publicProgress(onProgress) };
  return { run: await reportOnProject(project, { ...wanted, hooks }, out) };
}
