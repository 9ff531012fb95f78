import type { Placement } from '../design/placement.ts';
import type { RegionShape } from '../design/region-map.ts';
import type { Diagnostic } from '../diagnostics/diagnostic.ts';
import type { ComparedMethod } from './compare-columns.ts';
import type { Execution, LongRunOptions, TimeLeft } from './long-runs/types.ts';
import type { GenerateSettings, Settings } from './settings.ts';

export interface InputFiles {
  netlist: string;
  /** Further Verilog files of the same design. */
  modules?: string[];
  liberty: string[];
  patterns: string;
  sdf?: string;
  def?: string;
  sdc?: string;
  lef?: string[];
  /** A description of the decompressor and the compactor. */
  codec?: string;
}

export interface CompareOptions {
  /** As in `--method`. */
  methods: string[];
  sdql: boolean;
}

export interface RunRequest extends LongRunOptions {
  kind: 'check' | 'signoff';
  files: InputFiles;
  settings: Settings;
  jobs: number;
  outDir: string;
  /** Makes a `check` also compare repair methods on its input. */
  compare?: CompareOptions;
}

export interface GenerateRequest extends Omit<RunRequest, 'kind' | 'files'> {
  kind: 'generate';
  files: Omit<InputFiles, 'patterns'> & { protocol?: string };
  generation: GenerateSettings;
}

export interface Progress extends TimeLeft {
  /** For people: "Reading the netlist". */
  stage: string;
  /** How much of this stage is done, from 0 to 1. */
  fraction: number;
  /** For people: where the results are coming from, if not from this machine's threads. */
  detail?: string;
}

export interface RunHooks {
  onProgress?(progress: Progress): void;
  /** About the checkpoint, as it happens. These are not among the summary's notices. */
  onNotice?(notice: Diagnostic): void;
  signal?: AbortSignal;
}

export interface FileRecord {
  path: string;
  sha256: string;
  bytes: number;
}

export interface InputRecord extends FileRecord {
  role: Exclude<keyof InputFiles, 'modules'> | 'protocol' | 'include';
}

/** Detected at a safe endpoint; undetectable under any protocol; untestable under this one; none of those is known. */
export type FaultClass = 'DT' | 'UD' | 'AU' | 'ND';

/** docs/quality.md defines each figure. */
export interface Quality {
  classes: Record<FaultClass, number>;
  /** DT / all, in percent. */
  faultCoverage: number;
  /** DT / (all − UD), in percent. */
  testCoverage: number;
  bce: number;
  /** null for stuck-at patterns. */
  sdql: number | null;
}

/** A pattern set as a whole; docs/method.md defines each figure. */
export interface Figures {
  patterns: number;
  mismatches: number;
  /** Expected bits that simulation leaves unknown, and patterns in which two drivers of a net fight. Absent if none. */
  unverifiableBits?: number;
  contendingPatterns?: number;
  comparedBits: number;
  longEndpoints: number;
  riskyEndpoints: number;
  riskyPatterns: number;
  unmaskedRiskyEndpoints: number;
  /** Endpoints called risky only because the path search ran out of effort. */
  undecidedEndpoints: number;
  /** Endpoints that are risky because a path that the SDC excepts is sensitized. Absent if it excepts none. */
  exceptionEndpoints?: number;
  longestSensitizedPath: number;
  meanWsa: number;
  peakWsa: number;
  meanClockWsa: number;
  safelyDetectedFaults: number;
  totalFaults: number;
  /** Absent for `check`. */
  quality?: Quality;
}

/** Something that a design has beyond logic cells and scan flip-flops on one plain clock. */
export interface DesignFeature {
  kind:
    | 'clock domain'
    | 'clock gate'
    | 'falling-edge flip-flop'
    | 'latch cell'
    | 'three-state driver'
    | 'black-box cell'
    | 'non-scan flip-flop'
    | 'undriven input';
  count: number;
  examples: string;
}

export interface DesignSummary {
  name: string;
  cells: number;
  flipFlops: number;
  inputs: number;
  outputs: number;
  chains: { name: string; length: number }[];
  /** Present if the patterns are compressed. `chains` are then the chip's internal ones. */
  compression?: { channels: number; shifts: number };
  clocks: string[];
  /** Absent if there are none. */
  features?: DesignFeature[];
  atSpeedPatterns: number;
  placement: 'def' | 'estimated';
  /** Lengths are logic cells with 'unit', and otherwise picoseconds. */
  delays: 'sdf' | 'liberty' | 'unit';
  longestPath: number;
  /** A path is long when its length exceeds this; with a slack and several clocks, under the fastest. */
  longThreshold: number;
  /** Cell arcs and wires that count toward lengths, and how many of them the SDF left out. */
  arcs: number;
  unannotatedArcs: number;
  wires: number;
  unannotatedWires: number;
}

/** What became of the input's risky endpoints, as (pattern, endpoint) pairs. */
export interface RepairSummary {
  /** Rescued with a long path still sensitized. */
  calmed: number;
  /** Rescued only by no longer sensitizing a long path, which gives up small-delay coverage. */
  desensitized: number;
  /** Risky in the export, and so not compared. */
  masked: number;
  /** Of those, the ones that no setting of the free bits could rescue. For the rest the effort limit was reached. */
  unavoidable?: number;
  /** Safe long endpoints of the input that no longer have a long sensitized path. */
  safeDesensitized: number;
  changedPatterns: number;
  changedBits: number;
  /** Bits of failed rescues that got their first values back. */
  releasedBits: number;
}

/** What became of the faults that the masks cost. */
export interface TopUpSummary {
  lostToMasks: number;
  /** Won back in the free bits of existing patterns, and in added ones. */
  fitted: number;
  inAddedPatterns: number;
  addedPatterns: number;
  /** Those of the added patterns that are rescued copies of the input's. */
  duplicated?: number;
}

/** The content of summary.json. */
export interface Summary {
  kind: (RunRequest | GenerateRequest)['kind'];
  /** 'safe': no risky endpoint is compared. 'nothing-long': the same, but only because no sensitized path is long. */
  verdict: 'safe' | 'nothing-long' | 'risky';
  settings: Settings;
  inputs: InputRecord[];
  generation?: GenerateSettings;
  design: DesignSummary;
  /** Absent for `generate`. */
  before?: Figures;
  /** Absent for `check`. */
  after?: Figures;
  repair?: RepairSummary;
  topUp?: TopUpSummary;
  /** The export's patterns do not have the input's numbers, since it was compacted. */
  renumbered?: boolean;
  /** For `compare`: the input, and then each method. */
  comparison?: ComparedMethod[];
  /** Faults that the input detects whatever its N bits are. */
  originalDetectedFaults: number;
  /** Of those, the ones that no safe endpoint detects: in the export, or for `check` after masking alone. */
  lostFaults: number;
  notices: Diagnostic[];
}

/** The figures of the set that a run's verdict is about. */
export function finalFigures({ before, after }: Pick<Summary, 'before' | 'after'>): Figures {
  const figures = after ?? before;
  if (!figures) throw new Error('the run has no figures');
  return figures;
}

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
export interface PathResult extends ChannelPosition {
  pattern: number;
  stage: 'before' | 'after';
  /** The flip-flop's instance name or the output port's name. */
  endpoint: string;
  /** Where the flip-flop is scanned, counted from scan-in and from 0. Absent for an output port. */
  chain?: string;
  position?: number;
  startpoint: string;
  /** The launching flip-flop and the logic cells, as indices into the layout's instances. */
  instances: number[];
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
