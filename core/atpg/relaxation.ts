import { type Pattern, UNKNOWN } from '../patterns/pattern.ts';
import type { Random } from '../platform/random.ts';
import type { Engine } from '../safety/engine.ts';
import { firstLane, hasLane, LANES, WORDS } from '../sim/lanes.ts';
import type { Simulator } from '../sim/simulator.ts';
import type { CubeBuilder } from './cube-builder.ts';
import { literalIn, variableLiteral, variableOf } from './unrolling.ts';

/** Called after a run. Hands `require` lists of four-word lane sets; a lane fails if any set lacks it. */
export type Requirement = (require: (lanes: ArrayLike<number>) => void) => void;

/**
 * X-identification by simulation. Returns those of `wanted` that can all be unknown at once while a requirement still
 * holds. Earlier ones are freed first, so the order says where free bits are most use. `isLikely` changes no result:
 * it says that nearly all can be freed, which is then tried first.
 */
export function relax(
  simulator: Simulator,
  pattern: Pattern,
  variables: number[][],
  wanted: number[],
  requirement: Requirement,
  isLikely = false,
): number[] {
  const cube = pattern.stimulus.slice();

  /** The lanes that fail when each group of variables is unknown in its own lane and, if `onward`, in all later ones. */
  const failing = (block: number[], onward: boolean, group = 1) => {
    simulator.broadcast({ ...pattern, stimulus: cube });
    const { ints } = simulator.machine;
    block.forEach((variable, place) => {
      const lane = Math.floor(place / group);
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
  const spareAlone = (block: number[]) => {
    const failed = failing(block, false);
    return block.filter((_, lane) => !hasLane(failed, 0, lane));
  };
  const free: number[] = [];
  /** Frees the longest start of a list that can be, and returns its length. */
  const freeStart = (list: number[]) => {
    const group = Math.ceil(list.length / LANES);
    const freed = list.slice(0, group * firstLane(failing(list, true, group), 0));
    for (const variable of freed) {
      for (const bit of variables[variable]) cube[bit] = UNKNOWN;
      free.push(variable);
    }
    return freed.length;
  };

  for (let done = 0; done < wanted.length; done += LANES) {
    if (isLikely) done += freeStart(wanted.slice(done));
    let open = done < wanted.length ? spareAlone(wanted.slice(done, done + LANES)) : [];
    for (let setbacks = 1; open.length > 0; setbacks++) {
      open = open.slice(freeStart(open) + 1);
      // Freeing some bits makes others needed; finding those together is cheaper than one setback for each.
      if (setbacks % 2 === 0 && open.length > 1) open = spareAlone(open);
    }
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

const literalsOf = (stimulus: Uint8Array, variables: number[][], chosen: number[]) =>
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
 * The values, as source literals, that a stimulus's detection of some faults rests on, and the rise of some literals of
 * the circuit at the launch. The faults are in rising order, and the builder's cube is empty. It takes one pass, but may
 * hold spare values, and does not see through a compactor. Undefined where the unrolling does not show every detection.
 */
export function tracedCube(
  { unrolling, miter }: CubeBuilder,
  stimulus: Uint8Array,
  kept: Iterable<number>,
  rising: readonly number[] = [],
): number[] | undefined {
  const { variables } = unrolling.space;
  if (variables.some(([bit]) => stimulus[bit] === UNKNOWN)) return undefined;
  const held = rising.flatMap((literal) => [literalIn(unrolling.before, literal), literalIn(unrolling.after, literal)]);
  return miter.trace(literalsOf(stimulus, variables, [...variables.keys()]), kept, held);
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
  const traced = new Set(tracedCube(builder, given.stimulus, kept)?.map(variableOf));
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
  return literalsOf(given.stimulus, variables, needed);
}
