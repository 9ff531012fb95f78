// What `import … from 'launchsafe'` gives. The shipped declarations are made from this file alone, so it names no
// inner type. It loads the engine only when called, so that an old Node gets as far as a clear error.
import { LibraryCode } from './codes.ts';

export interface Progress {
  /** For people, such as "Reading the netlist". The wording may change. */
  stage: string;
  /** How much of this stage is done, from 0 to 1. */
  fraction: number;
}

export interface WorkOptions {
  /** Threads. Results do not depend on it. */
  jobs?: number;
  /** Cancels: the call rejects with the signal's reason, and writes nothing. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

/** Each option means what the command line's flag of that name means, and has its default. */
export interface RunOptions extends WorkOptions {
  netlist: string | readonly string[];
  liberty?: string | readonly string[];
  lef?: string | readonly string[];
  /** A description of the compression, to hold against the netlist. */
  codec?: string;
  sdf?: string;
  def?: string;
  sdc?: string;
  top?: string;
  /** The folder for the results. */
  out: string;
  /** Also store the run in this project, which is made if need be. */
  project?: string;
  alpha?: number;
  long?: number;
  regionCells?: number;
  metric?: string;
  /** The metric's own, as with `--set`. */
  parameters?: Readonly<Record<string, number>>;
  /** The test's clock period in picoseconds. */
  periodPs?: number;
  seed?: number;
}

export interface CheckOptions extends RunOptions {
  patterns: string;
  fill?: 'random' | '0' | '1';
}

export interface SignoffOptions extends CheckOptions {
  effort?: 'fast' | 'normal' | 'max';
  compact?: boolean;
}

export interface GenerateOptions extends RunOptions {
  effort?: 'fast' | 'normal' | 'max';
  protocol?: string;
  chains?: number;
  compression?: string;
  /** With `compression`, also insert a mask for each chain. */
  chainMasks?: boolean;
}

export interface ReportOptions extends WorkOptions {
  project: string;
  /** The latest by default. */
  run?: number;
  format: 'html' | 'pdf' | 'xlsx' | 'csv' | 'json';
  redact?: boolean;
  /** The file to write. */
  out: string;
}

/** A pattern set as a whole, as in summary.json. Endpoints are counted as (pattern, endpoint) pairs. */
export interface Figures {
  patterns: number;
  longEndpoints: number;
  riskyEndpoints: number;
  riskyPatterns: number;
  unmaskedRiskyEndpoints: number;
  meanWsa: number;
  peakWsa: number;
  safelyDetectedFaults: number;
  totalFaults: number;
}

export interface Notice {
  /** The number that is printed after "LS". */
  code: number;
  message: string;
  remedy?: string;
  file?: string;
  line?: number;
}

export interface RunResult {
  /** 'safe': no risky endpoint is compared. 'nothing-long': the same, but only because no sensitized path is long. */
  verdict: 'safe' | 'nothing-long' | 'risky';
  /** Faults that the input detects and no safe endpoint does: in the export, or for `check` after masking alone. */
  lostFaults: number;
  /** Warnings and notes, such as what the SDF left out. */
  notices: Notice[];
  /** The absolute paths of the files written. */
  outputs: string[];
  /** The run's number in `project`, if one was given. */
  run?: number;
}

export interface CheckResult extends RunResult {
  before: Figures;
}

export interface GenerateResult extends RunResult {
  after: Figures;
}

export interface SignoffResult extends CheckResult, GenerateResult {}

/** Something that the caller can put right: an option, a file, or the version of Node. */
export class LaunchsafeError extends Error implements Notice {
  readonly code: number;
  readonly remedy?: string;
  readonly file?: string;
  readonly line?: number;

  constructor({ code, message, remedy, file, line }: Notice) {
    super(message);
    this.name = 'LaunchsafeError';
    this.code = code;
    this.remedy = remedy;
    this.file = file;
    this.line = line;
  }
}

const NODE_NEEDED = 24;

async function withEngine<T>(action: (engine: typeof import('./engine.ts')) => Promise<T>): Promise<T> {
  if (parseInt(process.versions.node) < NODE_NEEDED) {
    const problem = `the Launchsafe library needs Node ${NODE_NEEDED} or later, and this is Node ${process.versions.node}`;
    const remedy = 'Run the script with "npx node SCRIPT", which is the Node that was installed with Launchsafe.';
    const code = LibraryCode.oldNode;
    throw new LaunchsafeError({ code, message: `error LS${code}: ${problem}\n  ${remedy}`, remedy });
  }
  const engine = await import('./engine.ts');
  try {
    return await action(engine);
  } catch (error) {
    if (!(error instanceof engine.InputError)) throw error;
    throw new LaunchsafeError({ ...error.diagnostic, message: error.message });
  }
}

/** Judges patterns, and changes nothing. Risky patterns are a verdict, not an error. */
export function check(options: CheckOptions): Promise<CheckResult> {
  return withEngine((engine) => engine.check(options));
}

/** Judges, repairs, verifies and exports patterns. */
export function signoff(options: SignoffOptions): Promise<SignoffResult> {
  return withEngine((engine) => engine.signoff(options));
}

/** Makes safe patterns from nothing, and inserts scan if there is none. */
export function generate(options: GenerateOptions): Promise<GenerateResult> {
  return withEngine((engine) => engine.generate(options));
}

/** Writes a report on a run that is stored in a project, and says which run that was. */
export function report(options: ReportOptions): Promise<{ run: number }> {
  return withEngine((engine) => engine.report(options));
}
