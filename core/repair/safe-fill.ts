import type { Fills, Finished } from '../atpg/generator.ts';
import type { Pattern } from '../patterns/pattern.ts';
import type { Random } from '../platform/random.ts';
import type { Engine } from '../safety/engine.ts';
import { type LongEndpoint, QUICK_EFFORT } from '../safety/judge.ts';
import { withChainMasks } from './chain-masks.ts';
import { reduceClockStretch } from './clock-stretch.ts';
import { withoutRisky } from './mask.ts';
import { release, rescue } from './rescue.ts';
import { Trial } from './trial.ts';

const FILLS_JUDGED = 3;

/** Search steps for each stage. */
export interface SafeFillSteps {
  rescue: number;
  clock: number;
}

/** What happened to a new pattern's risky endpoints. */
export interface Rescues {
  calmed: number;
  desensitized: number;
}

const isRisky = ({ risky }: LongEndpoint) => risky;

/** Rescues by lower activity if it can, and otherwise by giving up long paths. */
export function rescueFully(trial: Trial, steps: number, random: Random): void {
  for (const kind of ['calm', 'avoidMask'] as const) {
    if (trial.current.endpoints.some(isRisky)) rescue(trial, kind, steps, random);
  }
}

/** Makes each new pattern safe as it is generated: check, rescue, mask, release, and reduce clock stretch. */
export class SafeFill {
  readonly rescues = new WeakMap<Pattern, Rescues>();
  private readonly engine: Engine;
  private readonly steps: SafeFillSteps;

  constructor(engine: Engine, steps: SafeFillSteps) {
    this.engine = engine;
    this.steps = steps;
  }

  /** Of the fills that detect most, the one with the fewest risky endpoints. */
  private choose({ worth }: Fills): { lane: number; endpoints: LongEndpoint[] } {
    const { activity, quickJudge } = this.engine;
    activity.measure();
    const judged = [];
    for (const lane of [...worth.keys()]
      .filter((each) => worth[each] > -Infinity)
      .sort((a, b) => worth[b] - worth[a])
      .slice(0, FILLS_JUDGED)) {
      const { endpoints } = quickJudge.judge(lane, QUICK_EFFORT);
      if (!endpoints.some(isRisky)) return { lane, endpoints };
      judged.push({ lane, endpoints, risky: endpoints.filter(isRisky).length });
    }
    return judged.reduce((best, each) => (each.risky < best.risky ? each : best));
  }

  readonly finish = (fills: Fills, random: Random): Finished => {
    const { engine, steps } = this;
    const { lane, endpoints } = this.choose(fills);
    const [first, detected] = [fills.patternIn(lane), fills.detectedIn(lane)];
    const isStretched = ({ clockWsa }: LongEndpoint) => clockWsa > 0 && steps.clock > 0;
    if (!endpoints.some((long) => long.risky || isStretched(long))) return { pattern: first, detected };
    const targets = endpoints.map(({ endpoint }) => endpoint);
    const rescued = (faults: number[], stimulus: Uint8Array) => {
      const { peakWsa, trace, space } = fills;
      const pattern = { ...first, stimulus };
      const subject = { pattern, first: first.stimulus, faults: Int32Array.from(faults), targets, peakWsa, trace };
      const trial = new Trial(engine, subject, space.variables);
      rescueFully(trial, steps.rescue, random);
      return trial;
    };
    const canSpare = fills.aimedAt.length > 1 && fills.aimedAt.length < detected.length;
    // A fault that is given up must fit into a later pattern. Behind a decompressor few have room, so only a mask is worse.
    const keepsAll = !canSpare || engine.model.binding.compression !== undefined;
    let trial = rescued(keepsAll ? detected : fills.aimedAt, first.stimulus);
    if (canSpare && keepsAll && trial.current.endpoints.some(isRisky))
      trial = rescued(fills.aimedAt, trial.current.stimulus);
    if (trial.current.endpoints.some(isRisky)) release(trial, random);
    if (trial.current.endpoints.some(isStretched)) reduceClockStretch(trial, steps.clock, random);
    const { stimulus, endpoints: final } = trial.current;
    const pattern = withChainMasks(engine, withoutRisky(engine, { ...first, stimulus }, final), detected);
    const outcomes = endpoints.filter(isRisky).map(({ endpoint }) => final.find((long) => long.endpoint === endpoint));
    const calmed = outcomes.filter((long) => long?.risky === false).length;
    this.rescues.set(pattern, { calmed, desensitized: outcomes.filter((long) => !long).length });
    return { pattern };
  };
}
