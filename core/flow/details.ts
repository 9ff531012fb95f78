import { endpointName, gateName, NONE } from '../design/circuit.ts';
import { scanPosition } from '../patterns/binding.ts';
import { PatternSet } from '../patterns/pattern-set.ts';
import type { Pattern } from '../patterns/pattern.ts';
import { countDifferences } from '../patterns/stimuli.ts';
import { riskyEndpoints } from '../safety/judge-block.ts';
import type { Verdict } from '../safety/judge.ts';
import { judgesWholePatterns } from '../safety/metrics/parameters.ts';
import { longThreshold } from '../safety/model.ts';
import { listFeatures } from './design-features.ts';
import { atSpeedIndices, channelPosition, type Judged, indicesOf, isCompared } from './evaluate.ts';
import type { Unavoidable } from './exact-rescues.ts';
import { patternFigures, sumOf } from './figures.ts';
import type { Loaded } from './load.ts';
import type { ChannelPosition, Layout, LostFault, PathResult, PatternResult } from './result.ts';
import type { DesignSummary, RepairSummary } from './summary.ts';

/** What became of an endpoint that was long. */
function outcome(after: Verdict, endpoint: number, loaded?: Loaded): NonNullable<PathResult['outcome']> {
  const now = after.endpoints.find((long) => long.endpoint === endpoint);
  if (!now && loaded && judgesWholePatterns(loaded.model.limits.metric)) return 'calmed';
  return !now ? 'desensitized' : now.risky ? 'masked' : 'calmed';
}

/** Where an endpoint is scanned; nothing for an output port. */
export function endpointPosition(
  loaded: Loaded,
  endpoint: number,
  { stimulus }: Pattern,
): Pick<PathResult, 'chain' | 'position' | keyof ChannelPosition> {
  const { design, model, test } = loaded;
  const bit = model.binding.endpointPlace[endpoint];
  return endpoint < design.circuit.flopCount && bit !== NONE
    ? { ...scanPosition(test.protocol.chains, bit), ...channelPosition(loaded, bit, stimulus) }
    : {};
}

export function summarizeDesign(loaded: Loaded): DesignSummary {
  const { design, model, test, coverage, estimated, delays } = loaded;
  const features = listFeatures(loaded);
  const { netlist, circuit, inputs } = design;
  const { compression } = model.binding;
  return {
    name: netlist.module,
    cells: netlist.instanceNames.length,
    flipFlops: circuit.flopCount,
    inputs: circuit.inputCount,
    outputs: circuit.outputCount,
    chains: test.protocol.chains.map(({ name, length }) => ({ name, length })),
    ...(compression && { compression: { channels: compression.channels, shifts: compression.shifts } }),
    clocks: Array.from(circuit.clocking.clocks, (input) => inputs[input].name),
    ...(features.length > 0 && { features }),
    atSpeedPatterns: atSpeedIndices(test.patterns).length,
    placement: estimated ? 'estimated' : 'def',
    delays,
    longestPath: model.timing.longestPath,
    longThreshold: longThreshold(model),
    ...(coverage ?? { arcs: 0, unannotatedArcs: 0, wires: 0, unannotatedWires: 0 }),
  };
}

export const layoutOf = ({ design: { netlist }, placement }: Loaded): Layout => ({
  ...placement,
  names: netlist.instanceNames,
  cells: netlist.instanceCells,
});

export function listPaths(
  loaded: Loaded,
  stage: PathResult['stage'],
  own: Judged,
  after?: Judged,
  unavoidable?: Unavoidable,
): PathResult[] {
  const { design } = loaded;
  const labelled = (index: number, endpoint: number): Pick<PathResult, 'mask'> =>
    unavoidable && outcome((after ?? own).verdicts[index], endpoint) === 'masked'
      ? { mask: unavoidable.get(index)?.has(endpoint) ? 'unavoidable' : 'effort' }
      : {};
  return own.verdicts.flatMap(({ endpoints }, index) => {
    if (endpoints.length === 0) return [];
    const pattern = own.patterns.get(index);
    return endpoints.map(({ endpoint, gates, earlierBits, ...figures }) => ({
      pattern: index,
      stage,
      endpoint: endpointName(design, endpoint),
      ...endpointPosition(loaded, endpoint, pattern),
      startpoint: gateName(design, gates[0]),
      instances: Array.from(gates.subarray(0, -1), (gate) => design.gateInstance[gate]).filter((i) => i !== NONE),
      ...figures,
      ...(figures.risky && labelled(index, endpoint)),
      compared: isCompared(loaded, pattern, endpoint, earlierBits),
      ...(after && figures.risky && { outcome: outcome(after.verdicts[index], endpoint, loaded) }),
    }));
  });
}

export function listPatterns(
  loaded: Loaded,
  before: Judged | undefined,
  after: Judged | undefined,
  lost: LostFault[],
  clockBits?: Map<number, number[]>,
) {
  const lostBy = Map.groupBy(lost, ({ pattern }) => pattern);
  const latest = (after ?? before)?.patterns ?? new PatternSet();
  return indicesOf(latest).map((index): PatternResult => {
    const first = before && index < before.patterns.count ? before : undefined;
    const risky = first && after ? riskyEndpoints(first.verdicts[index]) : [];
    const outcomes = risky.map(({ endpoint }) => after && outcome(after.verdicts[index], endpoint, loaded));
    const figures = after && patternFigures(loaded, after, index);
    return {
      index,
      cycles: latest.shape(index).cycles,
      before: first && patternFigures(loaded, first, index),
      after: figures,
      calmed: outcomes.filter((kind) => kind === 'calmed').length,
      desensitized: outcomes.filter((kind) => kind === 'desensitized').length,
      masked: figures ? figures.riskyEndpoints - figures.unmaskedRiskyEndpoints : 0,
      changedBits:
        first && after ? countDifferences(first.patterns.get(index).stimulus, latest.get(index).stimulus) : 0,
      clockBits: clockBits?.get(index),
      lostFaults: lostBy.get(index)?.length ?? 0,
    };
  });
}

export function summarizeRepair(patterns: PatternResult[], before: Judged, after: Judged, releasedBits: number) {
  const total = (figure: 'calmed' | 'desensitized' | 'masked' | 'changedBits') =>
    sumOf(patterns, (each) => each[figure]);
  const givenUp = (verdict: Verdict, index: number) =>
    verdict.endpoints.filter(
      ({ risky, endpoint }) => !risky && outcome(after.verdicts[index], endpoint) === 'desensitized',
    );
  return {
    calmed: total('calmed'),
    desensitized: total('desensitized'),
    masked: total('masked'),
    safeDesensitized: before.verdicts.flatMap(givenUp).length,
    changedPatterns: patterns.filter(({ changedBits }) => changedBits > 0).length,
    changedBits: total('changedBits'),
    releasedBits,
  } satisfies RepairSummary;
}
