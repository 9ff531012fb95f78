import type { Diagnostic } from '../../diagnostics/diagnostic.ts';
import { removeCheckpoint } from '../../flow/long-runs/checkpoint.ts';
import type { GenerateRequest, RunHooks, RunRequest } from '../../flow/request.ts';
import type { RunResult } from '../../flow/result.ts';
import { earlierTimeline, storeRun } from '../../project/index.ts';
import type { Order } from '../setup.ts';
import type { JobResult, TaskContext } from './protocol.ts';

export interface RunInput {
  request: Order & { jobs: number };
  project: string;
}

export function runTask(flow: (request: RunRequest | GenerateRequest, hooks: RunHooks) => Promise<RunResult>) {
  return async ({ request, project }: RunInput, { scratch, report }: TaskContext): Promise<JobResult> => {
    // The outputs are only in the scratch folder, so the checkpoint must last until they are in the project.
    const checkpoint = request.checkpoint && { ...request.checkpoint, keep: true };
    let notice: Diagnostic | undefined;
    const result = await flow(
      { ...request, checkpoint, earlier: earlierTimeline(project, request), outDir: scratch },
      { onProgress: (progress) => report({ ...progress, notice }), onNotice: (latest) => (notice = latest) },
    );
    report({ stage: 'Storing the run', fraction: 0 });
    const run = storeRun(project, result);
    if (checkpoint) removeCheckpoint(checkpoint.file);
    return { run };
  };
}
