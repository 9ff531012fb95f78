import type { Diagnostic } from '../../diagnostics/diagnostic.ts';
import type { InputFiles } from '../request.ts';
import type { ChannelPosition, LostFault, PathVerdict } from '../result.ts';
import type { DesignSummary, Figures, FileRecord } from '../summary.ts';
import type { GenerateSettings, Settings } from '../settings.ts';

export type { MetricScore } from '../metric-panel.ts';
export type { EndpointTiming, NetWaveform, PathWaveforms, PatternTiming } from './timing-detail.ts';

/** A finished run's files, wherever they now are. */
export interface RunFiles {
  files: InputFiles;
  settings: Settings;
  /** The run's exported patterns. Absent for `check`. */
  exported?: string;
  /** The run's faults.txt, for what was proven untestable. Without it, an audit measures no quality. */
  faultList?: string;
  /** Present if the run made its patterns: then `files.patterns` is its export, and nothing came before. */
  generation?: GenerateSettings;
  /** As in the run's summary: the export's patterns are not the input's of the same numbers. */
  renumbered?: boolean;
}

export interface PathStep {
  /** An index into the layout's instances; -1 for a port. */
  instance: number;
  name: string;
  /** Empty for a port. */
  cell: string;
  /** The pins by which the path enters and leaves; empty where it does not. */
  fromPin: string;
  toPin: string;
  net: string;
  /** Of the output, or at an endpoint of what it captures. */
  edge: 'rise' | 'fall';
  wireDelay: number;
  cellDelay: number;
  arrival: number;
  /** -1 for a step that adds nothing to the impact area. */
  region: number;
}

/** Risky when 1000 × (impactWsa − credit) > 1000 × alpha × capacity. */
export interface PathDetail extends PathVerdict {
  steps: PathStep[];
  impactArea: number[];
  /** The clock tree's cells from the port to the endpoint, as indices into the layout's instances. */
  clockPath: number[];
  clockArea: number[];
  /** What the metric takes off for the clock. */
  credit: number;
  /** Where the metric has its own limit in place of alpha. `score` is absent if `slack` decides, or the metric did not. */
  measure?: { rule: string; limit: number; score?: number };
}

export interface StageDetail {
  regionWsa: number[];
  /** The worst long sensitized path into each long endpoint, highest load first. */
  paths: PathDetail[];
}

/**
 * 'fixed': the protocol or a test constraint holds it. 'rescue' and 'clock': repair changed it, for that purpose.
 * 'detection': a fault that no other pattern detects safely depends on it. 'free': none does.
 */
export type BitRole = 'fixed' | 'detection' | 'free' | 'rescue' | 'clock';

/** A pattern's stimulus bits, a character or entry for each: the chains from scan-in on, then each cycle's inputs. */
export interface BitDetail {
  /** Of 0, 1, N and P. `input` is as the file gave it, `before` has its N bits filled. */
  input: string;
  before: string;
  after?: string;
  roles: BitRole[];
  /** How many faults no other pattern detects safely. */
  essentialFaults: number;
}

export interface PatternStages {
  index: number;
  cycles: number;
  /** Absent for a pattern that the run added. */
  before?: StageDetail;
  after?: StageDetail;
}

export interface PatternDetail extends PatternStages {
  bits: BitDetail;
}

/** What the stimulus bits of every pattern are called. */
export interface BitNames {
  chains: { name: string; cells: string[] }[];
  inputs: string[];
}

export interface Sweep {
  alphas: number[];
  longs: number[];
  /** By long, then by alpha. */
  riskyPatterns: number[][];
  /** Of those, the ones counted only because a search was cut off. */
  undecidedPatterns: number[][];
  /** By long: the patterns with a long sensitized path. */
  longPatterns: number[];
  /** The counts are out of `sampled` evenly spaced at-speed patterns. Fewer than `patterns` only in a large set. */
  sampled: number;
  patterns: number;
}

export interface NetMatch {
  net: string;
  /** Indices into the layout's instances; `driver` is -1 for a port. */
  driver: number;
  loads: number[];
}

export interface EndpointRef {
  pattern: number;
  /** A flip-flop's instance name or an output port's name. */
  endpoint: string;
}

export interface Overrides {
  /** Not to be compared, risky or not. */
  forced: EndpointRef[];
  /** To be compared although risky. */
  waived: EndpointRef[];
}

export interface MaskEntry extends EndpointRef, ChannelPosition {
  chain?: string;
  position?: number;
  cause: 'risky' | 'forced';
}

/** A pattern file, judged from scratch. */
export interface Audit {
  figures: Figures;
  /** Against the input, so none for generated patterns. A detection at a waived endpoint is not safe, so it does not count. */
  lostFaults: LostFault[];
  masks: MaskEntry[];
  /** The waivers that took effect: risky and compared. With any, the file must never be called safe. */
  waivers: EndpointRef[];
}

export interface DecidedExport extends Audit {
  file: FileRecord;
  faultList?: FileRecord;
}

export interface ImportSummary {
  /** Absent if a problem stopped the reading. */
  design?: DesignSummary;
  /** Absent when the patterns are yet to be generated. */
  patterns?: number;
  unspecifiedBits?: number;
  problems: Diagnostic[];
}
