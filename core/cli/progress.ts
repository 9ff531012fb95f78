import { constants } from 'node:os';
import { formatDiagnostic, printable } from '../diagnostics/diagnostic.ts';
import { timeLeftText } from '../flow/long-runs/wording.ts';
import type { Progress, RunHooks } from '../flow/request.ts';

const CLEAR_LINE = '\r\x1b[K';
const LOG_EVERY_MS = 30_000;

type Stream = Pick<NodeJS.WriteStream, 'isTTY' | 'columns' | 'write'>;

export class Interrupted extends Error {
  readonly status: number;

  constructor(signal: NodeJS.Signals) {
    super('Stopped. No output was written.');
    this.status = 128 + constants.signals[signal];
  }
}

function progressText(progress: Progress): string {
  const { stage, fraction, detail } = progress;
  const notes = [detail, timeLeftText(progress)].filter(Boolean).join('; ');
  return printable(`${stage}${fraction > 0 ? ` ${Math.floor(100 * fraction)}%` : ''}${notes && ` (${notes})`}`);
}

/** One changing line on a terminal. In a log, a line for each stage, and one with the time remaining now and then. */
export class ProgressLine {
  private readonly stream: Stream;
  private readonly clock: () => number;
  private shown = '';
  private estimatedAt: number;

  constructor(stream: Stream, clock = () => performance.now()) {
    this.stream = stream;
    this.clock = clock;
    this.estimatedAt = clock();
  }

  show(progress: Progress): void {
    const { stream, shown } = this;
    if (stream.isTTY) {
      // A line that wrapped could not be cleared.
      this.shown = progressText(progress).slice(0, (stream.columns || Infinity) - 1);
      if (this.shown !== shown) stream.write(CLEAR_LINE + this.shown);
      return;
    }
    this.shown = progress.stage;
    if (this.shown !== shown) stream.write(`${this.shown}\n`);
    if (this.clock() - this.estimatedAt < LOG_EVERY_MS) return;
    const text = progressText(progress);
    if (text === progress.stage) return;
    this.estimatedAt = this.clock();
    stream.write(`  ${text}\n`);
  }

  clear(): void {
    if (!this.stream.isTTY || !this.shown) return;
    this.stream.write(CLEAR_LINE);
    this.shown = '';
  }
}

/** Progress and notices on standard error, and Ctrl-C. */
export function terminalHooks(quiet = false): RunHooks & Disposable {
  const controller = new AbortController();
  const stop = (signal: NodeJS.Signals) => controller.abort(new Interrupted(signal));
  // Only once: a second Ctrl-C ends the process at once.
  process.once('SIGINT', stop).once('SIGTERM', stop);
  const line = new ProgressLine(process.stderr);
  return {
    signal: controller.signal,
    onProgress: quiet ? undefined : (progress) => line.show(progress),
    onNotice(notice) {
      line.clear();
      console.error(formatDiagnostic(notice));
    },
    [Symbol.dispose]() {
      process.off('SIGINT', stop).off('SIGTERM', stop);
      line.clear();
    },
  };
}
