import { parentPort } from 'node:worker_threads';
import type { Model } from '../safety/model.ts';
import { inThisThread } from './runner.ts';
import type { TaskArgument, TaskName } from './tasks.ts';

export type WorkerRequest = { model: Model } | { name: TaskName; argument: TaskArgument<TaskName> };

const runner = inThisThread();
parentPort?.on('message', async (request: WorkerRequest) => {
  if ('model' in request) runner.use(request.model);
  else parentPort?.postMessage(await runner.run(request.name, request.argument));
});
