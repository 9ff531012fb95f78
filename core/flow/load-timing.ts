// Where a design's delays come from, what its SDC changes, and what counts as long.
import { Annotator, type DelayCoverage } from '../design/annotate.ts';
import { type Design, endpointCount } from '../design/circuit.ts';
import { DesignCode } from '../design/codes.ts';
import { disabledArcs } from '../design/constraints/cases.ts';
import { findClockDomains } from '../design/constraints/clock-domains.ts';
import { DesignObjects } from '../design/constraints/objects.ts';
import { buildPathGraph } from '../design/constraints/path-graph.ts';
import { makeRules } from '../design/constraints/rules.ts';
import type { LinkedNetlist } from '../design/link.ts';
import { calculateDelays, timedCells } from '../design/table-delays.ts';
import { analyseTiming, type Delays, NO_PATH, type Timing, unitDelays } from '../design/timing.ts';
import { FileCode } from '../diagnostics/codes.ts';
import { fail, listSome, type Notify, warning } from '../diagnostics/diagnostic.ts';
import type { Library } from '../formats/liberty/library.ts';
import type { Constraints } from '../formats/sdc/constraints.ts';
import { readSdc } from '../formats/sdc/reader.ts';
import { readSdf } from '../formats/sdf/reader.ts';
import { fileSource } from '../formats/text/source.ts';
import { sharedInts } from '../platform/shared.ts';
import type { Limits } from '../safety/model.ts';
import type { Listener } from './load.ts';
import type { InputFiles } from './request.ts';
import type { DesignSummary } from './summary.ts';
import { type Settings, thousandths } from './settings.ts';

const NANOSECONDS_AND_PICOFARADS = { picosecondsPerUnit: 1000, femtofaradsPerUnit: 1000 };

export interface LoadedTiming {
  timing: Timing;
  delays: DesignSummary['delays'];
  /** Absent with unit delays. */
  coverage?: DelayCoverage;
  /** For each endpoint, the period of its SDC clock in picoseconds. Absent without SDC clocks. */
  periods?: Int32Array;
}

type TimingFiles = Pick<InputFiles, 'sdf' | 'sdc'>;
export interface CompiledDesign {
  design: Design;
  linked: LinkedNetlist;
  libraries: Library[];
}

/** Whether the libraries must be read with their tables and units. */
export const needsLibraryTiming = ({ sdf, sdc }: TimingFiles, { delays = 'auto' }: Settings) =>
  sdc !== undefined || delays === 'liberty' || (delays === 'auto' && sdf === undefined);

/** Why the libraries cannot give the delays, if they cannot. */
function missingTables({ linked: { netlist, models }, libraries }: CompiledDesign): string | undefined {
  const cells = timedCells(libraries);
  if (cells.size === 0) return 'the library has no delay tables';
  const hasArcs = (instance: number) => models[instance].outputs.values().some(({ inputs }) => inputs.length > 0);
  const bare = new Set(netlist.instanceCells.filter((cell, instance) => !cells.has(cell) && hasArcs(instance)));
  return bare.size > 0 ? `the library has no delay tables for ${listSome([...bare])}` : undefined;
}

function findDelays(
  compiled: CompiledDesign,
  sdf: string | undefined,
  sdc: Constraints | undefined,
  wanted: Settings['delays'] = 'auto',
  { notify, stage }: Listener,
): Pick<LoadedTiming, 'delays' | 'coverage'> & { values: Delays } {
  const { design, linked, libraries } = compiled;
  const remedy = 'Give the delays with --sdf to judge the really long paths.';
  const fromSdf = wanted === 'auto' && sdf !== undefined;
  const missing = fromSdf || wanted === 'unit' ? undefined : missingTables(compiled);
  if (missing && wanted === 'liberty') fail(FileCode.usage, `--delays liberty was asked for, but ${missing}`, remedy);
  if (missing || wanted === 'unit') {
    const cause = missing ? `no SDF was given and ${missing}` : 'unit delays were asked for';
    notify(warning(DesignCode.unitDelays, `${cause}, so a path's length is its number of logic cells`, remedy));
    return { values: unitDelays(design.circuit), delays: 'unit' };
  }
  stage(fromSdf ? 'Reading the delays' : 'Calculating the delays');
  const annotator = new Annotator(design, linked, fromSdf ? sdf : (libraries[0].cells.at(0)?.file ?? ''));
  if (fromSdf) readSdf(fileSource(sdf), annotator, notify);
  else {
    calculateDelays(linked, libraries, sdc, annotator);
    const message = "the delays are calculated from the library's tables, without the layout's wires";
    notify(warning(DesignCode.tableDelays, message, 'Give the post-layout delays with --sdf before you sign off.'));
  }
  const { delays: values, coverage } = annotator.finish(notify);
  return { values, coverage, delays: fromSdf ? 'sdf' : 'liberty' };
}

function applyConstraints(objects: DesignObjects, sdc: Constraints, plain: Timing, notify: Notify) {
  const { circuit } = objects.design;
  const disabled = disabledArcs(objects, sdc.cases);
  const domains = findClockDomains(objects, sdc, disabled);
  const rules = makeRules(objects, sdc, domains, disabled, notify);
  const graph = rules.some(({ excepts }) => excepts) ? buildPathGraph(circuit, plain, rules, sdc.file) : undefined;
  const timing = graph ? { ...plain, longestPath: graph.timed.longestPath, graph } : plain;
  if (sdc.clocks.length === 0) return { timing };
  const shortest = (periods: number[]) => Math.min(-NO_PATH, ...periods);
  const anyClock = shortest(domains.periods);
  const periods = Int32Array.from({ length: endpointCount(circuit) }, (_, endpoint) => {
    const clocks = domains.clocksOf.get(circuit.gates.firstEndpoint + endpoint);
    return clocks?.length ? shortest(clocks.map((clock) => domains.periods[clock])) : anyClock;
  });
  return { timing, periods };
}

export function loadTiming(
  compiled: CompiledDesign,
  files: TimingFiles,
  settings: Settings,
  listener: Listener,
): LoadedTiming {
  const { design, libraries } = compiled;
  const objects = files.sdc === undefined ? undefined : new DesignObjects(design);
  const units = libraries.at(0)?.timing ?? NANOSECONDS_AND_PICOFARADS;
  const sdc = objects && readSdc(fileSource(files.sdc ?? ''), objects, units, listener.notify);
  const { values, ...source } = findDelays(compiled, files.sdf, sdc, settings.delays, listener);
  const timing = analyseTiming(design.circuit, values);
  if (timing.longestPath >= -NO_PATH) {
    const remedy = source.delays === 'sdf' ? "Check the file's TIMESCALE." : 'Check the units of the library and SDC.';
    fail(DesignCode.pathTooLong, 'a path takes over a millisecond', remedy, { file: files.sdf });
  }
  return { ...source, ...(objects && sdc ? applyConstraints(objects, sdc, timing, listener.notify) : { timing }) };
}

export function limitsOf(
  loaded: LoadedTiming,
  settings: Settings,
  protocol: { file: string; capturePeriod?: number },
): Limits {
  const { alpha, long, metric, exceptions, longTime, longSlack } = settings;
  const limits = { alpha: thousandths(alpha), long: thousandths(long), metric, exceptions };
  if (longTime === undefined && longSlack === undefined) return limits;
  if (loaded.delays === 'unit') {
    const remedy = 'Give --sdf or a library with delay tables, or give --long as a share such as 0.7.';
    fail(FileCode.usage, '--long is a time, but lengths are counted in cells (unit delays)', remedy);
  }
  if (longSlack === undefined) return { ...limits, longAbove: { least: longTime ?? 0 } };
  const periods = settings.period === undefined ? loaded.periods : undefined;
  const period = settings.period ?? periods?.reduce((least, each) => Math.min(least, each)) ?? protocol.capturePeriod;
  if (period === undefined) {
    const remedy = 'Give it with --period, or an SDC with create_clock.';
    fail(
      FileCode.usage,
      '--long is a slack, but neither the SDC nor the patterns give a clock period',
      remedy,
      protocol,
    );
  }
  if (longSlack > period) {
    const message = `a slack of ${longSlack} ps is more than the clock period of ${period} ps`;
    fail(FileCode.usage, message, 'Give a smaller slack, or check the units of the period.');
  }
  const each = periods && sharedInts(periods.map((own) => own - longSlack));
  return {
    ...limits,
    longAbove: {
      least: period - longSlack,
      each,
      period: periods?.reduce((most, own) => Math.max(most, own)) ?? period,
    },
  };
}
