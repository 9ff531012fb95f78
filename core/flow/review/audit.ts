import path from 'node:path';
import { endpointCount, endpointName, NONE } from '../../design/circuit.ts';
import { fail } from '../../diagnostics/diagnostic.ts';
import { responseBit } from '../../patterns/binding.ts';
import { PatternCode } from '../../patterns/codes.ts';
import { type Pattern, UNKNOWN, ZERO } from '../../patterns/pattern.ts';
import { digestFile, refuseToOverwrite, writeWhole } from '../../platform/files.ts';
import { riskyEndpoints } from '../../safety/judge-block.ts';
import type { Verdict } from '../../safety/judge.ts';
import { allFaults } from '../../sim/fault-list.ts';
import { countDetected, listLostFaults, originalDetections } from '../coverage.ts';
import { measureDefectQuality } from '../defect-quality.ts';
import { firstDetections } from '../detection.ts';
import { endpointPosition } from '../details.ts';
import { type Evaluation, isCompared, judgePatterns, mapPatterns, withRiskyMasked } from '../evaluate.ts';
import { auditExport, type IsWaived, stageExport } from '../export.ts';
import { qualityOf, writeFaultList } from '../fault-classes.ts';
import { setFigures } from '../figures.ts';
import { type Loaded, SILENT } from '../load.ts';
import { Pool } from '../pool.ts';
import type { RunHooks } from '../request.ts';
import { readExport } from '../transforms.ts';
import { waiveCompacted } from './compressed-waivers.ts';
import { FAULT_LIST, readUntestable } from './fault-list.ts';
import { detectingIndices, loadRun } from './load-run.ts';
import type { Audit, DecidedExport, EndpointRef, MaskEntry, Overrides, RunFiles } from './types.ts';

export interface AuditRequest extends RunFiles {
  exported: string;
  overrides: Overrides;
  jobs: number;
}

/** For each pattern, a set of endpoints. */
type Selection = Map<number, Set<number>>;

function select({ design }: Loaded, refs: EndpointRef[]): Selection {
  const count = refs.length > 0 ? endpointCount(design.circuit) : 0;
  const numbers = new Map(Array.from({ length: count }, (_, endpoint) => [endpointName(design, endpoint), endpoint]));
  const selection: Selection = new Map();
  for (const { pattern, endpoint } of refs) {
    const number =
      numbers.get(endpoint) ??
      fail(PatternCode.badOverride, `the design has no endpoint ${endpoint}`, 'Name a flip-flop or an output port.');
    selection.set(pattern, (selection.get(pattern) ?? new Set<number>()).add(number));
  }
  return selection;
}

const holds =
  (selection: Selection): IsWaived =>
  (pattern, endpoint) =>
    selection.get(pattern)?.has(endpoint) ?? false;

const earlierBitsOf = ({ endpoints }: Verdict, endpoint: number) =>
  endpoints.find((long) => long.endpoint === endpoint)?.earlierBits ?? [];

function open(pool: Pool, request: AuditRequest) {
  const { overrides } = request;
  const loaded = loadRun(request, { ...SILENT, stage: (name) => pool.report(name) });
  pool.use(loaded.model);
  return { loaded, forced: select(loaded, overrides.forced), waived: select(loaded, overrides.waived) };
}

/** Also writes the fault list, if the run has one and `listTo` names a file. */
async function describe(
  pool: Pool,
  { faultList, generation, settings }: AuditRequest,
  { loaded, forced, waived }: ReturnType<typeof open>,
  evaluation: Evaluation,
  listTo?: string,
): Promise<Audit> {
  const masks: MaskEntry[] = [];
  const waivers: EndpointRef[] = [];
  const unmasked = mapPatterns(evaluation.patterns, (pattern, index) => {
    const risky = new Map(riskyEndpoints(evaluation.verdicts[index]).map((long) => [long.endpoint, long.earlierBits]));
    for (const endpoint of new Set([...risky.keys(), ...(forced.get(index) ?? [])])) {
      const ref = { pattern: index, endpoint: endpointName(loaded.design, endpoint) };
      if (!isCompared(loaded, pattern, endpoint, risky.get(endpoint))) {
        masks.push({
          ...ref,
          ...endpointPosition(loaded, endpoint, pattern),
          cause: risky.has(endpoint) ? 'risky' : 'forced',
        });
      } else if (risky.has(endpoint) && holds(waived)(index, endpoint)) waivers.push(ref);
      const bit = responseBit(loaded.model.binding, endpoint, pattern.shape.cycles);
      if (bit !== NONE) pattern.response[bit] = ZERO;
    }
    return pattern;
  });
  const masked = withRiskyMasked(loaded, evaluation);
  const faults = allFaults(loaded.model.circuit);
  const safely = await firstDetections(
    pool,
    'Verifying the coverage',
    masked,
    faults,
    detectingIndices(loaded, masked),
  );
  const lostFaults = generation
    ? []
    : await listLostFaults(pool, loaded, await originalDetections(pool, loaded), safely, unmasked);
  const figures = setFigures(loaded, evaluation, countDetected(safely));
  if (faultList !== undefined) {
    const untestable = readUntestable(faultList);
    figures.quality = qualityOf(safely, untestable, await measureDefectQuality(pool, loaded, masked, settings.period));
    if (listTo !== undefined) writeWhole(listTo, (write) => writeFaultList(loaded, safely, untestable, write));
  }
  return { figures, lostFaults, masks, waivers };
}

/** Judges a delivered file against its input from scratch. `broken` says which promise it breaks, if any. */
export async function auditDelivery(request: AuditRequest, hooks: RunHooks = {}): Promise<Audit | { broken: string }> {
  using pool = new Pool(request.jobs, hooks);
  const opened = open(pool, request);
  const { loaded, forced, waived } = opened;
  const audit = await auditExport(pool, loaded, request.exported, holds(waived));
  if (audit.broken !== undefined) return audit;
  for (const [index, endpoints] of forced) {
    const { patterns, verdicts } = audit.evaluation;
    const compared = (each: number) =>
      isCompared(loaded, patterns.get(index), each, earlierBitsOf(verdicts[index], each));
    if (index < patterns.count && ![...endpoints].some(compared)) continue;
    return { broken: `pattern ${index} lacks a mask that was forced` };
  }
  return await describe(pool, request, opened, audit.evaluation);
}

/** Whether any pattern of the input compares a response bit in as many cycles. */
const inputCompares = ({ test: { patterns } }: Loaded, cycles: number, bit: number) =>
  Iterator.from(patterns).some(({ shape, response }) => shape.cycles === cycles && response[bit] !== UNKNOWN);

/** Masks some endpoints, with their risky bits of earlier cycles; or compares them, if `values` are given. */
function setResponses(
  loaded: Loaded,
  pattern: Pattern,
  index: number,
  endpoints: Iterable<number>,
  verdict: Verdict,
  values?: Uint8Array,
) {
  const { cycles, strobed } = pattern.shape;
  for (const endpoint of endpoints) {
    const earlier = earlierBitsOf(verdict, endpoint).filter((bit) => !values || inputCompares(loaded, cycles, bit));
    for (const bit of [responseBit(loaded.model.binding, endpoint, cycles), ...earlier]) {
      if (bit !== NONE && strobed[bit]) pattern.response[bit] = values?.[bit] ?? UNKNOWN;
    }
    if (!values && isCompared(loaded, pattern, endpoint, earlier)) {
      const message = `the protocol itself compares ${endpointName(loaded.design, endpoint)} in pattern ${index}`;
      fail(PatternCode.badOverride, message, 'Take back that decision.');
    }
  }
}

/**
 * Writes a run's patterns again with masks forced and waived, and verifies the file before it appears.
 * Their fault list goes beside them, if the run has one.
 */
export async function exportDecided(
  request: AuditRequest,
  destination: string,
  hooks: RunHooks = {},
): Promise<DecidedExport> {
  using pool = new Pool(request.jobs, hooks);
  const listTo = request.faultList && path.resolve(path.dirname(destination), FAULT_LIST);
  const kept = [...Object.values(request.files).flat(), request.exported, request.faultList].filter(
    (file) => file !== undefined,
  );
  for (const file of listTo ? [destination, listTo] : [destination]) refuseToOverwrite(file, kept);
  const opened = open(pool, request);
  const { loaded, forced, waived } = opened;
  const { patterns } = readExport(loaded, request.exported);
  const decided = [...new Set([...forced.keys(), ...waived.keys()])];
  for (const index of decided) {
    if (index >= patterns.count)
      fail(PatternCode.badOverride, `there is no pattern ${index}`, 'Take back that decision.');
  }
  await judgePatterns(pool, 'Applying the decisions', loaded, patterns, decided, (judged, index) => {
    const pattern = patterns.get(index);
    const own = { waived: waived.get(index), forced: forced.get(index) };
    const alone = waiveCompacted(loaded, request.generation, { pattern, index, judged }, own);
    setResponses(loaded, pattern, index, alone, judged, judged.response);
    setResponses(loaded, pattern, index, forced.get(index) ?? [], judged);
    patterns.set(index, pattern);
  });
  // A baseline compares risky endpoints that nobody waived. The figures count them, and signing refuses them.
  const mayCompare = request.generation?.safety === 'off' ? () => true : holds(waived);
  const { staged, evaluation } = await stageExport(pool, loaded, patterns, destination, mayCompare);
  try {
    const audit = await describe(pool, request, opened, evaluation, listTo);
    const file = { path: path.resolve(destination), ...digestFile(staged.path) };
    staged.commit();
    return { ...audit, file, ...(listTo && { faultList: { path: listTo, ...digestFile(listTo) } }) };
  } finally {
    staged.discard();
  }
}
