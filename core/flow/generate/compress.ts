// What `generate --compression` adds: the inserted logic, its protocol, and the patterns expanded to plain scan.
import { type CompressionPorts, insertCompression, type Structure } from '../../atpg/scan/compress.ts';
import type { InsertedScan } from '../../atpg/scan/insert.ts';
import { channelChains, planTest, type TestPlan } from '../../atpg/scan/plan.ts';
import { CompressionCode, refuseCompressed } from '../../compression/codes.ts';
import { type Design, NONE } from '../../design/circuit.ts';
import { counted, fail, type Notify } from '../../diagnostics/diagnostic.ts';
import { readDesignFiles } from '../../formats/design-files.ts';
import { bindProtocol } from '../../patterns/binding.ts';
import type { PatternSet } from '../../patterns/pattern-set.ts';
import { ONE, UNKNOWN, ZERO } from '../../patterns/pattern.ts';
import type { NewPattern } from '../../patterns/stil/write.ts';
import { Simulator } from '../../sim/simulator.ts';
import { inBlocks } from '../../sim/lanes.ts';
import { indicesOf } from '../evaluate.ts';
import { type Loaded, type LoadedDesign, SILENT } from '../load.ts';
import type { GenerateRequest } from '../request.ts';
import { resolveConstraints } from './constraints.ts';

/** `files` are those of the loaded scan design. */
export function compressDesign(
  { design, placement }: LoadedDesign,
  { files, settings, generation }: Pick<GenerateRequest, 'files' | 'settings' | 'generation'>,
  structure: Structure,
  notify: Notify,
): InsertedScan & { ports: CompressionPorts } {
  if (files.sdf !== undefined) {
    const message = 'compression cannot be inserted: these delays would not describe the new design';
    fail(CompressionCode.cannotInsert, message, 'Leave out --sdf.', { file: files.sdf });
  }
  const { inputs, loads } = resolveConstraints(design, generation.constraints);
  if (loads.size > 0) {
    const message = 'compression cannot be inserted: a scan cell is constrained to 0 or 1';
    fail(CompressionCode.cannotInsert, message, 'Drop that constraint, or leave out --compression.');
  }
  const plan = planTest(design, { protocol: files.protocol, held: inputs }, notify);
  if (plan.chains.some(({ anonymous }) => anonymous)) {
    const message = 'compression cannot be inserted: the design already has it';
    fail(CompressionCode.cannotInsert, message, 'Leave out --compression.', { file: files.netlist });
  }
  const { libraries } = readDesignFiles(files, SILENT.notify, { top: settings.top });
  const inserted = insertCompression({ design, libraries, placement }, plan, {
    ...structure,
    chainMasks: generation.chainMasks,
  });
  const { channels, shifts } = inserted.ports;
  const message = `compression was inserted: ${counted(channels.length, 'channel')} of ${structure.ratio} chains, loaded in ${counted(shifts, 'shift')}`;
  const remedy = 'The patterns fit the exported design.v, not this netlist.';
  notify({ code: CompressionCode.inserted, severity: 'note', message, remedy });
  return inserted;
}

/** The protocols of a design with inserted compression: through the bypass, and through the channels. */
function planChannels(design: Design, ports: CompressionPorts, notify: Notify) {
  const plain = planTest(design, { held: ports.held, mode: ports.plain }, notify);
  const shiftInputs = plain.shiftInputs.map((value, input) => (plain.inputs[input] === ports.bypass ? ZERO : value));
  const channels = ports.channels.map(({ scanIn, scanOut }, channel) => ({
    name: `channel${channel}`,
    scanIn: plain.inputs.indexOf(scanIn),
    scanOut: plain.outputs.indexOf(scanOut),
  }));
  const chains = channelChains(channels, ports.shifts);
  // The bypass's own scan-in has no data now, and must not be left for the tester to choose.
  for (const { scanIn } of plain.chains.slice(chains.length)) shiftInputs[scanIn] = ZERO;
  const opening = shiftInputs.map((value, input) => (plain.inputs[input] === ports.clear ? ONE : value));
  return { plain, plan: { ...plain, chains, shiftInputs, opening, hasChainMasks: ports.hasChainMasks } };
}

/** The protocol of the new patterns; and where compression was inserted, the `plain` one through its bypass. */
export function planGeneration(
  loaded: { design: Design; ports?: CompressionPorts },
  { files, generation }: Pick<GenerateRequest, 'files' | 'generation'>,
  notify: Notify,
): { plan: TestPlan; plain?: TestPlan } {
  const { inputs: held, loads } = resolveConstraints(loaded.design, generation.constraints);
  const plans = loaded.ports
    ? planChannels(loaded.design, loaded.ports, notify)
    : { plan: planTest(loaded.design, { protocol: files.protocol, held }, notify) };
  const { chains, hasChainMasks } = plans.plan;
  if (loads.size > 0 && chains.some(({ anonymous }) => anonymous))
    refuseCompressed(
      'a scan cell that is constrained to 0 or 1 under compression',
      files.protocol,
      'Drop that constraint.',
    );
  if (hasChainMasks && generation.launch === 'shift')
    refuseCompressed(
      'a launch by shift with chain masks, whose bits it would move',
      files.protocol,
      'Use --launch capture.',
    );
  return plans;
}

/** The same loads and captures through the bypass, comparing each cell that the channels show. */
export function* throughBypass(
  { design, model, test }: Loaded,
  plan: TestPlan,
  patterns: PatternSet,
): Generator<NewPattern> {
  const { binding } = model;
  const chains = plan.chains.map((chain) => ({ ...chain, length: chain.cells.length, line: 1 }));
  const plain = bindProtocol(design, { ...test.protocol, chains, shiftInputs: plan.shiftInputs });
  const cellCount = binding.flop.length;
  const simulator = new Simulator(model.circuit, binding);
  for (const indices of inBlocks(indicesOf(patterns))) {
    const block = indices.map((index) => patterns.get(index));
    simulator.simulate(block);
    for (const [lane, { shape, stimulus, response }] of block.entries()) {
      const simulated = simulator.response(lane, shape.cycles);
      const cells = Array.from(plain.flop, (flop) => binding.endpointPlace[flop]);
      const stateOf = (cell: number) => stimulus[cell] ^ binding.loadInverted[cell];
      // A mask's earlier value is unknown and counts as switching. Here it is loaded so that it does switch.
      const masks = new Map(binding.compression?.masks.map(({ flop, cell }) => [flop, stateOf(cell) ^ 1]));
      const load = cells.map((cell, bit) => (masks.get(plain.flop[bit]) ?? stateOf(cell)) ^ plain.loadInverted[bit]);
      const unload = cells.map((cell, bit) =>
        cell === NONE || response[cell] === UNKNOWN ? UNKNOWN : simulated[cell] ^ plain.unloadInverted[bit],
      );
      yield {
        cycles: shape.cycles,
        stimulus: Uint8Array.from([...load, ...stimulus.subarray(cellCount)]),
        response: Uint8Array.from([...unload, ...response.subarray(cellCount)]),
      };
    }
  }
}
