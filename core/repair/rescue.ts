import type { Random } from '../platform/random.ts';
import { LANES } from '../sim/lanes.ts';
import { AVOID_MASK, CALM, type Goal, KEEP_FAULTS, LAST_RESORT, RELEASE } from './goals.ts';
import { weightedJpFill } from './jp-fill.ts';
import { reachWeights } from './reach.ts';
import { search, takeBest } from './search.ts';
import type { Candidate, Move, Trial } from './trial.ts';
import { findFreeVariables } from './x-identification.ts';

/** Each way of rescuing is tried on the whole pattern set before the next, which gives up more. */
export const RESCUE_GOALS = { calm: CALM, avoidMask: AVOID_MASK, lastResort: LAST_RESORT, keepFaults: KEEP_FAULTS };
export type RescueKind = keyof typeof RESCUE_GOALS;

const isSafe = ({ endpoints, lost }: Candidate) => lost.length === 0 && endpoints.every(({ risky }) => !risky);

/** The variables that have a weight, given that of every stimulus bit. */
export function heaviestFirst({ variables }: Trial, weights: Float64Array): number[] {
  const weight = variables.map((bits) => Math.max(...bits.map((bit) => weights[bit])));
  return [...weight.keys()].filter((variable) => weight[variable] > 0).sort((a, b) => weight[b] - weight[a]);
}

/** The variables that can affect some areas, heaviest first, and the weight of every stimulus bit. */
export function variablesReaching(trial: Trial, areas: Int32Array[]): { movable: number[]; weights: Float64Array } {
  const weights = reachWeights(trial.engine.model, areas, trial.subject.pattern.shape.cycles);
  return { movable: heaviestFirst(trial, weights), weights };
}

/** The JP-fill of the free bits, whole and in parts: all of it may stop a long path that a part keeps. */
export function jpFillMoves(trial: Trial, free: number[], weights: Float64Array, random: Random): Move[] {
  const filled = weightedJpFill(trial, free, weights, random);
  const whole = free.filter((variable) => {
    const [bit] = trial.variables[variable];
    return filled[bit] !== trial.current.stimulus[bit];
  });
  const part = (_: unknown, lane: number) => whole.filter(() => random.below(LANES) >= lane);
  return Array.from({ length: whole.length > 0 ? LANES - 1 : 0 }, part);
}

export function tryJpFill(trial: Trial, free: number[], weights: Float64Array, goal: Goal, random: Random): void {
  const moves = jpFillMoves(trial, free, weights, random);
  if (moves.length > 0) takeBest(trial, moves, goal);
}

export function rescue(trial: Trial, kind: RescueKind, steps: number, random: Random): void {
  const goal = RESCUE_GOALS[kind];
  const { endpoints, witnesses } = trial.current;
  const areas = witnesses.filter((_, i) => endpoints[i].risky).map(({ area }) => area);
  const { movable, weights } = variablesReaching(trial, areas);
  const free = findFreeVariables(trial, movable, kind === 'calm' ? witnesses : []);
  tryJpFill(trial, free, weights, goal, random);
  search(trial, { goal, movable, free, steps, patience: Math.ceil(steps / 4), isDone: isSafe }, random);
}

/** Gives bits their first values back wherever that costs nothing that the rescue won. */
export function release(trial: Trial, random: Random): void {
  const changed = () => [...trial.variables.keys()].filter((variable) => trial.isChanged(variable));
  takeBest(trial, [changed()], RELEASE);
  const isDone = () => changed().length === 0;
  search(trial, { goal: RELEASE, movable: changed(), free: [], steps: 12, patience: 2, isDone }, random);
}
