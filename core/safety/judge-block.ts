import { isAtSpeed, type Pattern } from '../patterns/pattern.ts';
import type { Engine } from './engine.ts';
import { FULL_EFFORT, type Verdict } from './judge.ts';
import { canSweepLanes, judgeLongLanes } from './long-lanes.ts';
import { judgeWindows, type PathListener } from './windows.ts';

export interface JudgedPattern extends Verdict {
  /** What the circuit gives for every response bit. */
  response: Uint8Array;
  /** Whether two drivers of a net surely fight. */
  contends: boolean;
}

export interface JudgedBlock {
  patterns: JudgedPattern[];
  /** For each region, over the at-speed patterns. */
  wsaSum: Float64Array;
  wsaPeak: Int32Array;
}

/** The whole die's WSA in each lane, and each region's over the at-speed lanes. */
function sumActivity({ model, activity }: Engine, block: Pattern[]) {
  const { length } = model.regions.capacity;
  const [wsa, wsaSum, wsaPeak] = [new Float64Array(block.length), new Float64Array(length), new Int32Array(length)];
  const lanes = [...block.keys()].filter((lane) => isAtSpeed(block[lane]));
  for (let region = 0; region < length; region++) {
    let [sum, peak] = [0, 0];
    for (const lane of lanes) {
      const own = activity.wsaOf(region, lane);
      wsa[lane] += own;
      sum += own;
      peak = Math.max(peak, own);
    }
    [wsaSum[region], wsaPeak[region]] = [sum, peak];
  }
  return { wsa, wsaSum, wsaPeak };
}

/** Judges up to 128 patterns. What is unknown counts against them. */
export function judgeBlock(engine: Engine, block: Pattern[], onPath?: PathListener): JudgedBlock {
  const { model, simulator, activity, judge } = engine;
  simulator.simulate(block);
  activity.measure();
  const { wsa, ...byRegion } = sumActivity(engine, block);
  const simulated = block.map((pattern, lane) => ({
    wsa: wsa[lane],
    contends: simulator.contends(lane),
    response: simulator.response(lane, pattern.shape.cycles),
  }));
  const judgeLastWindow = (pattern: Pattern, lane: number) => {
    if (!isAtSpeed(pattern)) return { longestSensitizedPath: 0, endpoints: [] };
    const verdict = judge.judge(lane, FULL_EFFORT);
    if (onPath) for (const long of verdict.endpoints) onPath(long);
    return verdict;
  };
  const verdicts =
    model.circuit.clocking.phases > 1 || (model.allCycles && simulator.frames > 2)
      ? judgeWindows(
          engine,
          block,
          simulated.map(({ response }) => response),
          onPath,
        )
      : !onPath && canSweepLanes(engine, block.length)
        ? judgeLongLanes(engine, block)
        : block.map(judgeLastWindow);
  return { patterns: verdicts.map((verdict, lane) => ({ ...verdict, ...simulated[lane] })), ...byRegion };
}

export const riskyEndpoints = ({ endpoints }: Pick<Verdict, 'endpoints'>) => endpoints.filter(({ risky }) => risky);
