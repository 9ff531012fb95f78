import path from 'node:path';
import { expect, test } from 'vitest';
import { fillInput } from '../../core/flow/evaluate.ts';
import { loadInputs, SILENT } from '../../core/flow/load.ts';
import { DEFAULT_SETTINGS } from '../../core/flow/settings.ts';
import { isAtSpeed } from '../../core/patterns/pattern.ts';
import { packageRoot } from '../../core/platform/paths.ts';
import { Engine } from '../../core/safety/engine.ts';
import { allFaults } from '../../core/sim/fault-list.ts';
import { LANES } from '../../core/sim/lanes.ts';
import { randomDesign } from '../support/random-design.js';
import { designRunner } from '../support/run-design.js';

const { prepare } = designRunner();

// A fault that is simulated alone gets no bounds.
function expectSameAsAlone(model, patterns) {
  const { simulator, faults } = new Engine(model);
  const block = [...patterns].filter(isAtSpeed).slice(0, LANES);
  simulator.simulate(block);
  faults.observeCompared(block);
  const all = [...allFaults(model.circuit)];
  for (const kind of ['transition', 'stuck']) {
    for (const list of [all, all.filter((fault) => fault % 7 === 0), all.toReversed()]) {
      const alone = list.flatMap((fault) => [...faults.detect([fault], kind)]);
      expect(alone.some((lanes) => lanes !== 0)).toBe(true);
      expect([...faults.detect(list, kind)].join()).toBe(alone.join());
    }
  }
}

test.each([0, 0.05, 0.3])('faults in a batch are detected as they are alone, with %d of the bits unknown', (share) => {
  for (const seed of [1, 2, 3]) {
    const options = { unknownShare: share, maskedShare: 0.3, patterns: 100, cycles: [2, 3], gates: 300 };
    const { files, settings } = prepare('check', randomDesign(`bounds ${seed}`, options).texts);
    const { model, test: input } = loadInputs(files, settings, SILENT);
    expectSameAsAlone(model, input.patterns);
  }
});

test('faults in a batch are detected through a compactor as they are alone', () => {
  const file = (extension) => path.join(packageRoot, 'resources', 'compression', `demo.${extension}`);
  const files = { netlist: file('v'), liberty: [file('lib')], def: file('def'), patterns: file('stil') };
  const loaded = loadInputs(files, DEFAULT_SETTINGS, SILENT);
  expect(loaded.model.binding.compression).toBeDefined();
  expectSameAsAlone(loaded.model, loaded.test.patterns);
  expectSameAsAlone(loaded.model, fillInput(loaded, DEFAULT_SETTINGS));
});
