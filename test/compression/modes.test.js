// Compression together with other options, held against the gates.
import { beforeAll, expect, test } from 'vitest';
import { needIcarus } from '../support/icarus.js';
import { CIRCUIT, compressedRuns, maskedCells } from './runs.js';

const { edited, run, inIcarus } = compressedRuns();

let unsafe;
beforeAll(async () => {
  unsafe = await run('generate', CIRCUIT, { compression: 'ring:4', chainMasks: true, safety: 'off' });
}, 60_000);

/** One risky cell of each bit is flipped, since two would cancel. */
function expectSafeInIcarus(result) {
  const bits = Map.groupBy(maskedCells(result), ({ pattern, channel, shift }) => [pattern, channel, shift].join());
  const flipped = Array.from(bits.values(), ([first]) => first);
  expect(flipped).not.toEqual([]);
  expect(inIcarus(result, flipped).mismatches).toEqual([]);
}

test('a cell that captures an unknown value hides its bit, or is masked with its chain', async (context) => {
  needIcarus(context);
  const { patterns: protocol, ...design } = unsafe.files;
  // A flip-flop that is in no chain, and only ever keeps its state.
  const source = (clock) =>
    `wire lost; TEST_PAD_FF unscanned (.D(lost), .SI(lost), .SE(test_se), .CK(${clock}), .Q(lost));`;
  const netlist = edited(design.netlist, (text) =>
    text.replace(/(\w+ U_a0 \(.*?\.D)\(\w+\)/, `${source(/\.CK\((\w+)\)/.exec(text)[1])} $1(lost)`),
  );
  const made = await run('generate', { ...design, netlist, def: undefined, protocol });
  expect(made.summary.design.flipFlops).toBe(unsafe.summary.design.flipFlops + 1);
  expectSafeInIcarus(made);
}, 60_000);

test('--compact keeps the chain masks right', async (context) => {
  needIcarus(context);
  expectSafeInIcarus(await run('signoff', unsafe.files, { settings: { compact: true } }));
}, 60_000);

test('stuck-at patterns set their chain masks', async (context) => {
  needIcarus(context);
  const made = await run('generate', CIRCUIT, { compression: 'ring:4', chainMasks: true, faults: 'stuck' });
  expect(inIcarus(made).mismatches).toEqual([]);
}, 60_000);

test('a launch by shift moves the ring too', async (context) => {
  needIcarus(context);
  const made = await run('generate', CIRCUIT, { compression: 'ring:4', launch: 'shift' });
  expectSafeInIcarus(made);
}, 60_000);
