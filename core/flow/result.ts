import type { Placement } from '../design/placement.ts';
import type { RegionShape } from '../design/region-map.ts';
import type { Execution } from './long-runs/types.ts';
import type { FileRecord, Summary } from './summary.ts';

export interface PatternFigures {
  wsa: number;
  longestSensitizedPath: number;
  longEndpoints: number;
  riskyEndpoints: number;
  unmaskedRiskyEndpoints: number;
  /** The clock-area WSA summed over the long endpoints. */
  clockWsa: number;
  /** The highest `load` among its paths; null without a long path. */
  peakLoad: number | null;
}

export interface PatternResult {
  index: number;
  cycles: number;
  /** Absent for a pattern that the run made. */
  before?: PatternFigures;
  after?: PatternFigures;
  calmed: number;
  desensitized: number;
  masked: number;
  changedBits: number;
  /** The stimulus bits that were changed to reduce clock stretch, if any. */
  clockBits?: number[];
  lostFaults: number;
}

/** Where the tester sees a scan cell under compression. */
export interface ChannelPosition {
  /** The output port, and the shift of the unload, counted from 0. */
  channel?: string;
  shift?: number;
  /** The flip-flop that masks the cell's whole chain in this pattern, if one does. */
  chainMask?: string;
  /** What a mask hides too, with spaces between: the other cells in that bit, or those behind `chainMask`. */
  hides?: string;
}

/** The worst long sensitized path found into one endpoint under one pattern. */
export interface PathVerdict extends ChannelPosition {
  /** The flip-flop's instance name or the output port's name. */
  endpoint: string;
  /** Where the flip-flop is scanned, counted from scan-in and from 0. Absent for an output port. */
  chain?: string;
  position?: number;
  length: number;
  impactWsa: number;
  clockWsa: number;
  capacity: number;
  /** (impact WSA less the metric's credit) / capacity: the path is risky when this exceeds alpha. */
  load: number;
  risky: boolean;
  undecided: boolean;
  /** Under the droop metric, in picoseconds. */
  slack?: number;
  stretch?: number;
  /** Risky whatever its length and load, because the SDC excepts the path. */
  exception?: boolean;
  compared: boolean;
}

export interface PathResult extends PathVerdict {
  pattern: number;
  stage: 'before' | 'after';
  startpoint: string;
  /** The launching flip-flop and the logic cells, as indices into the layout's instances. */
  instances: number[];
  /** For a risky 'before' path of a signoff. */
  outcome?: 'calmed' | 'desensitized' | 'masked';
  /** For a masked endpoint of a signoff: whether the solver proved that no setting of the free bits rescues it. */
  mask?: 'unavoidable' | 'effort';
}

export interface RegionActivity {
  /** For each region, over the at-speed patterns. */
  meanWsa: Float64Array;
  peakWsa: Int32Array;
}

export interface RegionResults extends RegionShape {
  capacity: Int32Array;
  before?: RegionActivity;
  after?: RegionActivity;
}

export interface LostFault {
  /** `instance/pin`, or a port. */
  site: string;
  slowTo: 'rise' | 'fall';
  /** The first input pattern that detected it. */
  pattern: number;
  reason: string;
}

/** Instance origins in database units. */
export interface Layout extends Omit<Placement, 'vias'> {
  names: string[];
  cells: string[];
}

export interface RunResult {
  summary: Summary;
  patterns: PatternResult[];
  paths: PathResult[];
  regions: RegionResults;
  lostFaults: LostFault[];
  layout: Layout;
  /** The files written to `outDir`. */
  outputs: FileRecord[];
  execution?: Execution;
}
