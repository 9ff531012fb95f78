import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

/** In a smaller process, the garbage is not worth a pause. */
const LARGE_BYTES = 1 << 30;

let collect: ((options: object) => void) | undefined;

export const isLargeProcess = () => process.memoryUsage.rss() >= LARGE_BYTES;

/**
 * Gives this thread's garbage back to the system. V8 would keep it while the thread makes few objects, and so hold a
 * gigabyte of a large design's text and fault lists through the stages in which the other threads need most.
 */
export function releaseGarbage(): void {
  if (!isLargeProcess()) return;
  setFlagsFromString('--expose-gc');
  collect ??= runInNewContext('gc') as typeof collect;
  collect?.({ type: 'major', execution: 'sync', flavor: 'last-resort' });
}
