import { setImmediate } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { entryPoint } from '../platform/paths.ts';
import { THREAD_OPTIONS } from '../platform/threads.ts';
import { Engine } from '../safety/engine.ts';
import type { Model } from '../safety/model.ts';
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

/** Spreads tasks over threads, and reports their progress. Results come back in any order. */
export class Pool implements Disposable {
  readonly size: number;
  private readonly runners: Runner[];
  private readonly hooks: RunHooks;

  /** Make it early: the threads start while the inputs are read. */
  constructor(jobs: number, hooks: RunHooks) {
    this.size = jobs;
    this.runners = jobs === 1 ? [inThisThread()] : Array.from({ length: jobs }, inWorker);
    this.hooks = hooks;
  }

  use(model: Model): void {
    for (const runner of this.runners) runner.use(model);
  }

  /** Tells the user what is going on, and stops here if the run was cancelled. */
  report(stage: string, fraction = 0): void {
    this.hooks.signal?.throwIfAborted();
    this.hooks.onProgress?.({ stage, fraction });
  }

  /** For long work on this thread: reports, and lets signals and messages through. */
  async breathe(stage: string, fraction: number): Promise<void> {
    await setImmediate();
    this.report(stage, fraction);
  }

  /** Arguments are made as they are needed and results are handed over as they come, so neither piles up. */
  async each<Name extends TaskName, Item>(
    stage: string,
    name: Name,
    items: readonly Item[],
    argumentFor: (item: Item) => TaskArgument<Name>,
    take: (result: TaskResult<Name>, item: Item) => void,
  ): Promise<void> {
    let [started, finished] = [0, 0];
    this.report(stage);
    const work = async (runner: Runner) => {
      while (started < items.length) {
        const item = items[started++];
        take(await runner.run(name, argumentFor(item)), item);
        this.report(stage, ++finished / items.length);
      }
    };
    await Promise.all(this.runners.map(work));
  }

  [Symbol.dispose](): void {
    for (const runner of this.runners) runner.close();
  }
}
