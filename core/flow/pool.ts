import { setImmediate } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { entryPoint } from '../platform/paths.ts';
import { THREAD_OPTIONS } from '../platform/threads.ts';
import { Engine } from '../safety/engine.ts';
import type { Model } from '../safety/model.ts';
import type { Checkpoint } from './long-runs/checkpoint.ts';
import type { Farm } from './long-runs/farm.ts';
import { Forecast, type Rate } from './long-runs/forecast.ts';
import type { RunHooks } from './result.ts';
import { runTask, type TaskArgument, type TaskName, type TaskResult } from './tasks.ts';
import type { WorkerRequest } from './worker.ts';

interface Runner {
  use(model: Model): void;
  run<Name extends TaskName>(name: Name, argument: TaskArgument<Name>): Promise<TaskResult<Name>>;
  close(): void;
}

function inThisThread(): Runner {
  let engine: Engine;
  return {
    use: (model) => (engine = new Engine(model)),
    async run(name, argument) {
      // Lets signals and progress messages through.
      await setImmediate();
      return runTask(engine, name, argument);
    },
    close() {},
  };
}

function inWorker(): Runner {
  const worker = new Worker(entryPoint('worker'), THREAD_OPTIONS);
  const send = (request: WorkerRequest) => worker.postMessage(request);
  let failure: unknown;
  let reject: (error: unknown) => void = () => {};
  worker.on('error', (error) => reject((failure = error)));
  return {
    use: (model) => send({ model }),
    run: (name, argument) =>
      new Promise((resolve, rejectThis) => {
        if (failure) throw failure;
        reject = rejectThis;
        worker.once('message', resolve);
        send({ name, argument });
      }),
    close: () => void worker.terminate(),
  };
}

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
    for (const runner of this.runners) runner.use(model);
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
