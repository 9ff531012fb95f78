import { setImmediate } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { releaseGarbage } from '../platform/garbage.ts';
import { entryPoint } from '../platform/paths.ts';
import { THREAD_OPTIONS } from '../platform/threads.ts';
import { Engine } from '../safety/engine.ts';
import type { Model } from '../safety/model.ts';
import { runTask, type TaskArgument, type TaskName, type TaskResult } from './tasks.ts';
import type { WorkerRequest } from './worker.ts';

/** V8's default gives each thread some hundred megabytes more, for no speed. */
const YOUNG_OBJECTS_MB = 32;

/** A thread that runs one task at a time. */
export interface Runner {
  /** Also frees all that the thread has built so far. */
  use(model: Model): void;
  run<Name extends TaskName>(name: Name, argument: TaskArgument<Name>): Promise<TaskResult<Name>>;
  close(): void;
}

export function inThisThread(): Runner {
  let model: Model;
  let engine: Engine | undefined;
  return {
    use(given) {
      [model, engine] = [given, undefined];
      releaseGarbage();
    },
    async run(name, argument) {
      // Lets signals and progress messages through.
      await setImmediate();
      return runTask((engine ??= new Engine(model)), name, argument);
    },
    close() {},
  };
}

export function inWorker(): Runner {
  const resourceLimits = { maxYoungGenerationSizeMb: YOUNG_OBJECTS_MB };
  const worker = new Worker(entryPoint('worker'), { ...THREAD_OPTIONS, resourceLimits });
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
