import { NONE } from '../design/circuit.ts';
import { PatternSet } from '../patterns/pattern-set.ts';
import { isAtSpeed, type Pattern, UNKNOWN, ZERO } from '../patterns/pattern.ts';
import { type Partition, partitionDesign } from '../repair/parts/partition.ts';
import type { Subject } from '../repair/trial.ts';
import { findInputHabits, type InputHabits } from '../repair/variables.ts';
import type { Verdict } from '../safety/judge.ts';
import { firstDetections, missedAmong } from './detection.ts';
import {
  atSpeedIndices,
  type Evaluation,
  indicesOf,
  type Judged,
  judgePatterns,
  maskRisky,
  simulatePatterns,
  verdictOf,
} from './evaluate.ts';
import type { Loaded } from './load.ts';
import type { Pool } from './pool.ts';
import { everCompared } from './spaces.ts';

const STAGE = 'Finding what may be compared';

/**
 * The filled patterns with ZERO in each response bit that an export may compare. An X of the input may be compared only
 * if N bits explain it. One where the value was known all along, or that no pattern ever compares, is deliberate.
 */
async function findComparable(pool: Pool, loaded: Loaded, filled: PatternSet, keepX: boolean): Promise<PatternSet> {
  const { patterns } = loaded.test;
  const comparable = filled.copy();
  if (keepX) return comparable;
  const isEverCompared = everCompared(loaded);
  const hasDoubtfulX = (index: number) => {
    const { response, shape } = patterns.get(index);
    for (let bit = response.indexOf(UNKNOWN); bit >= 0; bit = response.indexOf(UNKNOWN, bit + 1))
      if (shape.strobed[bit] && isEverCompared(bit)) return true;
    return false;
  };
  await simulatePatterns(pool, STAGE, patterns, atSpeedIndices(patterns).filter(hasDoubtfulX), (simulated, index) => {
    const pattern = comparable.get(index);
    for (let bit = 0; bit < simulated.length; bit++) {
      if (simulated[bit] === UNKNOWN && pattern.shape.strobed[bit] && isEverCompared(bit)) pattern.response[bit] = ZERO;
    }
    comparable.set(index, pattern);
  });
  return comparable;
}

/** The patterns while they are being repaired, always with their verdicts. */
export class Workset {
  /** What would be exported now: true expected values, and no risky endpoint compared. */
  readonly masked: PatternSet;
  /** The same stimuli, comparing the risky endpoints too. Only whether a response bit is UNKNOWN means anything. */
  readonly unmasked: PatternSet;
  readonly verdicts: Verdict[];
  readonly dropped = new Set<number>();
  readonly habits: InputHabits;
  /** Present if the design is repaired part by part. */
  partition?: Partition;
  private readonly pool: Pool;
  private readonly loaded: Loaded;

  private constructor(pool: Pool, loaded: Loaded, comparable: PatternSet, verdicts: Verdict[]) {
    this.pool = pool;
    this.loaded = loaded;
    this.habits = findInputHabits(loaded.test.patterns, loaded.model.binding);
    this.partition = partitionDesign(loaded.model);
    this.unmasked = comparable;
    this.masked = comparable.copy();
    this.verdicts = verdicts.slice();
  }

  static async open(pool: Pool, loaded: Loaded, before: Evaluation, keepX: boolean): Promise<Workset> {
    const comparable = await findComparable(pool, loaded, before.patterns, keepX);
    // Patterns that are not at speed are otherwise kept as they are.
    before.unverifiable.forEach((bits, index) => {
      if (bits.length === 0 || comparable.shape(index).cycles >= 2) return;
      const pattern = comparable.get(index);
      for (const bit of bits) pattern.response[bit] = UNKNOWN;
      comparable.set(index, pattern);
    });
    const workset = new Workset(pool, loaded, comparable, before.verdicts);
    // Judging the input has confirmed what it expects. Under compression that is of channel bits, not of cells.
    const isConfirmed = (index: number) =>
      !loaded.model.binding.compression &&
      before.mismatches[index].length + before.unverifiable[index].length === 0 &&
      comparable.agreesWith(before.patterns, index);
    const { confirmed = [], open = [] } = Object.groupBy(atSpeedIndices(comparable), (index) =>
      isConfirmed(index) ? 'confirmed' : 'open',
    );
    for (const index of confirmed) workset.expect(index, comparable.get(index).response);
    await simulatePatterns(pool, STAGE, comparable, open, (simulated, index) => workset.expect(index, simulated));
    return workset;
  }

  private expect(index: number, simulated: Uint8Array): void {
    const pattern = this.unmasked.get(index);
    if (!isAtSpeed(pattern)) return;
    const { response } = pattern;
    for (let bit = 0; bit < response.length; bit++) if (response[bit] !== UNKNOWN) response[bit] = simulated[bit];
    this.masked.set(index, maskRisky(this.loaded, pattern, this.verdicts[index]));
  }

  /** Takes new stimuli, and judges them. */
  async update(stage: string, stimuli: Map<number, Pattern['stimulus']>): Promise<void> {
    for (const [index, stimulus] of stimuli) this.unmasked.set(index, { ...this.unmasked.get(index), stimulus });
    await this.judge(stage, stimuli.keys());
  }

  /** The same, given the bits that change. */
  async flip(stage: string, flips: Map<number, number[]>): Promise<void> {
    for (const [index, bits] of flips) {
      const pattern = this.unmasked.get(index);
      for (const bit of bits) pattern.stimulus[bit] ^= 1;
      this.unmasked.set(index, pattern);
    }
    await this.judge(stage, flips.keys());
  }

  private async judge(stage: string, changed: Iterable<number>): Promise<void> {
    // Threads finish in any order, which must not decide who shares a block.
    const indices = [...changed].sort((a, b) => a - b);
    await judgePatterns(this.pool, stage, this.loaded, this.unmasked, indices, (judged, index) => {
      this.verdicts[index] = verdictOf(judged);
      this.expect(index, judged.response);
    });
  }

  /** A pattern as repair takes it. It should stay close to what it was in `start`, and keep those long endpoints. */
  subject(
    index: number,
    faults: Int32Array,
    start: Judged = { patterns: this.unmasked, verdicts: this.verdicts },
  ): Subject {
    const targets = start.verdicts[index].endpoints.map(({ endpoint }) => endpoint);
    return { pattern: this.unmasked.get(index), first: start.patterns.get(index).stimulus, faults, targets };
  }

  /** The at-speed patterns that have not been dropped. */
  get live(): number[] {
    return atSpeedIndices(this.masked).filter((index) => !this.dropped.has(index));
  }

  /** Leaves patterns out of the export. Until then they keep their numbers, and compare nothing. */
  drop(indices: Iterable<number>): void {
    for (const index of indices) {
      const pattern = this.unmasked.get(index);
      pattern.response.fill(UNKNOWN);
      this.unmasked.set(index, pattern);
      this.masked.set(index, pattern);
      this.verdicts[index] = { ...this.verdicts[index], endpoints: [] };
      this.dropped.add(index);
    }
  }

  /** The numbers of the patterns to export. A file's first load is unlike the others, so its first pattern stays. */
  get exported(): number[] {
    return indicesOf(this.masked).filter((index) => index === 0 || !this.dropped.has(index));
  }

  /** The patterns and their verdicts as they are now. */
  snapshot(): Judged {
    return { patterns: this.masked.copy(), verdicts: this.verdicts.slice() };
  }

  /** Takes new patterns of the same shapes, whose responses say what may be compared. */
  async replace(stage: string, patterns: Map<number, Pattern>): Promise<void> {
    for (const [index, pattern] of patterns) this.unmasked.set(index, pattern);
    await this.update(stage, new Map([...patterns].map(([index, { stimulus }]) => [index, stimulus])));
  }

  /** Adds patterns, whose responses say what may be compared. */
  async append(stage: string, patterns: Pattern[]): Promise<void> {
    const first = this.unmasked.count;
    const shapes = new Map(this.unmasked.shapes.map((shape) => [shape.signature, shape]));
    for (const pattern of patterns) {
      const added = { ...pattern, shape: shapes.get(pattern.shape.signature) ?? pattern.shape };
      this.unmasked.add(added);
      this.masked.add(added);
    }
    await this.update(stage, new Map(patterns.map(({ stimulus }, i) => [first + i, stimulus])));
  }

  /**
   * Makes one pattern answer for each needed fault, so that the patterns in `changing` can all be changed at once.
   * A fault goes to a pattern that stays as it is, if it can, and otherwise to the earliest in `changing`: at a safe
   * endpoint if there is one. Returns the faults of each pattern in `changing`.
   */
  async assignFaults(stage: string, needed: Int32Array, changing: number[]): Promise<Map<number, Int32Array>> {
    const owned = new Map(changing.map((index): [number, number[]] => [index, []]));
    const order = [...this.live.filter((index) => !owned.has(index)), ...changing];
    const safely = await firstDetections(this.pool, stage, this.masked, needed, order);
    const endangered = missedAmong(needed, safely);
    const riskily = await firstDetections(this.pool, stage, this.unmasked, endangered, changing);
    needed.forEach((fault, i) => safely[i] !== NONE && owned.get(safely[i])?.push(fault));
    endangered.forEach((fault, i) => owned.get(riskily[i])?.push(fault));
    return new Map([...owned].map(([index, faults]) => [index, Int32Array.from(faults).sort()]));
  }
}
