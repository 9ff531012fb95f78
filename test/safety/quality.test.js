import { describe, expect, test } from 'vitest';
import { compareDefectQuality, measureDefectQuality } from '../../core/flow/defect-quality.ts';
import { loadInputs, SILENT } from '../../core/flow/load.ts';
import { Pool } from '../../core/flow/pool.ts';
import { faultSites } from '../support/oracle/faults.js';
import { PULSE, runCycle, simulate, X } from '../support/oracle/simulate.js';
import { randomDesign } from '../support/random-design.js';
import { designRunner } from '../support/run-design.js';

const { prepare } = designRunner();

async function measure(texts, { jobs = 1, periodPs, faultKind = 'transition' } = {}) {
  const { files, settings } = prepare('check', texts);
  const loaded = loadInputs(files, settings, SILENT);
  loaded.model.faultKind = faultKind;
  using pool = new Pool(jobs, {});
  pool.use(loaded.model);
  return await measureDefectQuality(pool, loaded, loaded.test.patterns, periodPs);
}

function detects(circuit, pattern, after, held, value) {
  const expected = [...pattern.unload, ...pattern.outputs.at(-1)];
  const { unload, outputs } = runCycle(circuit, after.state, after.inputs, { ...held, value });
  return [...unload, ...outputs].some((bit, at) => expected[at] !== X && bit !== expected[at]);
}

function bruteBce({ circuit, patterns }) {
  const runs = patterns.map((pattern) => [pattern, simulate(circuit, pattern).after]);
  const counts = faultSites(circuit).flatMap(({ held }) =>
    [0, 1].map((value) => runs.filter(([pattern, after]) => detects(circuit, pattern, after, held, value)).length),
  );
  // Each cell of the clock tree has two sites, and so four faults, that no pattern detects.
  counts.push(...Array(4 * circuit.clockCells.length).fill(0));
  return (100 * counts.reduce((sum, count) => sum + 1 - 0.5 ** Math.min(10, count), 0)) / counts.length;
}

/** Every step from a net through a pin: to another net, or to the endpoint numbered `end`. */
const listSteps = ({ gates, flops, outputs }) => [
  ...gates.flatMap((owner) =>
    owner.to.flatMap((to, out) =>
      owner.from.map((from, pin) => {
        const { compute } = owner.cell.outputs[out];
        return { owner, pin, from, to, compute, wire: owner.wires[pin], arc: owner.arcs[out][pin] };
      }),
    ),
  ),
  ...flops.flatMap((owner, end) =>
    owner.from.map((from, pin) => ({ owner, pin, from, end, compute: owner.cell.compute, wire: owner.wires[pin] })),
  ),
  ...outputs.map((owner, at) => ({ owner, pin: 0, from: owner.net, end: flops.length + at, wire: owner.wire })),
];

/** Walks every path that `view` allows. Gives the longest up to a site, and the longest from there on. */
function walker(circuit, view) {
  const steps = listSteps(circuit);
  const cost = (delay, net) => (delay ? Math.floor((view.edge(delay, net) + 5) / 10) : 0);
  const stepCost = ({ wire, from, arc, to }) => cost(wire, from) + cost(arc, to);
  const starts = new Map([
    ...circuit.inputs.map(({ net }) => [net, undefined]),
    ...circuit.flops.flatMap(({ to, launch }) => to.map((net, out) => [net, launch[out]])),
  ]);
  const upTo = (net) =>
    starts.has(net)
      ? cost(starts.get(net), net)
      : Math.max(...steps.filter((s) => s.to === net && view.leadsIn(s)).map((s) => upTo(s.from) + stepCost(s)));
  const onward = ({ net, owner, pin }) =>
    Math.max(
      ...steps
        .filter((s) => (owner ? s.owner === owner && s.pin === pin : s.from === net) && view.leadsOn(s))
        .map((s) => stepCost(s) + (s.to === undefined ? 0 : onward({ net: s.to }))),
    );
  return { upTo, onward };
}

const subsets = ([first, ...rest]) =>
  first === undefined ? [[]] : subsets(rest).flatMap((set) => [set, [first, ...set]]);

function patternView(pattern, { before, after }) {
  const expected = [...pattern.unload, ...pattern.outputs.at(-1)];
  const pinsOf = ({ owner, from }) => [...(owner.from ?? [from]).keys(), ...(owner.cell?.readsState ? ['state'] : [])];
  /** The step's result once the pins in `arrived` have changed. */
  const result = (step, arrived) => {
    const cycle = (pin) => (arrived.includes(pin) ? after : before);
    if (!step.compute) return cycle(0).values[step.from];
    const read = (pin) => (pin === 'state' ? cycle(pin).state[step.end] : cycle(pin).values[step.owner.from[pin]]);
    return step.compute(...pinsOf(step).map(read));
  };
  const others = (step) => pinsOf(step).filter((pin) => pin !== step.pin);
  const flips = (step, arrived) =>
    result(step, arrived) === result(step, []) && result(step, [...arrived, step.pin]) !== result(step, []);
  const shows = ({ end, owner }) =>
    expected[end] !== X && (owner.clock === undefined || after.inputs[owner.clock] === PULSE);
  return {
    edge: ([rise, fall], net) => (after.values[net] ? rise : fall),
    leadsIn: (step) => subsets(others(step)).some((arrived) => flips(step, arrived)),
    leadsOn: (step) => flips(step, others(step)) && (step.end === undefined || shows(step)),
  };
}

/** Simpson's rule, so that the closed form is checked too. */
function defectsBetween(fromPs, toPs) {
  const slices = 400;
  const width = (toPs - fromPs) / 1000 / slices;
  let sum = 0;
  for (let i = 0; i <= slices; i++) {
    const density = 1.58e-3 * Math.exp(-2.1 * (fromPs / 1000 + i * width)) + 4.94e-6;
    sum += density * (i % slices === 0 ? 1 : 2 + 2 * (i % 2));
  }
  return (sum * width) / 3;
}

function bruteSdql({ circuit, patterns }, periodPs) {
  const all = walker(circuit, { edge: (delay) => Math.max(...delay), leadsIn: () => true, leadsOn: () => true });
  const sites = faultSites(circuit)
    .map((site) => ({ ...site, longest: all.upTo(site.net) + all.onward(site.held), tested: [0, 0] }))
    .filter(({ longest }) => longest >= 0);
  for (const pattern of patterns) {
    const { before, after } = simulate(circuit, pattern);
    if (!before) continue;
    const { upTo, onward } = walker(circuit, patternView(pattern, { before, after }));
    for (const { net, held, tested } of sites) {
      const value = before.values[net];
      if (value === after.values[net] || !detects(circuit, pattern, after, held, value)) continue;
      tested[value] = Math.max(tested[value], upTo(net) + Math.max(0, onward(held)));
    }
  }
  const period = periodPs ?? Math.max(...sites.map(({ longest }) => longest));
  const slack = (length) => Math.max(0, period - length);
  return sites
    .flatMap(({ longest, tested }) => tested.map((length) => defectsBetween(slack(longest), slack(length))))
    .reduce((sum, share) => sum + share);
}

describe('BCE and SDQL equal a brute-force computation', () => {
  test.each([
    ['more patterns than lanes', { gates: 30 }, undefined],
    ['masks', { maskedShare: 0.4, patterns: 40 }, undefined],
    ['shifting in capture', { freeScanEnable: true, patterns: 40 }, undefined],
    ['a slow clock', { patterns: 30 }, 1500],
    ['a clock faster than the longest path', { patterns: 30 }, 250],
    ['no at-speed pattern', { patterns: 20, cycles: [1] }, undefined],
  ])('with %s', async (name, options, periodPs) => {
    const design = randomDesign(name, options);
    const { bce, sdql } = await measure(design.texts, { periodPs });
    expect(bce).toBeCloseTo(bruteBce(design), 9);
    expect(sdql).toBeCloseTo(bruteSdql(design, periodPs), 9);
    expect(Math.min(bce, sdql)).toBeGreaterThan(0);
  });
});

test('threads change no digit', async () => {
  const { texts } = randomDesign('threads', { patterns: 600 });
  expect(await measure(texts, { jobs: 3 })).toEqual(await measure(texts));
});

test('unit delays count 100 ps a cell for SDQL, and stuck-at tests have none', async () => {
  const { texts } = randomDesign('no SDQL', { patterns: 20 });
  const { bce } = await measure(texts);
  const nominal = texts.sdf.replace(/\((IOPATH|INTERCONNECT) (\S+) (\S+) .*/g, (_, kind, from, to) => {
    return `(${kind} ${from} ${to} (${kind === 'IOPATH' && from !== 'CLK' ? 0.1 : 0}))`;
  });
  const { sdql } = await measure({ ...texts, sdf: nominal });
  expect(await measure({ ...texts, sdf: undefined })).toEqual({ bce, sdql: expect.closeTo(sdql, 9) });
  expect(await measure(texts, { faultKind: 'stuck' })).toEqual({ bce, sdql: null });
});

test('grading two sets together gives what grading each alone does', async () => {
  const { files, settings } = prepare('check', randomDesign('together', { patterns: 30 }).texts);
  const loaded = loadInputs(files, settings, SILENT);
  using pool = new Pool(1, {});
  pool.use(loaded.model);
  const [before, after] = [loaded.test.patterns, loaded.test.patterns.copy()];
  after.add(before.get(4));
  for (const index of [1, 2, 20])
    after.set(index, { ...after.get(index), response: after.get(index).response.fill(X) });
  const alone = {
    before: await measureDefectQuality(pool, loaded, before),
    after: await measureDefectQuality(pool, loaded, after),
  };
  expect(alone.after.bce).not.toBe(alone.before.bce);
  expect(await compareDefectQuality(pool, loaded, { before, after })).toEqual(alone);
});
