// How a run is carried out. Nothing here changes its outputs, so none of it is in summary.json.

export interface CheckpointOptions {
  file: string;
  /** Nothing is saved until the run has lasted this many seconds. */
  after?: number;
  /** true fails without a checkpoint that fits, and false starts anew. By default one that fits is used. */
  resume?: boolean;
  /** For a caller that still has to store the result, and removes the file then. */
  keep?: boolean;
}

export interface FarmOptions {
  /** Every node must see it under the same path. */
  folder: string;
  shards: number;
  /** Threads in each shard. */
  cpus: number;
  /** How often one shard may be started again. */
  retries: number;
  /** A stage goes to the farm once it is expected to take more seconds than this here. */
  above: number;
  partition?: string;
  account?: string;
  time?: string;
  memory?: string;
  /** Each is one argument of sbatch. */
  sbatch?: string[];
  /** The `launchsafe` command on the nodes, where they cannot start this very program. */
  launcher?: string;
}

/** The seconds from the first sight of each stage to that of the next new one. */
export type Timeline = [stage: string, seconds: number][];

export interface LongRunOptions {
  checkpoint?: CheckpointOptions;
  farm?: FarmOptions;
  /** Of a similar run, for the time remaining. */
  earlier?: Timeline;
}

export interface FarmUse extends Pick<FarmOptions, 'partition' | 'account'> {
  stages: number;
  shards: number;
  tasks: number;
  /** Shards submitted again, or requeued by Slurm. */
  retries: number;
  /** Slurm's numbers of the job arrays. */
  jobs: string[];
}

export interface Execution {
  /** Since the last start, if it was resumed. */
  seconds: number;
  threads: number;
  tasks: number;
  /** Of those, the ones whose results came from a checkpoint. */
  resumedTasks: number;
  farm?: FarmUse;
  timeline: Timeline;
}

export interface TimeLeft {
  /** In seconds. Each is absent while there is nothing to base it on. */
  stageLeft?: number;
  runLeft?: number;
  /** `runLeft` leaves out the stages whose length cannot be told yet. */
  atLeast?: boolean;
}
