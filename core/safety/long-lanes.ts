import { endpointCount, NONE } from '../design/circuit.ts';
import { isAtSpeed, type Pattern } from '../patterns/pattern.ts';
import { inBlocks, lanesWhere, lowestBit } from '../sim/lanes.ts';
import type { Engine } from './engine.ts';
import { FULL_EFFORT, type Verdict } from './judge.ts';
import { METRICS } from './metrics/index.ts';
import { longThreshold } from './model.ts';

/** Under this many patterns, one sweep for each is as quick. */
const FEWEST_PATTERNS = 4;

/** Whether `judgeLongLanes` gives what judging each pattern on the whole design would. */
export function canSweepLanes(engine: Engine, patternCount: number): boolean {
  const { circuit, timing, regions, limits } = engine.model;
  const simple = circuit.plain && !timing.graph && !regions.overlap && !regions.shape.bands;
  if (!simple || patternCount < FEWEST_PATTERNS || engine.simulator.forced || METRICS[limits.metric].exact)
    return false;
  return engine.lanePaths.exact;
}

/** The gates behind some endpoints that a path reaches in one lane, in rising order. */
function reachedCone({ model, lanePaths, gateMarks }: Engine, endpoints: number[], bit: number): Int32Array {
  const { firstEndpoint, firstArc, arcFrom } = model.circuit.gates;
  const cone = endpoints.map((endpoint) => firstEndpoint + endpoint);
  for (const gate of cone) {
    for (let arc = firstArc[gate]; arc < firstArc[gate + 1]; arc++) {
      const from = arcFrom[arc];
      if (gateMarks[from] || !((lanePaths.reached(from) >>> bit) & 1)) continue;
      gateMarks[from] = 1;
      cone.push(from);
    }
  }
  for (const gate of cone) gateMarks[gate] = 0;
  return Int32Array.from(cone).sort();
}

/** Finds the long endpoints of 32 simulated patterns at a time, and searches only the gates behind those. */
export function judgeLongLanes(engine: Engine, block: Pattern[]): Omit<Verdict, 'wsa'>[] {
  const { model, simulator, lanePaths, judge } = engine;
  const { circuit, binding, limits } = model;
  const least = longThreshold(model);
  return inBlocks(block, 32).flatMap((patterns, word) => {
    lanePaths.sweep(word, lanesWhere(patterns, isAtSpeed));
    const longest = new Int32Array(patterns.length);
    const long = patterns.map((): number[] => []);
    for (let endpoint = 0; endpoint < endpointCount(circuit); endpoint++) {
      if (endpoint < circuit.flopCount && binding.endpointPlace[endpoint] === NONE) continue;
      const end = circuit.gates.firstEndpoint + endpoint;
      const threshold = limits.longAbove?.each?.[endpoint] ?? least;
      for (let lanes = lanePaths.reached(end) & simulator.capturing(endpoint, word); lanes !== 0; lanes &= lanes - 1) {
        const bit = lowestBit(lanes);
        const time = lanePaths.timeAt(end, bit);
        longest[bit] = Math.max(longest[bit], time);
        if (time > threshold) long[bit].push(endpoint);
      }
    }
    return long.map((endpoints, bit) => {
      const scope = { endpoints, gates: reachedCone(engine, endpoints, bit) };
      return {
        longestSensitizedPath: longest[bit],
        endpoints: endpoints.length === 0 ? [] : judge.judgeWithin(32 * word + bit, FULL_EFFORT, scope),
      };
    });
  });
}
