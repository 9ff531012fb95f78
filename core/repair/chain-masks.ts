import { cellsBehind } from '../compression/chain-masks.ts';
import { type Pattern, UNKNOWN } from '../patterns/pattern.ts';
import type { Engine } from '../safety/engine.ts';
import { hasLane, LANES, WORDS } from '../sim/lanes.ts';

/** For each of up to 128 patterns, those of some faults, in rising order, that it detects. */
export function detectedBy({ simulator, faults }: Engine, patterns: Pattern[], list: readonly number[]): number[][] {
  simulator.simulate(patterns);
  faults.observeCompared(patterns);
  const lanes = faults.detect(list);
  return patterns.map((_, lane) => list.filter((_, at) => hasLane(lanes, WORDS * at, lane)));
}

/**
 * A masked cell hides the other cells of its channel bit; a chain mask hides the other cells of its chain instead. This
 * turns on chain masks for as long as the pattern then detects more of `faults`, which are in rising order.
 */
export function withChainMasks(engine: Engine, pattern: Pattern, faults: readonly number[]): Pattern {
  const { compression } = engine.model.binding;
  if (!compression || faults.length === 0) return pattern;
  const { stimulus, response } = pattern;
  const open = compression.masks.filter(({ cell, blocks }) => stimulus[cell] !== blocks);
  let candidates = [...new Set(open.map(({ cell }) => cell))]
    .filter((register) => cellsBehind(compression, register).some((cell) => response[cell] === UNKNOWN))
    .slice(0, LANES - 2);
  let best = pattern;
  while (candidates.length > 0) {
    // Where a bit has two masked cells, neither chain's mask gains anything alone.
    const moves = [[], ...candidates.map((register) => [register]), candidates];
    const tried = moves.map((move) => {
      const changed = best.stimulus.slice();
      for (const register of move) changed[register] ^= 1;
      return { ...pattern, stimulus: changed };
    });
    const counts = detectedBy(engine, tried, faults).map(({ length }) => length);
    const lane = counts.indexOf(Math.max(...counts));
    if (lane === 0) break;
    best = tried[lane];
    candidates = candidates.filter((register) => !moves[lane].includes(register));
  }
  return best;
}
