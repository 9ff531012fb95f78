// The job process's side.
import fs from 'node:fs';
import type { Progress } from '../../flow/request.ts';
import { toDiagnostic } from '../failure.ts';
import type { JobMessage, JobOrder, Tasks } from './protocol.ts';

const PROGRESS_INTERVAL_MS = 80;

/** Ends by sending 'done' or 'failed', on which the service ends the process. */
export async function performJob(tasks: Tasks, order: JobOrder, send: (message: JobMessage) => void): Promise<void> {
  let last = { stage: '', time: 0 };
  const report = (progress: Progress) => {
    if (progress.stage === last.stage && Date.now() - last.time < PROGRESS_INTERVAL_MS) return;
    last = { stage: progress.stage, time: Date.now() };
    send({ type: 'progress', progress });
  };
  try {
    send({ type: 'done', result: await tasks[order.task](order.input as never, { scratch: order.scratch, report }) });
  } catch (error) {
    send({ type: 'failed', error: toDiagnostic(error) });
  }
}

/** Makes this process the child that `forkJobs` expects. */
export function performForkedJob(tasks: Tasks): void {
  process.once('message', (order: JobOrder) => {
    process.on('disconnect', () => {
      fs.rmSync(order.scratch, { recursive: true, force: true });
      process.exit(1);
    });
    // A send fails only when the service has gone, which 'disconnect' deals with.
    void performJob(tasks, order, (message) => process.send?.(message, () => {}));
  });
}
