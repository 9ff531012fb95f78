import { describe, expect, test } from 'vitest';
import { OpenFaults } from '../../core/atpg/open-faults.ts';
import { careCube, relax, tracedCube } from '../../core/atpg/relaxation.ts';
import { builderFor, simulateCompletions } from '../../core/atpg/survey.ts';
import { variableLiteral, withCube } from '../../core/atpg/unrolling.ts';
import { loadInputs, SILENT } from '../../core/flow/load.ts';
import { inputSpaces } from '../../core/flow/spaces.ts';
import { UNKNOWN } from '../../core/patterns/pattern.ts';
import { Random } from '../../core/platform/random.ts';
import { Engine } from '../../core/safety/engine.ts';
import { allFaults } from '../../core/sim/fault-list.ts';
import { randomDesign } from '../support/random-design.js';
import { times } from '../support/random-design/dice.js';
import { designRunner } from '../support/run-design.js';
import { TINY } from './support.js';

const { prepare } = designRunner();

function setUp(seed, size) {
  const { files, settings } = prepare('check', randomDesign(seed, { ...TINY, ...size }).texts);
  const loaded = loadInputs(files, settings, SILENT);
  const [space] = inputSpaces(loaded, loaded.test.patterns);
  const engine = new Engine(loaded.model);
  const random = new Random(seed);
  const faults = allFaults(loaded.model.circuit);
  const blank = space.template.stimulus.slice();
  for (const bit of space.variables.flat()) blank[bit] = UNKNOWN;
  const patternOf = (cube) => ({ ...space.template, stimulus: withCube(space, blank, cube) });
  return {
    engine,
    space,
    random,
    faults,
    patternOf,
    // Three-valued simulation of a cube can miss what holds for each of its fills.
    isTestOf(cube, kept) {
      simulateCompletions(engine, space, cube, random);
      return engine.faults.detect(kept).every((lanes) => lanes === -1);
    },
    randomPattern: () => patternOf(space.variables.map((_, variable) => variableLiteral(variable, random.bit()))),
    detectedBy: (...patterns) => [...engine.faults.firstLanes(patterns, faults).detected],
  };
}

describe.each([1, 2])('design %i', (seed) => {
  const size = { inputs: 4, flops: 16, gates: 120 };

  test('a traced cube keeps its faults whatever the other bits are, and a care cube has no spare bit', () => {
    const { engine, space, random, patternOf, isTestOf, randomPattern, detectedBy } = setUp(seed, size);
    const builder = builderFor(engine, space);
    for (const pattern of times(20, randomPattern)) {
      const kept = detectedBy(pattern).filter(() => random.below(16) === 0);
      const keeps = (cube) => new Set(kept).isSubsetOf(new Set(detectedBy(patternOf(cube))));
      const traced = tracedCube(builder, pattern.stimulus, kept);
      expect(isTestOf(traced, kept)).toBe(true);
      expect(traced.length).toBeLessThan(space.variables.length);
      const care = careCube(engine, builder, pattern, kept, random);
      expect(keeps(care)).toBe(true);
      expect(care.filter((_, i) => keeps(care.toSpliced(i, 1)))).toEqual([]);
    }
  });

  test('a fault that the pattern misses has no traced cube', () => {
    const { engine, space, faults, randomPattern, detectedBy } = setUp(seed, size);
    const pattern = randomPattern();
    const builder = builderFor(engine, space);
    expect([...faults].filter((fault) => tracedCube(builder, pattern.stimulus, [fault]))).toEqual(detectedBy(pattern));
  });

  test('lemmas and a narrow focus change no verdict, and every test detects its fault', () => {
    const { engine, space, faults, isTestOf } = setUp(seed, size);
    const builder = builderFor(engine, space);
    const verdicts = (keep, narrow) => {
      builder.resetLemmas(keep);
      return Array.from(faults, (fault) => {
        const cube = builder.findTest(fault, { oneEndpoint: 5, allEndpoints: 10_000, sat: 0, narrow });
        return Array.isArray(cube) ? isTestOf(cube, [fault]) : cube;
      });
    };
    const plain = verdicts(false, false);
    expect(new Set(plain)).toEqual(new Set([true, 'impossible']));
    expect(verdicts(true, false)).toEqual(plain);
    expect(verdicts(true, true)).toEqual(plain);
  });

  test('a review finds what the patterns detect beyond the watched faults', () => {
    const { engine, space, random, faults, randomPattern, detectedBy } = setUp(seed, size);
    const open = new OpenFaults(
      engine,
      Array.from(faults, (fault) => ({ fault, worth: 1 })),
      40,
    );
    open.review();
    simulateCompletions(engine, space, [], random);
    const { worth, detectedIn } = open.gains();
    expect([...worth]).toEqual(times(128, (lane) => detectedIn(lane).length));
    const patterns = times(5, randomPattern);
    for (const pattern of patterns) open.drop([], pattern);
    open.review();
    const detected = new Set(detectedBy(...patterns));
    expect(open.queue).toEqual(faults.filter((fault) => !detected.has(fault)));
  });
});

test('relaxation frees the same bits whether or not it expects to free most', () => {
  const { engine, space, random, randomPattern, detectedBy } = setUp(3, { flops: 300, gates: 400 });
  const pattern = randomPattern();
  const kept = detectedBy(pattern).filter(() => random.below(40) === 0);
  const requirement = (require) => {
    engine.faults.observeEverywhere(pattern);
    require(engine.faults.detect(kept));
  };
  const freed = (isLikely) =>
    relax(engine.simulator, pattern, space.variables, [...space.variables.keys()], requirement, isLikely);
  expect(freed(false).length).toBeGreaterThan(128);
  expect(freed(false).length).toBeLessThan(space.variables.length);
  expect(freed(true)).toEqual(freed(false));
});
