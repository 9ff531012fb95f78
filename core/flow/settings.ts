import { parseStructure } from '../compression/structures.ts';
import { REGION_KINDS, type RegionKindName } from '../design/region-kinds/index.ts';
import { FileCode } from '../diagnostics/codes.ts';
import { fail } from '../diagnostics/diagnostic.ts';
import { FILLS, type FillName } from '../repair/fills/index.ts';
import { METHOD_TABLES, type MethodChoice } from '../repair/methods/spec.ts';
import { EXCEPTION_MODES, type ExceptionMode } from '../safety/exceptions.ts';
import { METRICS, type MetricName } from '../safety/metrics/index.ts';
import { validateParameters } from '../safety/metrics/parameters.ts';
import type { FaultKind } from '../sim/fault-simulator.ts';
import { type EffortName, EFFORTS } from './effort.ts';

export const DELAY_SOURCES = {
  auto: { description: "the SDF, or else the library's tables, or else unit delays" },
  liberty: { description: "the library's tables" },
  unit: { description: 'a count of logic cells' },
};

/** Everything that decides a run's result. The number of threads does not. */
export interface Settings extends MethodChoice {
  alpha: number;
  long: number;
  /** In picoseconds, at most one of them, and then in place of `long`: a path is long above this length. */
  longTime?: number;
  /** A path is long with less slack than this against the clock period. */
  longSlack?: number;
  /** By default 'auto'. */
  delays?: keyof typeof DELAY_SOURCES;
  /** By default 'mask'. */
  exceptions?: ExceptionMode;
  /** By default 'tile'. */
  regions?: RegionKindName;
  /** In micrometres, for regions of that kind. By default a circle holds `regionCells` cells. */
  radius?: number;
  regionCells: number;
  metric: MetricName;
  /** The metric's own, by name. One that is left out has its default. */
  parameters?: Record<string, number>;
  fill: FillName;
  seed: number;
  /** Compare nothing that the input left as X, even where filling its N bits makes the value known. */
  keepX: boolean;
  /** Win back the faults that masks cost. */
  topUp: boolean;
  /** Make the input's patterns again, fewer of them, for the same faults. */
  compact?: boolean;
  effort: EffortName;
  /** The test's clock period in picoseconds. Without it, the longest structural path stands in. */
  period?: number;
  /** Judge every pair of capture cycles, not only the last. */
  allCycles?: boolean;
  /** The cells of a gated clock tree are elements, and switch when they pulse at the launch. */
  countGatedClocks?: boolean;
  /** For `generate`: the clock inputs, where the netlist does not make them plain. */
  clock?: string[];
  /** NET=CELL,CELL,… for each clock that a controller on the chip makes. */
  internalClock?: string[];
  /** In the input's patterns of one cycle, the load's last shift launches. */
  launchOnShift?: boolean;
  /** The top module, where the netlist has several that could be. */
  top?: string;
}

export interface GenerateSettings {
  /** 'off' is the conventional baseline: patterns are judged, but neither rescued nor masked. */
  safety: 'on' | 'off';
  faults: FaultKind;
  /** What launches a transition: a capture pulse, or one more shift. */
  launch: 'capture' | 'shift';
  /** Inputs keep their values from launch to capture. */
  holdInputs: boolean;
  maskOutputs: boolean;
  /** NAME=0 or NAME=1 for an input or a scan cell; NAME=X for a scan cell or an output that is never compared. */
  constraints: string[];
  guideCompaction: boolean;
  avoidCaptureConflicts: boolean;
  /** How many chains to make, if scan has to be inserted. */
  chains?: number;
  /** Compression to insert, such as `broadcast:8`. Each chain becomes a channel. */
  compression?: string;
  /** Also insert a mask for each internal chain. */
  chainMasks?: boolean;
  /** Also write the compressed patterns as plain scan patterns. */
  expanded?: boolean;
  /** The whole die's WSA that a pattern should stay under. */
  peakWsa?: number;
}

export const DEFAULT_GENERATION: GenerateSettings = {
  safety: 'on',
  faults: 'transition',
  launch: 'capture',
  holdInputs: false,
  maskOutputs: false,
  constraints: [],
  guideCompaction: false,
  avoidCaptureConflicts: false,
};

export const DEFAULT_SETTINGS: Settings = {
  alpha: 0.4,
  long: 0.7,
  regionCells: 20,
  metric: 'lcpa',
  fill: 'random',
  seed: 1,
  keepX: false,
  topUp: true,
  effort: 'normal',
};

export const thousandths = (fraction: number) => Math.round(fraction * 1000);

const isFraction = (value: number) =>
  value >= 0 && value <= 1 && Math.abs(value * 1000 - thousandths(value)) < Number.EPSILON * 4096;

const checker =
  <Values extends object>(values: Values) =>
  (name: keyof Values & string, valid: boolean, expected: string) => {
    if (!valid) fail(FileCode.usage, `${name} cannot be ${String(values[name])}`, `Give ${expected}.`);
  };

const isCount = (value: number) => Number.isSafeInteger(value) && value >= 1;

export function validateSettings(settings: Settings): void {
  const require = checker(settings);
  const { alpha, long, regionCells, seed, period } = settings;
  require('alpha', isFraction(alpha), 'a number from 0 to 1 with at most three decimals');
  require('long', isFraction(long), 'a number from 0 to 1 with at most three decimals');
  require('regionCells', isCount(regionCells), 'a whole number, 1 or more');
  require('seed', Number.isInteger(seed) && seed >= 0 && seed < 2 ** 32, 'a whole number from 0 to 4294967295');
  require('compact', !(settings.compact && settings.keepX), 'either it or keepX: compaction makes new patterns');
  require('period', period === undefined || isCount(period), 'a time of at least 1 ps');
  const launchesTwice = settings.launchOnShift && settings.internalClock?.length;
  require('launchOnShift', !launchesTwice, 'either --launch shift or --internal-clock, whose pulses launch');
  const { longTime, longSlack, radius } = settings;
  const isTime = (time = 0) => Number.isInteger(time) && time >= 0 && time < 2 ** 30;
  require('longTime', isTime(longTime), 'whole picoseconds, under a millisecond');
  require('longSlack', isTime(longSlack), 'whole picoseconds, under a millisecond');
  require('longSlack', longSlack === undefined || longTime === undefined, 'a length or a slack, not both');
  require('radius', radius === undefined || (radius > 0 && radius <= 1e6), 'micrometres, above 0');
  require('radius', radius === undefined || settings.regions === 'radius', 'it only with --regions radius');
  for (const [name, table] of [
    ['delays', DELAY_SOURCES],
    ['exceptions', EXCEPTION_MODES],
    ['regions', REGION_KINDS],
    ['free', METHOD_TABLES.free],
    ['refill', METHOD_TABLES.refill],
    ['rebuild', METHOD_TABLES.rebuild],
  ] as const) {
    const chosen = settings[name];
    require(name, chosen === undefined || Object.hasOwn(table, chosen), `one of ${Object.keys(table).join(', ')}`);
  }
  for (const [name, table] of [
    ['metric', METRICS],
    ['fill', FILLS],
    ['effort', EFFORTS],
  ] as const) {
    require(name, Object.hasOwn(table, settings[name]), `one of ${Object.keys(table).join(', ')}`);
  }
  validateParameters(settings.metric, settings.parameters);
}

export function validateGeneration(generation: GenerateSettings): void {
  const require = checker(generation);
  require('safety', ['on', 'off'].includes(generation.safety), 'on or off');
  require('faults', ['transition', 'stuck'].includes(generation.faults), 'transition or stuck');
  require('launch', ['capture', 'shift'].includes(generation.launch), 'capture or shift');
  require('launch', generation.launch === 'capture' || generation.faults !== 'stuck', 'it only for transition faults');
  const { compression, expanded, peakWsa } = generation;
  const structures = 'broadcast:N, xor:N or ring:N, with 2 to 1000 chains for each channel';
  require('compression', compression === undefined || parseStructure(compression) !== undefined, structures);
  require('chainMasks', !generation.chainMasks || compression !== undefined, 'it only with --compression');
  require('expanded', !expanded || compression !== undefined, 'it only with --compression');
  require('peakWsa', isCount(peakWsa ?? 1), 'a whole number, 1 or more');
  require('peakWsa', peakWsa === undefined || generation.faults !== 'stuck', 'it only for transition faults');
  require('chains', isCount(generation.chains ?? 1), 'a whole number, 1 or more');
}
