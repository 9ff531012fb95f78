// What passes between the main process and the service's. Only the main process can start utility processes,
// so it starts the service's jobs for it.
import type { Reply } from '../core/service/api/index.ts';
import type { JobMessage, JobOrder } from '../core/service/jobs/protocol.ts';

export const CHANNELS = {
  call: 'launchsafe:call',
  pick: 'launchsafe:pick',
  theme: 'launchsafe:theme',
  command: 'launchsafe:command',
  openRequested: 'launchsafe:open-requested',
  takeOpenRequest: 'launchsafe:take-open-request',
} as const;

export type ToService =
  | { type: 'call'; id: number; method: unknown; request: unknown }
  | { type: 'job-message'; id: number; message: JobMessage }
  | { type: 'job-exit'; id: number; cause: string }
  | { type: 'close' };

export type FromService =
  | { type: 'reply'; id: number; reply: Reply; project: string | undefined }
  | { type: 'job-start'; id: number; order: JobOrder }
  | { type: 'job-kill'; id: number };
