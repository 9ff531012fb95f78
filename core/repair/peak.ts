// Peak activity as an objective of generation.
import { bestFill, type Fills, type Finished } from '../atpg/generator.ts';
import type { Pattern } from '../patterns/pattern.ts';
import type { Random } from '../platform/random.ts';
import type { Engine } from '../safety/engine.ts';
import { LANES, lowestBit, WORDS } from '../sim/lanes.ts';
import { detectedBy } from './chain-masks.ts';
import { type Goal, RELEASE } from './goals.ts';
import { reachWeights } from './reach.ts';
import { heaviestFirst, jpFillMoves } from './rescue.ts';
import { type Move, Trial } from './trial.ts';
import { findFreeVariables } from './x-identification.ts';

const STEPS = 8;
/** Only free bits are flipped, so no fault need be simulated. */
const NO_COSTS: Goal = { ...RELEASE, lost: 0, changed: 0 };

/** What losing a fault that the pattern is made for costs, where one that it detects besides costs 1. */
const AIMED: Goal = { ...NO_COSTS, lost: 12 };
/** The price of each 1% of WSA over the limit, in faults, at each step of a trade. */
const PRICES = [1, 1, 2, 2, 4, 4, 8, 16, 32, 64];

const wholeDie = ({ model }: Engine) => Int32Array.from(model.regions.capacity.keys());

/** The whole die's WSA in each lane of the last simulation. */
function dieWsa(engine: Engine) {
  engine.activity.measure();
  return engine.activity.sum(wholeDie(engine)).slice();
}

/**
 * Flips any bits, giving up as few faults as it can, until the whole die's WSA is within `limit`; and returns whether it
 * is. `besides` are the other faults that the pattern detects first. What it gives up is left for later patterns.
 */
function tradeFaults(trial: Trial, besides: number[], limit: number, random: Random): boolean {
  const { faults } = trial.engine;
  const movable = [...trial.variables.keys()];
  const measure = (moves: Move[], price: number) => {
    const all = [[], ...moves.slice(0, LANES - 1)];
    const costs = trial.estimate(all, AIMED).slice();
    const detected = faults.detect(besides);
    for (let at = 0; at < detected.length; at++) {
      for (let lanes = ~detected[at]; lanes !== 0; lanes &= lanes - 1) costs[32 * (at % WORDS) + lowestBit(lanes)]++;
    }
    const wsa = dieWsa(trial.engine);
    costs.forEach((_, lane) => (costs[lane] += (100 * price * Math.max(0, wsa[lane] - limit)) / limit));
    const ranked = [...all.keys()].sort((a, b) => costs[a] - costs[b] || wsa[a] - wsa[b] || a - b);
    return { all, ranked, wsa };
  };
  for (const price of PRICES) {
    random.shuffle(movable);
    // Another order makes other cells the free ones, and so gives other moves.
    trial.prefer(movable);
    const flippable = movable.filter((variable) => trial.flipsOf(variable).length > 0);
    const probed = measure(
      flippable.map((variable) => [variable]),
      price,
    );
    const gains = probed.ranked.slice(0, probed.ranked.indexOf(0)).map((lane) => probed.all[lane]);
    const blend = (_: unknown, lane: number) =>
      lane < gains.length && lane < LANES / 4
        ? gains.slice(0, lane + 1).flat()
        : gains.filter((_, rank) => random.below(4 + rank) < 3).flat();
    const { ranked, wsa } = measure(Array.from({ length: LANES - 1 }, blend), price);
    const [better] = trial.judge([ranked[0]]);
    if (better) trial.current = better;
    if (better && wsa[ranked[0]] <= limit) return true;
  }
  return false;
}

const knownWeights = new WeakMap<number[][], Float64Array>();

/** The same for every pattern of a space, and dearer than the search that uses them. */
function dieWeights({ engine, variables, subject }: Trial): Float64Array {
  const weights =
    knownWeights.get(variables) ?? reachWeights(engine.model, [wholeDie(engine)], subject.pattern.shape.cycles);
  knownWeights.set(variables, weights);
  return weights;
}

/** Flips free bits until the whole die's WSA is within `limit`, and returns whether it is. */
function calmDie(trial: Trial, limit: number, random: Random): boolean {
  const weights = dieWeights(trial);
  const free = findFreeVariables(trial, heaviestFirst(trial, weights), []);
  let lowest = Infinity;
  /** Returns the moves, the quietest first. */
  const measure = (moves: Move[], take: boolean) => {
    const all = [[], ...moves.slice(0, LANES - 1)];
    trial.estimate(all, NO_COSTS);
    const wsa = dieWsa(trial.engine);
    const ranked = [...all.keys()].sort((a, b) => wsa[a] - wsa[b] || a - b);
    const [better] = take ? trial.judge([ranked[0]]) : [];
    if (better) [trial.current, lowest] = [better, wsa[ranked[0]]];
    return ranked.map((lane) => all[lane]);
  };
  measure(jpFillMoves(trial, free, weights, random), true);
  for (let step = 0; step < STEPS && lowest > limit && free.length > 0; step++) {
    random.shuffle(free);
    const ranked = measure(
      free.map((variable) => [variable]),
      false,
    );
    measure(
      ranked.map((_, count) => ranked.slice(0, count + 1).flat()),
      true,
    );
  }
  return lowest <= limit;
}

/** A stimulus with the faults that it is to keep, in rising order. */
interface Fill {
  pattern: Pattern;
  faults: number[];
}

const trialOf = (engine: Engine, { space, trace }: Fills, { pattern, faults }: Fill) =>
  new Trial(
    engine,
    { pattern, first: pattern.stimulus, faults: Int32Array.from(faults), targets: [], trace },
    space.variables,
  );

/** The richest fill, traded down to `limit`. Undefined if that fails, or loses every fault that it was made for. */
function traded(engine: Engine, fills: Fills, { pattern, faults }: Fill, limit: number, random: Random) {
  const aimedAt = new Set(fills.aimedAt);
  const { aimed = [], besides = [] } = Object.groupBy(faults, (fault) => (aimedAt.has(fault) ? 'aimed' : 'besides'));
  const trial = trialOf(engine, fills, { pattern, faults: aimed });
  if (!tradeFaults(trial, besides, limit, random)) return undefined;
  const { stimulus, lost } = trial.current;
  if (lost.length > 0 && lost.length === aimed.length) return undefined;
  const calm = { ...pattern, stimulus };
  return { pattern: calm, faults: detectedBy(engine, [calm], faults)[0], keepsAim: lost.length === 0 };
}

/** Calms the free bits, giving up half the faults for as long as they are too few: Kochte et al.'s vector duplication. */
function halved(engine: Engine, fills: Fills, quietest: Fill, limit: number, random: Random): Fill {
  const { aimedAt } = fills;
  let { pattern } = quietest;
  let faults = aimedAt.length > 1 ? aimedAt : quietest.faults;
  for (;;) {
    const trial = trialOf(engine, fills, { pattern, faults });
    const isCalm = calmDie(trial, limit, random);
    pattern = { ...pattern, stimulus: trial.current.stimulus };
    if (isCalm || faults.length <= 1) return { pattern, faults };
    const primary = aimedAt.length > 1 ? faults[0] : aimedAt[0];
    const others = faults.filter((fault) => fault !== primary);
    faults = [primary, ...others.slice(0, others.length >> 1)].sort((a, b) => a - b);
  }
}

/**
 * Keeps of a cube's fills those within `limit`. If the richest is not among them, it is traded down, unless one that is
 * within detects as much. `refilled` says that the fills are no longer the generator's own.
 */
function underPeak(engine: Engine, fills: Fills, limit: number, random: Random) {
  const wsa = dieWsa(engine);
  const worth = fills.worth.map((each, lane) => (wsa[lane] <= limit ? each : -Infinity));
  const [best, bestWithin] = [fills.worth, worth].map((values) => values.indexOf(Math.max(...values)));
  if (wsa[best] <= limit) return { fills: { ...fills, worth, peakWsa: limit }, refilled: false };
  const isWithin = wsa[bestWithin] <= limit;
  const [richest, quiet] = [best, isWithin ? bestWithin : wsa.indexOf(Math.min(...wsa))].map((lane) => ({
    pattern: fills.patternIn(lane),
    faults: fills.detectedIn(lane),
  }));
  const calm = traded(engine, fills, richest, limit, random);
  const isBetter = calm && (!isWithin || (calm.keepsAim && calm.faults.length > quiet.faults.length));
  const { pattern, faults } = isBetter ? calm : isWithin ? quiet : halved(engine, fills, quiet, limit, random);
  engine.simulator.simulate([pattern]);
  const only = { aimedAt: faults, worth: Float64Array.of(1), patternIn: () => pattern, detectedIn: () => faults };
  return { fills: { ...fills, ...only, peakWsa: limit }, refilled: true };
}

/** A generator's way to finish a pattern, with the whole die's WSA kept within `limit`. */
export const finishUnderPeak =
  (engine: Engine, limit: number, finish: (fills: Fills, random: Random) => Finished = bestFill) =>
  (given: Fills, random: Random): Finished => {
    const { fills, refilled } = underPeak(engine, given, limit, random);
    const finished = finish(fills, random);
    if (!refilled) return finished;
    engine.simulator.simulate([finished.pattern]);
    return { pattern: finished.pattern, isMakeshift: dieWsa(engine)[0] > limit };
  };
