import type { Diagnostic } from '../../diagnostics/diagnostic.ts';
import type { Progress } from '../../flow/request.ts';
import type { ImportSummary } from '../../flow/review/types.ts';

/** What a job process is asked to do: a task of tasks.ts. */
export interface JobOrder {
  task: string;
  input: unknown;
  /** An empty folder, removed when the process has gone. */
  scratch: string;
}

export interface JobResult {
  /** The run that the job stored. */
  run?: number;
  imported?: ImportSummary;
}

/** With the run's latest notice about its checkpoint. */
export type JobProgress = Progress & { notice?: Diagnostic };

export type JobMessage =
  | { type: 'progress'; progress: JobProgress }
  | { type: 'done'; result: JobResult }
  | { type: 'failed'; error: Diagnostic };

export interface TaskContext {
  scratch: string;
  report(progress: JobProgress): void;
}

export type Tasks = Record<string, (input: never, context: TaskContext) => Promise<JobResult>>;

export interface JobListener {
  onMessage(message: JobMessage): void;
  /** Called once, after the last message. `cause` is for people: "signal SIGKILL". */
  onExit(cause: string): void;
}

/** Starts a process for one order, and returns what ends it. */
export type LaunchJob = (order: JobOrder, listener: JobListener) => () => void;
