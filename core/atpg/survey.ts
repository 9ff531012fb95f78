import { Encoder } from '../compression/encoder.ts';
import { TRUE } from '../design/circuit.ts';
import type { Compression } from '../patterns/binding.ts';
import { UNKNOWN } from '../patterns/pattern.ts';
import { Random } from '../platform/random.ts';
import type { Engine } from '../safety/engine.ts';
import { anyLane, countLanes, LANES, WORDS } from '../sim/lanes.ts';
import { CubeBuilder, type SearchLimits } from './cube-builder.ts';
import { entanglementOf } from './encodable.ts';
import { literalIn, type TestSpace, variableLiteral, withCube } from './unrolling.ts';

const RANDOM_BLOCKS = 8;
/** A test is simulated on so many of the faults that follow its own. */
const NEIGHBOURS = 1024;
/** A step of the search costs about what simulating this many nodes does. */
const NODES_PER_STEP = 48;
/** A fault that random patterns detect this often needs no care. */
export const OFTEN = 16;

function encoderOf(compression: Compression, stimulus: Uint8Array): Encoder {
  const encoder = new Encoder(compression);
  for (let cell = 0; cell < encoder.cellCount; cell++)
    if (stimulus[cell] !== UNKNOWN) encoder.decide(cell, stimulus[cell]);
  return encoder;
}

/**
 * Puts a cube in every lane, with random values for the other variables, and simulates. `encoded` saves the work of
 * encoding the cube again, where a builder has done so.
 */
export function simulateCompletions(
  { simulator, faults }: Engine,
  space: TestSpace,
  cube: Iterable<number>,
  random: Random,
  encoded?: Encoder,
): void {
  const { template, variables } = space;
  const blank = template.stimulus.slice();
  for (const bits of variables) for (const bit of bits) blank[bit] = UNKNOWN;
  const stimulus = withCube(space, blank, cube);
  simulator.broadcast({ ...template, stimulus });
  for (const bits of variables)
    if (stimulus[bits[0]] === UNKNOWN) simulator.scramble(bits, template.shape.cycles, random);
  const compression = entanglementOf(simulator.binding);
  if (compression) {
    const encoder = encoded ?? encoderOf(compression, stimulus);
    const { ints } = simulator.machine;
    for (let word = 0; word < WORDS; word++) {
      encoder
        .complete(() => random.bits())
        .forEach((lanes, cell) => {
          const at = simulator.stimulusAt(cell, template.shape.cycles);
          [ints[at + word], ints[(at ^ WORDS) + word]] = [lanes, ~lanes];
        });
    }
  }
  simulator.run();
  faults.observeEverywhere(template);
}

/** For each fault, how many of 1,024 random patterns detect it, up to OFTEN. */
export function countRandomDetections(
  engine: Engine,
  job: { space: TestSpace; faults: Int32Array; seed: number },
): Uint8Array {
  const counts = new Uint8Array(job.faults.length);
  let open = [...counts.keys()];
  for (let block = 0; block < RANDOM_BLOCKS; block++) {
    simulateCompletions(engine, job.space, [], new Random(job.seed, LANES, block));
    const lanes = engine.faults.detect(open.map((i) => job.faults[i]));
    open = open.filter((i, at) => (counts[i] = Math.min(OFTEN, counts[i] + countLanes(lanes, WORDS * at))) < OFTEN);
  }
  return counts;
}

const builders = new WeakMap<Engine, Map<string, CubeBuilder>>();

const keys = new WeakMap<TestSpace, string>();

/** Equal for spaces that unroll alike. */
function keyOf(space: TestSpace): string {
  const { template, variables } = space;
  const fixed = () =>
    withCube(
      space,
      template.stimulus,
      variables.keys().map((variable) => variableLiteral(variable, 0)),
    );
  const key =
    keys.get(space) ??
    [fixed().join(''), template.response.map((value) => value >> 1).join(''), variables.join(';')].join(' ');
  keys.set(space, key);
  return key;
}

/** A builder with an empty cube. Unrolling is slow, so a thread keeps its builders. */
export function builderFor(engine: Engine, space: TestSpace, model = engine.model): CubeBuilder {
  const key = `${model.faultKind} ${space.unconstrained} ${space.trailing} ${keyOf(space)}`;
  const known = builders.get(engine) ?? new Map<string, CubeBuilder>();
  const builder = known.get(key) ?? new CubeBuilder(model, space);
  known.delete(key);
  builders.set(engine, new Map([...known, [key, builder] as const].slice(-4)));
  builder.retract();
  builder.resetLemmas(false);
  return builder;
}

/** Those of some faults, in rising order, that have no test in a one-cycle space even as stuck-at faults, or whose net cannot change. */
export function findRedundant(
  engine: Engine,
  { space, faults, limits }: { space: TestSpace; faults: Int32Array; limits: SearchLimits },
): Int32Array {
  const { model } = engine;
  const builder = builderFor(engine, space, { ...model, faultKind: 'stuck' });
  builder.resetLemmas(true);
  const isTied = (fault: number) => literalIn(builder.unrolling.after, model.circuit.sites.signal[fault >> 1]) <= TRUE;
  // Most are not redundant, and random patterns show that far sooner than searches do.
  simulateCompletions(engine, space, [], new Random(faults[0]));
  const lanes = engine.faults.detect(faults, 'stuck');
  return faults.filter(
    (fault, i) =>
      (model.faultKind === 'transition' && isTied(fault)) ||
      (!anyLane(lanes, WORDS * i) && builder.findTest(fault, limits) === 'impossible'),
  );
}

/** A fault that has a test: a cube near one, and about how many bits it takes. */
export interface Testable {
  hint: number[];
  bits: number;
  /** Whether the cube is its own test. */
  isTest?: boolean;
}

export type Finding = Testable | 'impossible' | 'aborted';

/** Finds out which faults have a test. Each cube is simulated with random fills, which settles many of its neighbours. */
export function surveyFaults(
  engine: Engine,
  { space, faults, limits, seed }: { space: TestSpace; faults: Int32Array; limits: SearchLimits; seed: number },
): Finding[] {
  const builder = builderFor(engine, space);
  builder.resetLemmas(true);
  const findings = new Array<Finding | undefined>(faults.length).fill(undefined);
  const aborted: number[] = [];
  let simulatedAt = builder.state.work;
  faults.forEach((fault, i) => {
    if (findings[i]) return;
    const hint = builder.findTest(fault, limits);
    findings[i] = Array.isArray(hint) ? { hint, bits: hint.length, isTest: true } : hint;
    if (hint === 'aborted') aborted.push(i);
    // Simulating the whole circuit pays only while the searches are dearer than that.
    if (!Array.isArray(hint) || NODES_PER_STEP * (builder.state.work - simulatedAt) < builder.state.nodeCount) return;
    simulatedAt = builder.state.work;
    const open = aborted.filter((other) => findings[other] === 'aborted');
    for (let other = i + 1; other < Math.min(faults.length, i + NEIGHBOURS); other++)
      if (!findings[other]) open.push(other);
    if (open.length === 0) return;
    simulateCompletions(engine, space, hint, new Random(seed, fault));
    const lanes = engine.faults.detect(open.map((other) => faults[other]));
    open.forEach((other, at) => {
      const count = anyLane(lanes, WORDS * at) ? countLanes(lanes, WORDS * at) : 0;
      if (count > 0) findings[other] = { hint, bits: hint.length - 1 + Math.log2(LANES / count) / 8 };
    });
  });
  return findings.map((finding) => finding ?? 'aborted');
}
