import { CODEC_FILE, writeCodec } from '../compression/codec/codec.ts';
import type { Diagnostic } from '../diagnostics/diagnostic.ts';
import { writeDef } from '../formats/def/writer.ts';
import { exportNameOf } from '../patterns/format.ts';
import { needsLongPaths } from '../safety/metrics/parameters.ts';
import { check } from './check.ts';
import { layoutOf, listPaths, summarizeDesign } from './details.ts';
import { recordInputs, requireUnchanged } from './load.ts';
import { Checkpoint } from './long-runs/checkpoint.ts';
import { Forecast } from './long-runs/forecast.ts';
import { verdictNotices } from './notices.ts';
import { Outputs } from './outputs.ts';
import { Pool } from './pool.ts';
import type { GenerateRequest, RunHooks, RunRequest } from './request.ts';
import type { RunResult } from './result.ts';
import { finalFigures, type Summary } from './summary.ts';
import type { Findings, Session } from './session.ts';
import { validateGeneration, validateSettings } from './settings.ts';

async function perform(session: Session, request: RunRequest | GenerateRequest): Promise<Findings> {
  if (request.kind === 'generate') return (await import('./generate/generate.ts')).generate(session, request);
  if (request.compare) return (await import('./compare.ts')).compare(session, request, request.compare);
  return request.kind === 'check' ? check(session, request) : (await import('./signoff.ts')).signoff(session, request);
}

function outputNames({ kind, files, compare }: RunRequest | GenerateRequest): string[] {
  return [
    'summary.json',
    ...(compare ? ['comparison.json', 'comparison.csv'] : []),
    ...(kind === 'generate' ? [] : ['lost-faults.txt']),
    ...(kind === 'check' ? [] : [exportNameOf('patterns' in files ? files.patterns : undefined), 'faults.txt']),
    ...(files.def === undefined ? ['placement.def'] : []),
  ];
}

function addCommonOutputs(outputs: Outputs, { loaded, lostFaults }: Findings, summary: Summary): void {
  const { estimatedLayout, tracedCodec } = loaded;
  if (tracedCodec) outputs.add(CODEC_FILE, (write) => writeCodec(tracedCodec, write));
  if (estimatedLayout) {
    outputs.add('placement.def', (write) =>
      writeDef(estimatedLayout, write, 'Estimated by Launchsafe from connectivity.'),
    );
  }
  if (summary.kind !== 'generate') {
    outputs.add('lost-faults.txt', (write) => {
      for (const { slowTo, site, pattern, reason } of lostFaults) {
        write(`${slowTo === 'rise' ? 'str' : 'stf'} ${site}\tpattern ${pattern}\t${reason}\n`);
      }
    });
  }
  outputs.add('summary.json', (write) => write(`${JSON.stringify(summary, undefined, 2)}\n`));
}

/** Runs `check`, `signoff` or `generate`, and writes its files. Throws InputError for what the user can put right. */
export async function runFlow(request: RunRequest | GenerateRequest, hooks: RunHooks = {}): Promise<RunResult> {
  const { kind, settings } = request;
  validateSettings(settings);
  if (request.kind === 'generate') validateGeneration(request.generation);
  const startedAt = Date.now();
  using farm = request.farm && (await (await import('./long-runs/farm.ts')).Farm.open(request.farm, hooks.signal));
  using pool = new Pool(request.jobs, hooks);
  const inputs = recordInputs(request.files);
  using outputs = new Outputs(request.outDir, outputNames(request), inputs);
  const notify = (notice: Diagnostic) => hooks.onNotice?.(notice);
  using checkpoint = request.checkpoint && new Checkpoint(request.checkpoint, { request, inputs, startedAt }, notify);
  const forecast = new Forecast({ earlier: request.earlier, verifies: kind === 'signoff' });
  pool.add({ checkpoint, farm, forecast });
  const notices: Diagnostic[] = [];
  const listener = { notify: (notice: Diagnostic) => notices.push(notice), stage: (name: string) => pool.report(name) };
  const findings = await perform({ pool, outputs, listener }, request);

  const { loaded, before, after, patterns, lostFaults } = findings;
  const design = summarizeDesign(loaded);
  const final = finalFigures(findings.summary);
  const first = findings.summary.before ?? final;
  const summary: Summary = {
    kind,
    verdict:
      final.unmaskedRiskyEndpoints > 0
        ? 'risky'
        : first.longEndpoints === 0 && (needsLongPaths(settings.metric) || design.atSpeedPatterns === 0)
          ? 'nothing-long'
          : 'safe',
    settings,
    inputs,
    design,
    ...findings.summary,
    lostFaults: lostFaults.length,
    notices: [...notices, ...verdictNotices(loaded, design, first, final, kind)],
  };
  addCommonOutputs(outputs, findings, summary);
  try {
    requireUnchanged(inputs);
  } catch (error) {
    checkpoint?.discard();
    throw error;
  }
  pool.report('Saving', 1);
  const { shape, capacity } = loaded.regions;
  const result: RunResult = {
    summary,
    patterns,
    paths: [
      ...(before ? listPaths(loaded, 'before', before, after, findings.unavoidable) : []),
      ...(after ? listPaths(loaded, 'after', after, undefined, findings.unavoidable) : []),
    ],
    regions: { ...shape, capacity: capacity.slice(), before: before?.regions, after: after?.regions },
    lostFaults,
    layout: layoutOf(loaded),
    outputs: outputs.commit(),
    execution: {
      seconds: (Date.now() - startedAt) / 1000,
      threads: request.jobs,
      ...pool.counts,
      farm: farm?.use,
      timeline: forecast.timeline,
    },
  };
  checkpoint?.succeed();
  return result;
}
