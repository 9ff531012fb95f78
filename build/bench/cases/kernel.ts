import { type Loaded, loadInputs, SILENT } from '../../../core/flow/load.ts';
import { fillInput } from '../../../core/flow/evaluate.ts';
import { DEFAULT_SETTINGS } from '../../../core/flow/settings.ts';
import { LANES, WORDS } from '../../../core/sim/lanes.ts';
import { Machine } from '../../../core/sim/machine.ts';
import { Simulator } from '../../../core/sim/simulator.ts';
import { compileModule } from '../../compile/kernels.ts';
import type { Benchmark } from '../benchmark.ts';
import { chosenChips } from '../large/files.ts';
import { referenceFiles } from '../reference.ts';

const TRIALS = 9;
/** Each trial settles at least this many nodes. */
const NODES_PER_TRIAL = 2e7;
/** Far beyond any cache. */
const COPIED_BYTES = 1 << 29;
/** What a node must move at the least: two inputs' places read, and two vectors written. */
const BYTES_PER_NODE = 2 * 4 + 2 * 16;

function leastSeconds(work: () => void): number {
  const seconds = Array.from({ length: TRIALS }, () => {
    const start = performance.now();
    work();
    return (performance.now() - start) / 1000;
  });
  return Math.min(...seconds);
}

/** Bytes read and written each second by one thread's copy. */
function copyBandwidth(): number {
  const bytes = new Uint8Array(2 * COPIED_BYTES).fill(1);
  return (2 * COPIED_BYTES) / leastSeconds(() => bytes.copyWithin(COPIED_BYTES, 0, COPIED_BYTES));
}

/** Settles the first frame of the first patterns from blank, and gives the nodes for each second and their values. */
function measure(loaded: Loaded, machine: Machine, settle: Machine['kernels']['settle']) {
  const { circuit, binding } = loaded.model;
  const { firstAnd, nodeCount } = circuit.logic;
  const simulator = new Simulator(circuit, binding, machine);
  const filled = fillInput(loaded, DEFAULT_SETTINGS);
  simulator.simulate(Array.from({ length: LANES }, (_, lane) => filled.get(lane)));
  const first = simulator.at(simulator.before, 2 * firstAnd);
  const values = machine.ints.subarray(first, first + 2 * WORDS * (nodeCount - firstAnd)).fill(0);
  const repeats = Math.ceil(NODES_PER_TRIAL / nodeCount);
  const seconds = leastSeconds(() => {
    for (let i = 0; i < repeats; i++) settle(simulator.before, simulator.fanins, firstAnd, nodeCount);
  });
  return { rate: (repeats * (nodeCount - firstAnd)) / seconds, values: Buffer.from(values.slice().buffer) };
}

export const kernel: Benchmark = {
  title: 'The logic kernel on one thread: with SIMD, without, and beside the speed of memory',
  async run(context) {
    const scalarModule = await compileModule(['build/bench/kernels/scalar.ts', '--importMemory']);
    const bandwidth = copyBandwidth();
    const designs = [
      { name: 'b14', files: () => referenceFiles(context.data, 'b14') },
      ...chosenChips(context).map(({ name, files }) => ({ name, files: () => files(LANES) })),
    ];
    const problems: string[] = [];
    const rows = designs.map(({ name, files }) => {
      const loaded = loadInputs({ ...files(), sdf: undefined }, DEFAULT_SETTINGS, SILENT);
      const machine = new Machine();
      const simd = measure(loaded, machine, machine.kernels.settle);
      const scalar = measure(loaded, machine.reset(), machine.instantiate(scalarModule).settle);
      if (!simd.values.equals(scalar.values)) problems.push(`${name}: the two kernels give different values`);
      return {
        design: name,
        'values (MB)': (simd.values.length / 1e6).toFixed(1),
        'SIMD (million nodes/s)': Math.round(simd.rate / 1e6),
        'times the scalar build': (simd.rate / scalar.rate).toFixed(2),
        'GB/s': ((BYTES_PER_NODE * simd.rate) / 1e9).toFixed(1),
        'share of a copy': `${Math.round((100 * BYTES_PER_NODE * simd.rate) / bandwidth)}% of ${(bandwidth / 1e9).toFixed(1)}`,
      };
    });
    return { rows, problems };
  },
};
