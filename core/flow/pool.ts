import { setImmediate } from 'node:timers/promises';
import { isLargeProcess, releaseGarbage } from '../platform/garbage.ts';
import type { Model } from '../safety/model.ts';
import type { Checkpoint } from './long-runs/checkpoint.ts';
import type { Farm } from './long-runs/farm.ts';
import { Forecast, type Rate } from './long-runs/forecast.ts';
import type { RunHooks } from './request.ts';
import { inThisThread, inWorker, type Runner } from './runner.ts';
import type { TaskArgument, TaskName, TaskResult } from './tasks.ts';

/** What a long run adds to its threads. */
export interface PoolAids {
  checkpoint?: Checkpoint;
  farm?: Farm;
  forecast?: Forecast;
}

/** Spreads tasks over threads and the farm, and reports their progress. Results come back in any order. */
export class Pool implements Disposable {
  readonly size: number;
  /** How many tasks were asked for, and how many of those a checkpoint answered. */
  readonly counts = { tasks: 0, resumedTasks: 0 };
  private readonly runners: Runner[];
  private readonly hooks: RunHooks;
  private aids: PoolAids = { forecast: new Forecast() };
  private model?: Model;

  /** Make it early: the threads start while the inputs are read. */
  constructor(jobs: number, hooks: RunHooks) {
    this.size = jobs;
    this.runners = jobs === 1 ? [inThisThread()] : Array.from({ length: jobs }, inWorker);
    this.hooks = hooks;
  }

  add(aids: PoolAids): void {
    this.aids = { ...this.aids, ...aids };
  }

  use(model: Model): void {
    this.model = model;
    releaseGarbage();
    for (const runner of this.runners) runner.use(model);
  }

  /** In a large run, has the threads free their simulators and search graphs. The next task builds what it needs. */
  makeRoom(): void {
    if (this.model && isLargeProcess()) this.use(this.model);
  }

  /** Tells the user what is going on, and stops here if the run was cancelled. */
  report(stage: string, fraction = 0, { detail, rate }: { detail?: string; rate?: Rate } = {}): void {
    this.hooks.signal?.throwIfAborted();
    const left = this.aids.forecast?.at(stage, fraction, rate);
    this.hooks.onProgress?.({ stage, fraction, detail, ...left });
  }

  /** For long work on this thread: reports, and lets signals and messages through. */
  async breathe(stage: string, fraction: number): Promise<void> {
    await setImmediate();
    this.report(stage, fraction);
  }

  /**
   * Arguments are made as they are needed and results are handed over as they come, so neither piles up.
   * A result from a checkpoint reaches `take` without a call of `argumentFor`. It is found by the call's place in the
   * run and the item's place in the list, so two lists of one length must mean the same work for any `size`.
   */
  async each<Name extends TaskName, Item>(
    stage: string,
    name: Name,
    items: readonly Item[],
    argumentFor: (item: Item) => TaskArgument<Name>,
    take: (result: TaskResult<Name>, item: Item) => void,
  ): Promise<void> {
    const { checkpoint, farm } = this.aids;
    const journal = checkpoint?.stage(stage, name, items.length);
    let finished = 0;
    const report = (how?: Parameters<Pool['report']>[2]) => this.report(stage, finished / items.length, how);
    const argumentAt = (index: number) => argumentFor(items[index]);
    const accept = (result: unknown, index: number) => {
      // First, since `take` may change it.
      journal?.save(index, result);
      take(result as TaskResult<Name>, items[index]);
      finished++;
    };
    this.counts.tasks += items.length;
    this.report(stage);

    const open: number[] = [];
    for (const [index, item] of items.entries()) {
      const saved = journal?.find(index);
      if (!saved) {
        open.push(index);
        continue;
      }
      take(saved.result as TaskResult<Name>, item);
      finished++;
      this.counts.resumedTasks++;
      await setImmediate();
      report({ detail: 'from the checkpoint', rate: 'replayed' });
    }

    const indices = await this.runHere(name, open, argumentAt, (result, index) => {
      accept(result, index);
      report();
    });
    if (indices.length === 0) return;
    if (!farm || !this.model) throw new Error('tasks are left, and there is no farm or no model for them');
    const fromFarm = (detail: string, steady: boolean) => report({ detail, rate: steady ? undefined : 'unknown' });
    await farm.run(this.model, { stage, task: name, indices, argumentAt, accept, report: fromFarm });
    report();
  }

  /** Works through `indices` until the rest is worth sending to the farm, and returns that rest. */
  private async runHere<Name extends TaskName>(
    name: Name,
    indices: number[],
    argumentAt: (index: number) => TaskArgument<Name>,
    accept: (result: TaskResult<Name>, index: number) => void,
  ): Promise<number[]> {
    let [started, finished, seconds, stopped, over] = [0, 0, 0, false, false];
    const work = async (runner: Runner) => {
      while (started < indices.length) {
        stopped ||= this.aids.farm?.wants(indices.length - started, this.size, seconds / (finished || 1)) ?? false;
        if (stopped) return;
        const index = indices[started++];
        const argument = argumentAt(index);
        const startedAt = performance.now();
        const result = await runner.run(name, argument);
        if (over) return;
        seconds += (performance.now() - startedAt) / 1000;
        finished++;
        accept(result, index);
      }
    };
    try {
      await Promise.all(this.runners.map(work));
    } finally {
      // After an error, the other threads' results must not reach a checkpoint that has been closed.
      over = true;
    }
    return indices.slice(started);
  }

  [Symbol.dispose](): void {
    for (const runner of this.runners) runner.close();
  }
}
