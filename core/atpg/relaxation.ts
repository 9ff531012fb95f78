import { type Pattern, UNKNOWN } from '../patterns/pattern.ts';
import type { Random } from '../platform/random.ts';
import type { Engine } from '../safety/engine.ts';
import { firstLane, hasLane, inBlocks, LANES, WORDS } from '../sim/lanes.ts';
import type { Simulator } from '../sim/simulator.ts';
import type { CubeBuilder } from './cube-builder.ts';
import { variableLiteral, variableOf } from './unrolling.ts';

/** Called after a run. Hands `require` lists of four-word lane sets; a lane fails if any set lacks it. */
export type Requirement = (require: (lanes: ArrayLike<number>) => void) => void;

/**
 * X-identification by simulation. Returns those of `wanted` that can all be unknown at once while a requirement still
 * holds. Earlier ones are freed first, so the order says where free bits are most use.
 */
export function relax(
  simulator: Simulator,
  pattern: Pattern,
  variables: number[][],
  wanted: number[],
  requirement: Requirement,
): number[] {
  const cube = pattern.stimulus.slice();

  /** The lanes that fail when each variable is unknown in its own lane and, if `onward`, in all later ones. */
  const failing = (block: number[], onward: boolean) => {
    simulator.broadcast({ ...pattern, stimulus: cube });
    const { ints } = simulator.machine;
    block.forEach((variable, lane) => {
      for (const bit of variables[variable]) {
        const at = simulator.stimulusAt(bit, pattern.shape.cycles);
        for (let word = lane >> 5; word < (onward ? WORDS : (lane >> 5) + 1); word++) {
          const lanes = word > lane >> 5 ? -1 : (onward ? -1 : 1) << lane;
          ints[at + word] &= ~lanes;
          ints[(at ^ WORDS) + word] &= ~lanes;
        }
      }
    });
    simulator.run();
    const failed = new Int32Array(WORDS);
    requirement((lanes) => {
      for (let at = 0; at < lanes.length; at++) failed[at % WORDS] |= ~lanes[at];
    });
    return failed;
  };
  const spareAlone = (list: number[]) =>
    inBlocks(list).flatMap((block) => {
      const failed = failing(block, false);
      return block.filter((_, lane) => !hasLane(failed, 0, lane));
    });

  const free: number[] = [];
  for (let open = spareAlone(wanted), setbacks = 0; open.length > 0;) {
    const block = open.slice(0, LANES);
    const freed = block.slice(0, firstLane(failing(block, true), 0));
    for (const variable of freed) for (const bit of variables[variable]) cube[bit] = UNKNOWN;
    free.push(...freed);
    open = open.slice(Math.min(block.length, freed.length + 1));
    // Freeing some bits makes others needed; finding those together is cheaper than one setback for each.
    if (freed.length < block.length && ++setbacks % 4 === 0) open = spareAlone(open);
  }
  return free;
}

/** Those of `candidates` that a pattern must keep to go on detecting some faults, given in rising order. */
function neededAmong(
  { simulator, faults }: Engine,
  pattern: Pattern,
  variables: number[][],
  candidates: number[],
  kept: number[],
  guards: number[],
): number[] {
  const free = new Set(
    relax(simulator, pattern, variables, candidates, (require) => {
      faults.observeEverywhere(pattern);
      require(faults.detect(kept));
      require(Array.from({ length: WORDS }, (_, word) => simulator.keepsOff(guards, word)));
    }),
  );
  return candidates.filter((variable) => !free.has(variable));
}

const literalsOf = ({ stimulus }: Pattern, variables: number[][], chosen: number[]) =>
  chosen.map((variable) => variableLiteral(variable, stimulus[variables[variable][0]]));

function guardsOff({ simulator }: Engine, pattern: Pattern): number[] {
  if (simulator.guards.length === 0) return [];
  simulator.simulate([pattern]);
  return simulator.guardsOff();
}

function shuffled(variables: Iterable<number>, random: Random): number[] {
  const order = [...variables];
  random.shuffle(order);
  return order;
}

/**
 * The values, as source literals, that a pattern's detection of some faults rests on. The faults are in rising order,
 * and the builder's cube is empty. It takes one pass, but may hold spare values, and does not see through a compactor.
 * Undefined where the unrolling does not show every one of the detections.
 */
export function tracedCube(builder: CubeBuilder, pattern: Pattern, kept: number[]): number[] | undefined {
  const { variables } = builder.unrolling.space;
  const all = [...variables.keys()];
  if (variables.some(([bit]) => pattern.stimulus[bit] === UNKNOWN)) return undefined;
  const { cube, missed } = builder.miter.trace(literalsOf(pattern, variables, all), kept);
  return missed.length === 0 ? cube : undefined;
}

/** The same with no spare value, and proven by simulation. */
export function careCube(
  engine: Engine,
  builder: CubeBuilder,
  given: Pattern,
  kept: number[],
  random: Random,
): number[] {
  const { simulator, faults } = engine;
  const { variables } = builder.unrolling.space;
  const guards = guardsOff(engine, given);
  const traced = new Set(tracedCube(builder, given, kept)?.map(variableOf));
  const keepingTraced = () => {
    const stimulus = given.stimulus.slice();
    variables.forEach((bits, variable) => traced.has(variable) || bits.forEach((bit) => (stimulus[bit] = UNKNOWN)));
    return { ...given, stimulus };
  };
  simulator.broadcast(keepingTraced());
  simulator.run();
  faults.observeEverywhere(given);
  const lanes = faults.detect(kept);
  const missed = kept.filter((_, i) => !hasLane(lanes, WORDS * i, 0));
  if (missed.length > 0 || simulator.keepsOff(guards, 0) === 0) {
    const others = shuffled(
      variables.keys().filter((variable) => !traced.has(variable)),
      random,
    );
    for (const variable of neededAmong(engine, given, variables, others, missed, guards)) traced.add(variable);
  }
  const needed = neededAmong(engine, keepingTraced(), variables, shuffled(traced, random), kept, guards);
  return literalsOf(given, variables, needed);
}
