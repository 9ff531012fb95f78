import type { TimeLeft, Timeline } from './types.ts';

/** A rate that was measured over less time is noise. */
const SETTLING_SECONDS = 2;
/** This share of the earlier run counts as done at its own pace, so that the first short stages cannot set the pace. */
const PRIOR_SHARE = 0.1;

/** Work on a sign-off's input, and the stage that does as much again on its export. */
export const DONE_AGAIN_IN: Record<string, string> = {
  'Reading the patterns': 'Verifying the export',
  'Judging the patterns': 'Verifying the export',
  'Simulating faults at safe endpoints': 'Verifying the coverage',
};

/** Why progress says nothing about the rate: the work has not got going, or comes from a checkpoint. */
export type Rate = 'unknown' | 'replayed';

const sum = (values: Iterable<number>) => [...values].reduce((total, value) => total + value, 0);

/** Estimates the time remaining from the progress so far. */
export class Forecast {
  private readonly earlier: Map<string, number>;
  private readonly verifies: boolean;
  private readonly clock: () => number;
  /** A stage that comes again counts toward the newest one, so that these are always in the same order. */
  private readonly spent = new Map<string, number>();
  /** The stages whose time says nothing about the pace. */
  private readonly replayed = new Set<string>();
  private newest = '';
  private last = { stage: '', fraction: 0, time: 0 };
  private base = this.last;

  constructor({ earlier = [] as Timeline, verifies = false, clock = () => performance.now() / 1000 } = {}) {
    this.earlier = new Map(earlier);
    this.verifies = verifies;
    this.clock = clock;
  }

  get timeline(): Timeline {
    return [...this.spent].map(([stage, seconds]) => [stage, Math.round(1000 * seconds) / 1000]);
  }

  at(stage: string, fraction: number, rate?: Rate): TimeLeft {
    const now = { stage, fraction, time: this.clock() };
    const { last, spent } = this;
    if (this.newest) spent.set(this.newest, (spent.get(this.newest) ?? 0) + now.time - last.time);
    if (!spent.has(stage)) spent.set((this.newest = stage), 0);
    if (rate === 'replayed') this.replayed.add(this.newest);
    if (rate || stage !== last.stage || fraction < last.fraction) this.base = now;
    this.last = now;

    const [seconds, done] = [now.time - this.base.time, fraction - this.base.fraction];
    const stageLeft = seconds >= SETTLING_SECONDS && done > 0 ? (seconds * (1 - fraction)) / done : undefined;
    if (this.earlier.size > 0) return { stageLeft, runLeft: this.likeEarlier(stageLeft ?? 0) };
    const runLeft = (stageLeft ?? 0) + this.verificationAhead(stageLeft ?? 0);
    return runLeft < SETTLING_SECONDS ? { stageLeft } : { stageLeft, runLeft, atLeast: true };
  }

  /** What the earlier run had left from here, at this run's pace. */
  private likeEarlier(stageLeft: number): number | undefined {
    const { earlier, spent, newest } = this;
    const timed = [...spent.keys()].filter(
      (stage) => stage !== newest && earlier.has(stage) && !this.replayed.has(stage),
    );
    const prior = PRIOR_SHARE * sum(earlier.values());
    const over = (times: Map<string, number>) => prior + sum(timed.map((stage) => times.get(stage) ?? 0));
    const pace = over(spent) / over(earlier);
    const stages = [...earlier];
    const ahead = stages.slice(stages.findLastIndex(([stage]) => spent.has(stage)) + 1);
    const undone = this.replayed.has(newest) ? 1 - this.last.fraction : 1;
    const current = pace * undone * (earlier.get(newest) ?? 0) - (spent.get(newest) ?? 0);
    const left = Math.max(stageLeft, current) + pace * sum(ahead.map(([, seconds]) => seconds));
    return left >= SETTLING_SECONDS ? left : undefined;
  }

  private verificationAhead(stageLeft: number): number {
    if (!this.verifies) return 0;
    const ahead = Object.keys(DONE_AGAIN_IN).filter((stage) => !this.spent.has(DONE_AGAIN_IN[stage]));
    return sum(ahead.map((stage) => (this.spent.get(stage) ?? 0) + (stage === this.last.stage ? stageLeft : 0)));
  }
}
