import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { loadInputs, SILENT } from '../../core/flow/load.ts';
import { ConeCutter } from '../../core/repair/parts/cone.ts';
import { Part } from '../../core/repair/parts/part.ts';
import { PART_GATES, partitionDesign } from '../../core/repair/parts/partition.ts';
import { Engine } from '../../core/safety/engine.ts';
import { FULL_EFFORT } from '../../core/safety/judge.ts';
import { detectedFaults } from '../support/oracle/faults.js';
import { judge } from '../support/oracle/judge.js';
import { readPatterns } from '../support/oracle/stil.js';
import { randomDesign } from '../support/random-design.js';
import { designRunner, expectFigures } from '../support/run-design.js';

const { prepare, run } = designRunner();
const BLOCKS = { blocks: 4, flops: 48, gates: 45, chains: 4, outputs: 8, patterns: 60 };

const { fewest } = PART_GATES;
beforeAll(() => void (PART_GATES.fewest = 30));
afterAll(() => void (PART_GATES.fewest = fewest));

function load(texts) {
  const { files, settings } = prepare('check', texts);
  return loadInputs(files, settings, SILENT);
}

test('a design of one block is not divided', () => {
  expect(partitionDesign(load(randomDesign('whole').texts).model)).toBeUndefined();
});

describe.each(['a', 'b'])('random design %s of four blocks', (seed) => {
  const { circuit, patterns, texts } = randomDesign(`parts ${seed}`, BLOCKS);

  test('has parts that capture and judge as the whole does', () => {
    const { model, test: input } = load(texts);
    const partition = partitionDesign(model);
    const block = [...input.patterns].filter(({ shape }) => shape.cycles >= 2);
    const whole = new Engine(model);
    whole.simulator.simulate(block);
    whole.activity.measure();
    const cutter = new ConeCutter(model.circuit);
    const ids = new Set(partition.endpointPart);
    expect(ids.size).toBeGreaterThan(2);
    expect(partition.pinned).toContain(1);
    let longEndpoints = 0;
    for (const id of ids) {
      const part = new Part(model, cutter, partition, id);
      const { simulator, activity, judge: partJudge } = new Engine(part.model);
      simulator.simulate(block.map((pattern, lane) => part.patternOf(pattern, whole.simulator, lane)));
      activity.measure();
      block.forEach(({ shape }, lane) => {
        const captured = whole.simulator.response(lane, shape.cycles);
        const own = simulator.response(lane, shape.cycles).subarray(0, part.scanBits.length);
        expect([...own]).toEqual(part.scanBits.map((bit) => captured[bit]));

        activity.background.fill(0);
        const others = part.regions.map((region, at) => whole.activity.wsaOf(region, lane) - activity.wsaOf(at, lane));
        activity.background.set(others);
        const expected = whole.judge
          .judge(lane, FULL_EFFORT)
          .endpoints.filter(({ endpoint }) => partition.endpointPart[endpoint] === id)
          .map(({ endpoint, risky, clockWsa }) => ({ endpoint: part.endpointsOf([endpoint])[0], risky, clockWsa }));
        expect(partJudge.judge(lane, FULL_EFFORT).endpoints).toMatchObject(expected);
        longEndpoints += expected.length;
      });
    }
    expect(longEndpoints).toBeGreaterThan(10);
  });

  test('is signed off in parts as the oracle judges it, alike on any threads', async () => {
    const result = await run('signoff', texts, { effort: 'fast' });
    const exported = readPatterns(circuit, result.read('patterns.stil')).patterns;
    const { figures, safelyDetected } = judge(circuit, exported, { ...result.summary.settings, withSdf: true });
    expectFigures(result.summary.after, { ...figures, mismatches: 0, unmaskedRiskyEndpoints: 0 });
    expect(result.summary.lostFaults).toBe(detectedFaults(circuit, patterns).difference(safelyDetected).size);
    expect(figures.riskyEndpoints).toBeLessThan(result.summary.before.riskyEndpoints / 2);
    const threaded = await run('signoff', texts, { effort: 'fast' }, 2);
    expect(threaded.read('patterns.stil')).toBe(result.read('patterns.stil'));
  });
});
