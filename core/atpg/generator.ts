import type { Pattern } from '../patterns/pattern.ts';
import { Random } from '../platform/random.ts';
import type { Engine } from '../safety/engine.ts';
import type { CubeBuilder, SearchLimits } from './cube-builder.ts';
import { type Gains, OpenFaults } from './open-faults.ts';
import { careCube, tracedCube } from './relaxation.ts';
import { builderFor, simulateCompletions } from './survey.ts';
import type { TestSpace } from './unrolling.ts';

const SECONDARY: SearchLimits = { oneEndpoint: 3, allEndpoints: 0, sat: 0, narrow: true };
const THOROUGH: SearchLimits = { oneEndpoint: 20, allEndpoints: 0, sat: 0 };
/** A pattern is made for, and its fills are chosen by, this many faults at the head of the queue. */
const WINDOW = 16_384;
/** A pattern takes no more faults after this many failed searches. */
const FAILURES_PER_PATTERN = 100;
/** A search that adds nothing counts as a further failure for each so many of its steps. */
const STEPS_PER_FAILURE = 200;
/** A fault that stays undetected, because its endpoint was masked, is tried again in another way this often. */
const TRIES = 4;
/** After this many patterns in a row lose all they detect to masks, a further one uses up a try of each such fault. */
const PATIENCE = 6;
/** The worth of a fill in which drivers fight: less than that of one that a guide rules out. */
const FIGHTING = -2;

export interface Target {
  fault: number;
  /** One in which it has a test. */
  space: TestSpace;
  /** A cube that comes close to detecting it; empty for a fault that random patterns detect. */
  hint: number[];
  /** Whether the hint is sure to detect it. */
  isTest?: boolean;
  /** What detecting it by luck is worth. */
  worth: number;
}

/** Watches a cube grow, and may steer it. */
export interface CompactionGuide {
  start(builder: CubeBuilder, random: Random): void;
  allows(fault: number): boolean;
  /** After each secondary fault. False ends the cube, which the guide may have retracted. */
  approves(builder: CubeBuilder): boolean;
  /** With the finished cube's fills in the simulator's lanes: makes those that it rules out worth less than any other. */
  vetFills(worth: Float64Array): void;
}

/** As `tracedCube`, in the space of the pattern at hand. */
export type Tracer = (stimulus: Uint8Array, faults: Iterable<number>, rising: number[]) => number[] | undefined;

/** A cube's random fills, which are in the simulator's lanes. */
export interface Fills extends Gains {
  space: TestSpace;
  /** The faults that the pattern is made for, in rising order. */
  aimedAt: number[];
  /** What the whole die's WSA should stay under. */
  peakWsa?: number;
  patternIn(lane: number): Pattern;
  trace: Tracer;
}

export interface Finished {
  pattern: Pattern;
  /** Absent if the pattern is no longer one of the fills as it was. */
  detected?: number[];
  /** It misses an objective that another test of its faults may meet. */
  isMakeshift?: boolean;
}

/** A pattern whose response says only what is compared. */
export interface Made {
  pattern: Pattern;
  space: TestSpace;
  /** The input's pattern that it was remade from, if any. */
  slot?: number;
}

export interface GeneratorOptions {
  limits: SearchLimits;
  seed: number;
  avoidCaptureConflicts?: boolean;
  guide?: CompactionGuide;
  /** Try harder to fit each further fault into a cube. */
  thorough?: boolean;
  /** How many makeshift patterns may be refused, so that their faults are tried in another way. */
  refusals?: number;
  /** Picks one of the fills, and may then change it and mask it. */
  finish?(fills: Fills, random: Random): Finished;
}

export function bestFill({ worth, patternIn, detectedIn }: Fills): Finished {
  const lane = worth.indexOf(Math.max(...worth));
  return { pattern: patternIn(lane), detected: detectedIn(lane) };
}

/** Makes patterns one at a time: a cube for the hardest open fault, more faults into it, and the best of 128 fills. */
export class Generator {
  private readonly engine: Engine;
  private readonly options: GeneratorOptions;
  private readonly targets: Map<number, Target>;
  private readonly open: OpenFaults;
  private readonly builders = new Map<TestSpace, CubeBuilder>();
  private readonly tries = new Map<number, number>();
  private cubes = 0;
  private fruitless = 0;
  private refused = 0;

  /** The targets come hardest first. Nothing else may search on the engine while this is in use. */
  constructor(engine: Engine, targets: Target[], options: GeneratorOptions) {
    this.engine = engine;
    this.options = options;
    this.targets = new Map(targets.map((target) => [target.fault, target]));
    this.open = new OpenFaults(engine, targets, WINDOW);
  }

  /** How many faults are still to be tried. */
  get remaining(): number {
    return this.open.queue.length;
  }

  private emptyBuilder(space: TestSpace): CubeBuilder {
    let builder = this.builders.get(space);
    if (!builder) {
      this.builders.set(space, (builder = builderFor(this.engine, space)));
      builder.resetLemmas(true);
    }
    builder.retract();
    return builder;
  }

  /** Tries the first open fault. Undefined if that gave no pattern that detects something new. */
  attempt(): Made | undefined {
    const { open } = this;
    open.reviewIfDue();
    const primary = this.targets.get(open.queue[0]);
    if (!primary) return undefined;
    const { limits, seed, avoidCaptureConflicts } = this.options;
    const random = new Random(seed, this.cubes++);
    const tries = this.tries.get(primary.fault) ?? 0;
    const builder = this.emptyBuilder(primary.space);
    const cube =
      primary.isTest && tries === 0 && !avoidCaptureConflicts
        ? primary.hint
        : builder.findTest(primary.fault, limits, { random: tries > 0 ? random : undefined, avoidCaptureConflicts });
    builder.extend(Array.isArray(cube) ? cube : primary.hint);
    // The last try is for the fault alone, which leaves a rescue the most freedom.
    if (tries < TRIES - 1) this.compact(builder, random);
    const made = this.fill(primary.space, builder, [primary.fault], random, tries === TRIES - 1);
    if (open.queue[0] === primary.fault) {
      this.tries.set(primary.fault, tries + 1);
      if (tries + 1 < TRIES) open.postpone(64 << (2 * tries));
      else open.skip(1);
    }
    return made;
  }

  /** Call ahead of each batch of `remake`, with all its faults. */
  expect(faults: number[]): void {
    this.open.review(faults);
  }

  /**
   * Makes an earlier pattern again: keeps the bits that its `faults` still need, and spends the rest on other patterns'
   * faults. Undefined if the new patterns have made it needless.
   */
  remake({ pattern, space, slot }: Made, faults: number[]): Made | undefined {
    const kept = faults.filter((fault) => !this.open.isDetected[fault]);
    if (kept.length === 0) return undefined;
    const random = new Random(this.options.seed, this.cubes++);
    const builder = this.emptyBuilder(space);
    const traced = this.options.thorough ? undefined : tracedCube(builder, pattern.stimulus, kept);
    builder.extend(traced ?? careCube(this.engine, builder, pattern, kept, random));
    this.compact(builder, random);
    const made = this.fill(space, builder, kept, random);
    return made && { ...made, slot };
  }

  private compact(builder: CubeBuilder, random: Random): void {
    const { guide, avoidCaptureConflicts, thorough } = this.options;
    const { miter } = builder;
    const { queue, isDetected } = this.open;
    guide?.start(builder, random);
    for (let i = 0, failures = 0; i < Math.min(queue.length, WINDOW) && failures < FAILURES_PER_PATTERN; i++) {
      const fault = queue[i];
      if (isDetected[fault] || !miter.isPromising(fault) || guide?.allows(fault) === false) continue;
      if (builder.isFull) return;
      const { work } = builder.state;
      const more = builder.findTest(fault, thorough ? THOROUGH : SECONDARY, { avoidCaptureConflicts });
      if (!Array.isArray(more) || more.length === 0) {
        failures += Number(!Array.isArray(more)) + (thorough ? 0 : (builder.state.work - work) / STEPS_PER_FAILURE);
      } else {
        builder.extend(more);
        if (guide?.approves(builder) === false) return;
      }
    }
  }

  /** Undefined if the pattern detects nothing new. */
  private fill(
    space: TestSpace,
    builder: CubeBuilder,
    aimedAt: number[],
    random: Random,
    isLastTry = false,
  ): Made | undefined {
    const { engine, open } = this;
    const { simulator, faults } = engine;
    const { template, variables } = space;
    simulateCompletions(engine, space, builder.cube, random, builder.encoder?.encoder);
    const { worth, detectedIn } = open.gains();
    this.options.guide?.vetFills(worth);
    // A fault that only random patterns have detected has no cube to keep the drivers apart.
    for (const lane of worth.keys()) if (simulator.contends(lane)) worth[lane] = FIGHTING;
    const patternIn = (lane: number): Pattern => {
      const stimulus = template.stimulus.slice();
      for (const bits of variables) {
        const value = simulator.valueAt(simulator.stimulusAt(bits[0], template.shape.cycles), lane);
        for (const bit of bits) stimulus[bit] = value;
      }
      return { ...template, stimulus };
    };
    const trace: Tracer = (...what) => tracedCube(this.emptyBuilder(space), ...what);
    const fills: Fills = { space, aimedAt, worth, patternIn, detectedIn, trace };
    const { pattern, detected, isMakeshift } = this.options.finish?.(fills, random) ?? bestFill(fills);
    if (isMakeshift && !isLastTry && this.refused++ < (this.options.refusals ?? 0)) return undefined;
    if (detected) return this.drop(detected, pattern) ? { pattern, space } : undefined;
    simulator.simulate([pattern]);
    faults.observeCompared([pattern]);
    if (this.drop(open.gains().detectedIn(0), pattern)) return { pattern, space };
    if (++this.fruitless > PATIENCE) this.countTry(detectedIn(worth.indexOf(Math.max(...worth))));
    return undefined;
  }

  /** Hundreds of faults may lie behind an endpoint that cannot be made safe, and a rescue for each would take minutes. */
  private countTry(faults: number[]): void {
    const { tries, open } = this;
    for (const fault of faults) tries.set(fault, (tries.get(fault) ?? 0) + 1);
    open.giveUp((fault) => (tries.get(fault) ?? 0) >= TRIES);
  }

  private drop(faults: number[], pattern: Pattern): boolean {
    if (faults.length === 0) return false;
    this.open.drop(faults, pattern);
    this.fruitless = 0;
    return true;
  }
}
