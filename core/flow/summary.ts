import type { Diagnostic } from '../diagnostics/diagnostic.ts';
import type { ComparedMethod } from './compare-columns.ts';
import type { GenerateRequest, InputFiles, RunRequest } from './request.ts';
import type { GenerateSettings, Settings } from './settings.ts';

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

/** docs/reference/quality.md defines each figure. */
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

/** A pattern set as a whole; docs/methods.md defines each figure. */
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
