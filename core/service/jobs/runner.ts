import fs from 'node:fs';
import { type Diagnostic, fail } from '../../diagnostics/diagnostic.ts';
import { ServiceCode } from '../codes.ts';
import { makeScratch } from '../scratch.ts';
import type { JobMessage, JobProgress, JobResult, LaunchJob } from './protocol.ts';
import type { TASKS } from './tasks.ts';

type Ending = { status: 'cancelled' } | { status: 'done'; result: JobResult } | { status: 'failed'; error: Diagnostic };
type Phase = { status: 'idle' } | { status: 'running'; title: string; progress: JobProgress } | Ending;

/** The current or latest job. `revision` grows with every change, and `serial` with every job. */
export type JobState = Phase & { revision: number; serial: number };

// Shorter than any proxy's or tunnel's patience with a silent request.
const WATCH_TIMEOUT_MS = 20_000;

const died = (cause: string): Ending => ({
  status: 'failed',
  error: {
    code: ServiceCode.engineDied,
    severity: 'error',
    message: `the engine process ended unexpectedly (${cause})`,
    remedy: 'The project is intact. It may have run out of memory: run again, with fewer threads if need be.',
  },
});

/** Runs one job at a time, each in a new process. */
export class JobRunner {
  state: JobState = { status: 'idle', revision: 0, serial: 0 };
  private serial = 0;
  private readonly launch: LaunchJob;
  private readonly watchers = new Set<() => void>();
  private active?: { end(ending: Ending): void; exited: Promise<void> };

  constructor(launch: LaunchJob) {
    this.launch = launch;
  }

  requireIdle(): void {
    if (this.active) fail(ServiceCode.jobRunning, 'a job is running', 'Wait for it, or cancel it.');
  }

  start<Task extends keyof typeof TASKS>(task: Task, input: Parameters<(typeof TASKS)[Task]>[0], title: string): void {
    this.requireIdle();
    const scratch = makeScratch();
    const exited = Promise.withResolvers<undefined>();
    let ending: Ending | undefined;
    const end = (how: Ending) => {
      // A job that finished just as it was cancelled has stored its work, and says so.
      if (!ending || how.status === 'done') ending = how;
      kill();
    };
    const onMessage = (message: JobMessage) => {
      if (message.type === 'progress') this.publish({ status: 'running', title, progress: message.progress });
      else if (message.type === 'done') end({ status: 'done', result: message.result });
      else end({ status: 'failed', error: message.error });
    };
    const onExit = (cause: string) => {
      fs.rmSync(scratch, { recursive: true, force: true, maxRetries: 3 });
      this.active = undefined;
      this.publish(ending ?? died(cause));
      exited.resolve(undefined);
    };
    const kill = this.launch({ task, input, scratch }, { onMessage, onExit });
    this.serial++;
    this.active = { end, exited: exited.promise };
    this.publish({ status: 'running', title, progress: { stage: 'Starting', fraction: 0 } });
  }

  /** Resolves when the process has gone. */
  async cancel(): Promise<void> {
    const { active } = this;
    active?.end({ status: 'cancelled' });
    await active?.exited;
  }

  /** The state, as soon as it is other than revision `seen`, or after a while anyway. */
  async watch(seen: number | undefined): Promise<JobState> {
    if (seen !== this.state.revision) return this.state;
    const { promise, resolve } = Promise.withResolvers<undefined>();
    const wake = () => resolve(undefined);
    const timer = setTimeout(wake, WATCH_TIMEOUT_MS).unref();
    this.watchers.add(wake);
    await promise;
    clearTimeout(timer);
    this.watchers.delete(wake);
    return this.state;
  }

  private publish(phase: Phase): void {
    this.state = { ...phase, revision: this.state.revision + 1, serial: this.serial };
    for (const wake of this.watchers) wake();
  }
}
