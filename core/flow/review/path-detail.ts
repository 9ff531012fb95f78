import { endpointName, gateName, NONE } from '../../design/circuit.ts';
import { impactArea } from '../../design/regions.ts';
import type { Pattern } from '../../patterns/pattern.ts';
import { type Arrivals, edgeOf } from '../../safety/arrivals.ts';
import type { Judge, LongEndpoint } from '../../safety/judge.ts';
import { METRICS } from '../../safety/metrics/index.ts';
import { parametersOf } from '../../safety/metrics/parameters.ts';
import type { Limits } from '../../safety/model.ts';
import { nominalDelays } from '../../sim/waveform/paths.ts';
import type { TimedStep } from '../../sim/waveform/simulator.ts';
import { endpointPosition } from '../details.ts';
import { isCompared } from '../evaluate.ts';
import type { Loaded } from '../load.ts';
import type { PathDetail, PathStep } from './types.ts';

/** The slowest sensitized arc between two gates: one net may be on several pins. */
function arcBetween({ design }: Loaded, arrivals: Arrivals, from: number, to: number): number {
  const { firstArc, arcFrom } = design.circuit.gates;
  let slowest = NONE;
  for (let arc = firstArc[to]; arc < firstArc[to + 1]; arc++) {
    if (arcFrom[arc] !== from || !((arrivals.arcs[to] >> (arc - firstArc[to])) & 1)) continue;
    if (slowest === NONE || arrivals.delay(arc, from, to) > arrivals.delay(slowest, from, to)) slowest = arc;
  }
  return slowest;
}

type Hop = Pick<TimedStep, 'gate' | 'arc' | 'edge'> & Pick<PathStep, 'wireDelay' | 'cellDelay'>;

function sensitizedHops(loaded: Loaded, arrivals: Arrivals, gates: Int32Array): Hop[] {
  return Array.from(gates, (gate, i) => {
    const from = gates[i - 1];
    const arc = i === 0 ? NONE : arcBetween(loaded, arrivals, from, gate);
    const wireDelay = arc === NONE ? 0 : loaded.timing.wire[2 * arc + edgeOf(arrivals.values[from])];
    const cellDelay = arc === NONE ? arrivals.time[gate] : arrivals.delay(arc, from, gate) - wireDelay;
    return { gate, arc, edge: edgeOf(arrivals.values[gate]), wireDelay, cellDelay };
  });
}

const timedHops = (loaded: Loaded, steps: TimedStep[]): Hop[] =>
  nominalDelays(loaded, steps).map(([wireDelay, cellDelay], i) => ({ ...steps[i], wireDelay, cellDelay }));

function listSteps({ design, regions }: Loaded, hops: Hop[]): PathStep[] {
  let arrival = 0;
  return hops.map(({ gate, arc, edge, wireDelay, cellDelay }, i): PathStep => {
    const instance = design.gateInstance[gate];
    arrival += wireDelay + cellDelay;
    return {
      instance,
      name: gateName(design, gate),
      cell: design.netlist.instanceCells[instance] ?? '',
      fromPin: instance === NONE || arc === NONE ? '' : design.arcPin[arc],
      toPin: instance === NONE ? '' : design.gatePin[gate],
      net: design.netlist.netNames[design.gateNet[i === hops.length - 1 ? hops[i - 1]?.gate : gate]] ?? '',
      edge: edge ? 'rise' : 'fall',
      wireDelay,
      cellDelay,
      arrival,
      region: regions.gateRegion[gate],
    };
  });
}

export type Route = Pick<PathDetail, 'steps' | 'clockPath' | 'clockArea'>;

/** The judge's arrivals must still be those under which it found the path. */
export function traceRoute(loaded: Loaded, judge: Judge, { endpoint, gates }: LongEndpoint): Route {
  const clockGates = judge.clockGates(endpoint);
  const timed = judge.exact?.stepsOf(gates);
  return {
    steps: listSteps(loaded, timed ? timedHops(loaded, timed) : sensitizedHops(loaded, judge.arrivals, gates)),
    clockPath: clockGates.map((gate) => loaded.design.gateInstance[gate]),
    clockArea: [...impactArea(loaded.regions, clockGates)],
  };
}

function measureOf({ metric, parameters, alpha }: Limits, long: LongEndpoint): PathDetail['measure'] {
  const { exact } = METRICS[metric];
  if (!exact) return undefined;
  const limit = exact.limit(parametersOf(metric, parameters));
  if (long.exception || long.undecided || long.slack !== undefined) return { rule: exact.rule, limit };
  return { rule: exact.rule, limit, score: limit + (long.load - alpha / 1000) / (exact.excessPerScore ?? 1) };
}

export function describePath(loaded: Loaded, route: Route, pattern: Pattern, long: LongEndpoint): PathDetail {
  const { design, regions, model } = loaded;
  const { endpoint, gates, earlierBits, ...figures } = long;
  return {
    endpoint: endpointName(design, endpoint),
    ...endpointPosition(loaded, endpoint, pattern),
    ...route,
    impactArea: [...impactArea(regions, gates)],
    ...figures,
    credit: METRICS[model.limits.metric].credit(long.clockWsa),
    measure: measureOf(model.limits, long),
    compared: isCompared(loaded, pattern, endpoint, earlierBits),
  };
}
