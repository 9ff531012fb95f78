import { endpointCount, NONE } from '../design/circuit.ts';
import { carryingArcs, clockPath } from '../design/clocks.ts';
import { clockArea, impactArea } from '../design/regions.ts';
import { NO_PATH } from '../design/timing.ts';
import type { Activity } from '../sim/activity.ts';
import type { Simulator } from '../sim/simulator.ts';
import { Arrivals, edgeOf, influentialInputs, UNKNOWN_AFTER } from './arrivals.ts';
import { ExceptionFilter } from './exceptions.ts';
import { findLateness, halfCycle } from './launch-times.ts';
import { METRICS } from './metrics/index.ts';
import { MetricJudge } from './metrics/metric-judge.ts';
import { type Limits, longThreshold, type Model } from './model.ts';
import { type FoundPath, PathSearch, type SearchEffort } from './path-search.ts';

/** For verdicts that are reported. */
export const FULL_EFFORT: SearchEffort = { worst: 2000, verdict: 20_000_000 };
/** For candidates in a search. Giving up early only ever calls a safe endpoint risky. */
export const QUICK_EFFORT: SearchEffort = { worst: 150, verdict: 30_000 };

/** An endpoint with a long sensitized path, and the worst such path that was found. Where a risky path elsewhere spoils it, that path. */
export interface LongEndpoint {
  endpoint: number;
  gates: Int32Array;
  length: number;
  impactWsa: number;
  clockWsa: number;
  capacity: number;
  /** (impact WSA less the metric's credit) / capacity: the path is risky when this exceeds alpha. An exact judge gives its own, on the same terms. */
  load: number;
  risky: boolean;
  /** Risky only because the search was cut off. */
  undecided: boolean;
  /** Under the droop metric, in picoseconds. */
  slack?: number;
  stretch?: number;
  /** Risky whatever its length and load, because the SDC excepts this path and so its timing is not closed. */
  exception?: boolean;
  /** For a risky output, its response bits of earlier cycles that are risky too. */
  earlierBits?: number[];
}

export interface Verdict {
  wsa: number;
  longestSensitizedPath: number;
  endpoints: LongEndpoint[];
}

export const pathLoad = (netWsa: number, capacity: number) => netWsa / Math.max(1, capacity);

/** An excepted path makes its endpoint risky under any metric. */
function withExceptions(found: LongEndpoint[], excepted: LongEndpoint[]): LongEndpoint[] {
  const byEndpoint = new Map([...found, ...excepted].map((long) => [long.endpoint, long]));
  return [...byEndpoint.values()].sort((a, b) => a.endpoint - b.endpoint);
}

/** Decides which endpoints of a simulated pattern are long, and which are risky. */
export class Judge {
  /** The WSA of each region under the pattern last judged. */
  readonly regionWsa: Int32Array;
  readonly arrivals: Arrivals;
  private readonly model: Model;
  private readonly simulator: Simulator;
  private readonly activity: Activity;
  private readonly search: PathSearch;
  private readonly filter?: ExceptionFilter;
  private readonly scores: Float64Array;
  private readonly lateness: Int32Array;
  private metricJudge?: MetricJudge;

  /** With `longOnly` it is faster, and `longestSensitizedPath` holds only if that path is long. */
  constructor(model: Model, simulator: Simulator, activity: Activity, longOnly: boolean) {
    this.model = model;
    this.simulator = simulator;
    this.activity = activity;
    const shortest = longOnly
      ? longThreshold(model) - (model.circuit.clocking.halfCycles ? halfCycle(model) : 0)
      : NO_PATH;
    this.arrivals = new Arrivals(model, shortest);
    this.filter = model.timing.graph && new ExceptionFilter(model, model.timing.graph, shortest);
    this.lateness = new Int32Array(model.circuit.gates.firstLogic);
    this.search = new PathSearch(model, this.arrivals);
    this.regionWsa = new Int32Array(model.regions.capacity.length);
    this.scores = new Float64Array(this.regionWsa.length);
  }

  /** The metric's own judge, if it has one. */
  get exact(): MetricJudge | undefined {
    if (!METRICS[this.model.limits.metric].exact) return undefined;
    return (this.metricJudge ??= new MetricJudge(this.model, this.simulator, this.activity));
  }

  /** The activity of every region must have been measured in the simulator's window. `hidden` adds the non-scan flip-flops and the controls. */
  judge(lane: number, effort: SearchEffort, hidden = false): Verdict {
    return this.examine(lane, effort, this.model.limits, false, hidden);
  }

  /** Only whether the pattern is risky under other limits. `longestSensitizedPath` holds if it is not. */
  screen(lane: number, limits: Limits, effort = FULL_EFFORT) {
    const { endpoints, longestSensitizedPath } = this.examine(lane, { ...effort, worst: 0 }, limits, true);
    const { risky = false, undecided = false } = endpoints.at(-1) ?? {};
    return { risky, undecided, longestSensitizedPath };
  }

  /** The cells on an endpoint's clock path under the values last swept, which decide what a multiplexer passes. */
  clockGates(endpoint: number): number[] {
    const { circuit } = this.model;
    const { firstArc, arcFrom, firstRow, truth } = circuit.gates;
    const selected = (gate: number, arcs: number[]) => {
      let [row, open] = [0, 0];
      for (let arc = firstArc[gate], pin = 1; arc < firstArc[gate + 1]; arc++, pin <<= 1) {
        const value = this.arrivals.values[arcFrom[arc]];
        if (arcs.includes(arc) || value & UNKNOWN_AFTER) open |= pin;
        else if (edgeOf(value)) row |= pin;
      }
      const passed = influentialInputs(truth, firstRow[gate], row, open);
      const live = arcs.filter((arc) => (passed >> (arc - firstArc[gate])) & 1);
      return live.length === 1 ? live[0] : NONE;
    };
    return endpoint < circuit.flopCount ? clockPath(this.model, endpoint, selected) : [];
  }

  private clockAreaOf(endpoint: number): Int32Array {
    const { circuit, regions } = this.model;
    const [head] = circuit.clocking.gated[endpoint] ? clockPath(this.model, endpoint) : [];
    const isMultiplexed = head !== undefined && carryingArcs(circuit, head).length > 1;
    return isMultiplexed ? impactArea(regions, this.clockGates(endpoint)) : clockArea(regions, endpoint);
  }

  /** The same for some endpoints alone. `gates` must hold all that their paths pass, in rising order. */
  judgeWithin(lane: number, effort: SearchEffort, { endpoints, gates }: { endpoints: number[]; gates: Int32Array }) {
    const { model, simulator, activity, arrivals, regionWsa, scores } = this;
    const { firstArc, arcFrom, firstEndpoint } = model.circuit.gates;
    const { gateRegion, capacity } = model.regions;
    const read: number[] = [];
    for (const gate of gates) {
      read.push(gate);
      for (let arc = firstArc[gate]; arc < firstArc[gate + 1]; arc++) read.push(arcFrom[arc]);
      const region = gateRegion[gate];
      if (region === NONE) continue;
      regionWsa[region] = activity.wsaOf(region, lane);
      scores[region] = 1000 * regionWsa[region] - model.limits.alpha * capacity[region];
    }
    arrivals.sweep(simulator.laneValues(lane, read), scores, undefined, gates);
    const least = longThreshold(model);
    return endpoints.map((endpoint) => {
      const threshold = model.limits.longAbove?.each?.[endpoint] ?? least;
      if (arrivals.time[firstEndpoint + endpoint] <= threshold) throw new Error('the two sweeps disagree');
      return this.longEndpoint(lane, endpoint, threshold, model.limits, effort);
    });
  }

  private longEndpoint(
    lane: number,
    endpoint: number,
    threshold: number,
    limits: Limits,
    effort: SearchEffort,
    exception?: FoundPath,
  ): LongEndpoint {
    const { circuit, regions } = this.model;
    const sum = (values: Int32Array, area: Int32Array) => area.reduce((total, region) => total + values[region], 0);
    const clockWsa = this.activity.certainWsa(this.clockAreaOf(endpoint), lane);
    const credit = METRICS[limits.metric].credit(clockWsa);
    const end = circuit.gates.firstEndpoint + endpoint;
    const { gates, length, score, decided } =
      exception ?? (this.filter?.timed ?? this.search).worstPath(end, threshold, this.scores, 1000 * credit, effort);
    const area = impactArea(regions, gates);
    const [impactWsa, capacity] = [sum(this.regionWsa, area), sum(regions.capacity, area)];
    return {
      endpoint,
      gates,
      length,
      impactWsa,
      clockWsa,
      capacity,
      load: pathLoad(impactWsa - credit, capacity),
      risky: score > 1000 * credit || !decided || exception !== undefined,
      undecided: !decided,
      ...(exception && { exception: true }),
    };
  }

  private examine(lane: number, effort: SearchEffort, limits: Limits, stopAtRisky: boolean, hidden = false): Verdict {
    const { model, simulator, arrivals, regionWsa, scores, filter, exact } = this;
    const { circuit, regions, timing } = model;
    const least = longThreshold({ timing, limits });
    const verdict: Verdict = { wsa: 0, longestSensitizedPath: 0, endpoints: [] };
    this.activity.read(lane, regionWsa);
    for (let region = 0; region < scores.length; region++) {
      verdict.wsa += regionWsa[region];
      scores[region] = 1000 * regionWsa[region] - limits.alpha * regions.capacity[region];
    }
    const mayBeLate = circuit.clocking.phases > 1 || simulator.forced;
    const lateness = mayBeLate ? findLateness(model, simulator, lane, this.lateness) : undefined;
    const gains = this.search.footprints?.gains(scores) ?? scores;
    arrivals.sweep(simulator.laneValues(lane), gains, lateness);
    filter?.sweep(arrivals.values, gains, lateness);
    const endpoints = hidden ? circuit.gates.count - circuit.gates.firstEndpoint : endpointCount(circuit);
    for (let endpoint = 0; endpoint < endpoints; endpoint++) {
      const end = circuit.gates.firstEndpoint + endpoint;
      const time = filter ? filter.timed.timeAt(end) : arrivals.time[end];
      const exception = filter?.exceptedPath(end, scores);
      if ((time === NO_PATH && !exception) || !((simulator.capturing(endpoint, lane >> 5) >>> lane) & 1)) continue;
      if (!hidden && endpoint < circuit.flopCount && model.binding.endpointPlace[endpoint] === NONE) continue;
      verdict.longestSensitizedPath = Math.max(verdict.longestSensitizedPath, time);
      const threshold = limits.longAbove?.each?.[endpoint] ?? least;
      if ((time <= threshold || exact) && !exception) continue;
      const long = this.longEndpoint(lane, endpoint, threshold, limits, effort, exception);
      verdict.endpoints.push(long);
      if (long.risky && stopAtRisky) break;
    }
    if (exact) verdict.endpoints = withExceptions(exact.assess(lane, effort).endpoints, verdict.endpoints);
    return verdict;
  }
}
