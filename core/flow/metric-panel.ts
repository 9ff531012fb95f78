import type { PatternSet } from '../patterns/pattern-set.ts';
import type { Pattern } from '../patterns/pattern.ts';
import { FULL_EFFORT, Judge } from '../safety/judge.ts';
import { METRICS, type MetricName } from '../safety/metrics/index.ts';
import { MetricJudge } from '../safety/metrics/metric-judge.ts';
import type { Parameters } from '../safety/metrics/parameters.ts';
import type { Model } from '../safety/model.ts';
import { Activity } from '../sim/activity.ts';
import { inBlocks } from '../sim/lanes.ts';
import { Simulator } from '../sim/simulator.ts';
import type { Physical } from '../sim/waveform/physical.ts';
import { atSpeedIndices } from './evaluate.ts';
import { loadPhysical, requirePicoseconds } from './load-physical.ts';
import type { Loaded } from './load.ts';
import type { Settings } from './settings.ts';

/** What one metric says of one pattern. */
export interface MetricScore {
  metric: MetricName;
  /** Higher is worse. null where there is nothing to score, such as no long path. */
  score: number | null;
  limit: number;
  riskyEndpoints: number;
  /** The metric's own: see docs/reference/metrics.md. */
  figures: Record<string, number>;
}

type Scorer = (lane: number) => MetricScore;

/** Scores patterns under any metrics, on one thread. The run's metric has its parameters, and the others their defaults. */
export class MetricPanel {
  readonly simulator: Simulator;
  private readonly loaded: Loaded;
  private readonly settings: Settings;
  private readonly activity: Activity;
  private readonly scorers = new Map<string, Scorer>();
  private known?: Physical;

  constructor(loaded: Loaded, settings: Settings) {
    const { circuit, binding, regions, physical } = loaded.model;
    this.loaded = loaded;
    this.settings = settings;
    this.known = physical;
    this.simulator = new Simulator(circuit, binding);
    this.activity = new Activity(this.simulator, regions);
  }

  /** Refuses a design that the waveform simulator does not model. */
  get timedModel(): Model & { physical: Physical } {
    this.known ??= loadPhysical(this.loaded, this.settings, 'timing simulation');
    return { ...this.loaded.model, physical: this.known };
  }

  parametersFor(metric: MetricName): Parameters | undefined {
    return metric === this.settings.metric ? this.settings.parameters : undefined;
  }

  /** Puts up to 128 at-speed patterns without N bits in the lanes. */
  simulate(block: Pattern[]): void {
    this.simulator.simulate(block);
    this.activity.measure();
  }

  /** Of a lane's last two capture cycles. */
  score(metric: MetricName, lane: number, parameters = this.parametersFor(metric)): MetricScore {
    const key = JSON.stringify([metric, parameters]);
    const scorer = this.scorers.get(key) ?? this.makeScorer(metric, parameters);
    this.scorers.set(key, scorer);
    return scorer(lane);
  }

  /** For each at-speed pattern, by its index, a score from each metric. */
  scoreAll(patterns: PatternSet, metrics: MetricName[]): Map<number, MetricScore[]> {
    const scores = new Map<number, MetricScore[]>();
    for (const block of inBlocks(atSpeedIndices(patterns))) {
      this.simulate(block.map((index) => patterns.get(index)));
      block.forEach((index, lane) =>
        scores.set(
          index,
          metrics.map((metric) => this.score(metric, lane)),
        ),
      );
    }
    return scores;
  }

  private makeScorer(metric: MetricName, parameters: Parameters | undefined): Scorer {
    const { loaded, simulator, activity } = this;
    const { exact } = METRICS[metric];
    const limits = { ...loaded.model.limits, metric, parameters };
    const countRisky = (endpoints: { risky: boolean }[]) => endpoints.filter(({ risky }) => risky).length;
    if (!exact) {
      const judge = new Judge({ ...loaded.model, limits }, simulator, activity, true);
      return (lane) => {
        const { endpoints } = judge.judge(lane, FULL_EFFORT);
        const score =
          endpoints.length === 0 ? null : endpoints.reduce((most, { load }) => Math.max(most, load), -Infinity);
        return { metric, score, limit: limits.alpha / 1000, riskyEndpoints: countRisky(endpoints), figures: {} };
      };
    }
    if (exact.needsPicoseconds) requirePicoseconds(loaded, `metric ${metric}`);
    const judge = new MetricJudge({ ...this.timedModel, limits }, simulator, activity);
    return (lane) => {
      const { endpoints, score, figures = {} } = judge.assess(lane, FULL_EFFORT, true);
      return { metric, score, limit: judge.limit, riskyEndpoints: countRisky(endpoints), figures };
    };
  }
}
