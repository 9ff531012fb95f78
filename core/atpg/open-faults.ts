import type { Pattern } from '../patterns/pattern.ts';
import type { Engine } from '../safety/engine.ts';
import { anyLane, LANES, WORDS } from '../sim/lanes.ts';

/** All the faults are simulated on this many new patterns at once. */
export const PATTERNS_PER_REVIEW = 16;
const byteSums = new Float64Array(256 * (LANES / 8));

/** What each of 128 fills would gain. */
export interface Gains {
  worth: Float64Array;
  /** The watched faults that a fill is the first to detect, in rising order. */
  detectedIn(lane: number): number[];
}

/**
 * The faults that no pattern detects yet. Only those whose turn is near are watched, that is, simulated on each pattern's
 * fills. The others wait for a review, in which a batch of patterns costs what one would.
 */
export class OpenFaults {
  /** Those that are still to be tried, in their order. It may hold detected ones, though not at its head. */
  queue: Int32Array;
  readonly isDetected: Uint8Array;
  private readonly engine: Engine;
  private readonly window: number;
  /** The queue's faults and those given up on, in rising order, as fault simulation needs them. */
  private undetected: Int32Array;
  private watched: Int32Array = new Int32Array();
  private watchesAll = false;
  /** The length that the queue has when its watched head is used up. */
  private unwatched = Infinity;
  private expected: readonly number[] = [];
  private readonly worth: Float32Array;
  private readonly unreviewed: Pattern[] = [];

  /** `window` is how many faults at the head of the queue are watched. */
  constructor(engine: Engine, targets: readonly { fault: number; worth: number }[], window: number) {
    const faultCount = 2 * engine.model.circuit.sites.count;
    this.engine = engine;
    this.window = window;
    this.queue = new Int32Array(targets.map(({ fault }) => fault));
    this.undetected = this.queue.toSorted();
    this.isDetected = new Uint8Array(faultCount);
    this.worth = new Float32Array(faultCount);
    for (const { fault, worth } of targets) this.worth[fault] = worth;
  }

  private stillOpen(faults: Int32Array) {
    const { isDetected } = this;
    let kept = 0;
    for (let i = 0; i < faults.length; i++) kept += isDetected[(faults[kept] = faults[i])] ^ 1;
    return faults.subarray(0, kept);
  }

  /** Catches up with the patterns so far, which overwrites the simulator's lanes. `expected` are to be watched too. */
  review(expected = this.expected): void {
    const patterns = this.unreviewed.splice(0);
    const undetected = this.stillOpen(this.undetected);
    if (patterns.length > 0 && !this.watchesAll) {
      for (const fault of this.engine.faults.firstLanes(patterns, undetected).detected) this.isDetected[fault] = 1;
    }
    this.undetected = this.stillOpen(undetected);
    this.queue = this.stillOpen(this.queue);
    this.expected = expected;
    const isFew = (this.watchesAll = this.undetected.length <= this.window);
    this.watched = isFew
      ? this.undetected.slice()
      : new Int32Array(new Set([...this.queue.subarray(0, this.window), ...expected])).sort();
    this.unwatched = isFew ? 0 : Math.max(0, this.queue.length - (this.window >> 1));
  }

  /** Call ahead of each pattern. */
  reviewIfDue(): void {
    if (this.unreviewed.length >= PATTERNS_PER_REVIEW || this.queue.length <= this.unwatched) this.review();
  }

  /** Simulates the watched faults on the last run. */
  gains(): Gains {
    const watched = (this.watched = this.stillOpen(this.watched));
    const lanes = this.engine.faults.detect(watched);
    // Sums by byte of the lanes, so that a fault costs the same however many fills detect it.
    const sums = byteSums.fill(0);
    const hits: number[] = [];
    for (let i = 0, at = 0; i < watched.length; i++, at += WORDS) {
      if (!anyLane(lanes, at)) continue;
      const worth = this.worth[watched[i]];
      hits.push(watched[i], lanes[at], lanes[at + 1], lanes[at + 2], lanes[at + 3]);
      for (let byte = 0; byte < LANES / 8; byte++)
        sums[256 * byte + ((lanes[at + (byte >> 2)] >>> (8 * byte)) & 255)] += worth;
    }
    const worth = new Float64Array(LANES);
    for (let at = 0; at < sums.length; at++) {
      for (let bit = 0; sums[at] !== 0 && bit < 8; bit++) worth[8 * (at >> 8) + bit] += sums[at] * ((at >> bit) & 1);
    }
    const detectedIn = (lane: number) => {
      const faults: number[] = [];
      for (let at = 0; at < hits.length; at += 1 + WORDS)
        if ((hits[at + 1 + (lane >> 5)] >>> lane) & 1) faults.push(hits[at]);
      return faults;
    };
    return { worth, detectedIn };
  }

  /** Takes a new pattern, and the watched faults that it detects. */
  drop(faults: readonly number[], pattern: Pattern): void {
    for (const fault of faults) this.isDetected[fault] = 1;
    this.unreviewed.push(pattern);
    this.skip(0);
  }

  /** Takes some faults off the head of the queue. They may still be detected by luck. */
  skip(count: number): void {
    const { queue, isDetected } = this;
    let first = count;
    while (first < queue.length && isDetected[queue[first]]) first++;
    this.queue = queue.subarray(first);
  }

  /** The same for faults anywhere in the queue. */
  giveUp(isHopeless: (fault: number) => boolean): void {
    this.queue = this.queue.filter((fault) => !this.isDetected[fault] && !isHopeless(fault));
  }

  /** Moves the head of the queue back by some places. */
  postpone(places: number): void {
    const { queue } = this;
    const [first] = queue;
    const place = Math.min(places, queue.length - 1);
    queue.copyWithin(0, 1, place + 1)[place] = first;
    this.skip(0);
  }
}
