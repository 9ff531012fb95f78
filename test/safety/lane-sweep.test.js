import { expect, test } from 'vitest';
import { loadInputs, SILENT } from '../../core/flow/load.ts';
import { Engine } from '../../core/safety/engine.ts';
import { FULL_EFFORT } from '../../core/safety/judge.ts';
import { canSweepLanes, judgeLongLanes } from '../../core/safety/long-lanes.ts';
import { randomDesign } from '../support/random-design.js';
import { designRunner } from '../support/run-design.js';

const { prepare } = designRunner();

test.each([0, 0.05, 0.3])('sweeping 32 lanes gives what one at a time does, with %d of the bits unknown', (share) => {
  for (const seed of [1, 2, 3]) {
    const { texts } = randomDesign(`lanes ${seed}`, { unknownShare: share, patterns: 100, cycles: [2, 3], gates: 80 });
    const { files, settings } = prepare('check', texts);
    const { model, test: input } = loadInputs(files, settings, SILENT);
    const engine = new Engine(model);
    const block = [...input.patterns];
    engine.simulator.simulate(block);
    engine.activity.measure();
    expect(canSweepLanes(engine, block.length)).toBe(true);
    const together = judgeLongLanes(engine, block);
    const alone = block.map((_, lane) => engine.judge.judge(lane, FULL_EFFORT));
    expect(alone.some(({ endpoints }) => endpoints.length > 0)).toBe(true);
    expect(alone).toMatchObject(together);
  }
});
