import type { Diagnostic } from '../diagnostics/diagnostic.ts';
import type { LongRunOptions, TimeLeft } from './long-runs/types.ts';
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
