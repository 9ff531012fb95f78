// The second demo: the first one's filter behind a ring generator, and a compactor with chain masks.
import { withMasksOpen } from '../../core/compression/chain-masks.ts';
import { writeCodec } from '../../core/compression/codec/codec.ts';
import type { TestPlan } from '../../core/atpg/scan/plan.ts';
import { type Design, NONE } from '../../core/design/circuit.ts';
import { indicesOf, mapPatterns } from '../../core/flow/evaluate.ts';
import { compressDesign, planGeneration } from '../../core/flow/generate/compress.ts';
import { loadDesign, SILENT } from '../../core/flow/load.ts';
import { DEFAULT_GENERATION, DEFAULT_SETTINGS } from '../../core/flow/settings.ts';
import { bindTransformed } from '../../core/flow/transforms.ts';
import { textSource } from '../../core/formats/text/source.ts';
import { readPatterns } from '../../core/patterns/format.ts';
import { PatternSet } from '../../core/patterns/pattern-set.ts';
import { PULSE, UNKNOWN, ZERO } from '../../core/patterns/pattern.ts';
import { type NewPattern, writeStil } from '../../core/patterns/stil/write.ts';
import type { Sink } from '../../core/platform/files.ts';
import { Random } from '../../core/platform/random.ts';
import { allFaults } from '../../core/sim/fault-list.ts';
import { FaultSimulator } from '../../core/sim/fault-simulator.ts';
import { Simulator } from '../../core/sim/simulator.ts';
import { compileTexts } from './files.ts';
import { CLOCK, MONITOR_CLOCK, SCAN_ENABLE } from './module.ts';

const SEED = 1;
const STRUCTURE = { kind: 'ring', ratio: 6 } as const;
const GENERATION = { ...DEFAULT_GENERATION, chainMasks: true };
const CANDIDATES = 256;
const PATTERNS = 80;
/** One candidate in this many pulses the monitor's clock too. */
const MONITORED_EVERY = 8;

function textOf(produce: (write: Sink) => void): string {
  const parts: Buffer[] = [];
  produce((data) => parts.push(Buffer.from(data)));
  return Buffer.concat(parts).toString();
}

/** Random channel bits and inputs, with two launch-on-capture cycles, and nothing compared yet. */
function candidate({ chains, inputs, outputs, heldInputs }: TestPlan, random: Random): NewPattern {
  const bits = chains.length * chains[0].cells.length;
  const monitor = random.below(MONITORED_EVERY) === 0 ? PULSE : ZERO;
  const given: Partial<Record<string, number>> = { [CLOCK]: PULSE, [MONITOR_CLOCK]: monitor, [SCAN_ENABLE]: ZERO };
  const cycle = () =>
    inputs.map((name, input) => given[name] ?? (heldInputs[input] === UNKNOWN ? random.below(2) : heldInputs[input]));
  return {
    cycles: 2,
    stimulus: Uint8Array.from([...Array.from({ length: bits }, () => random.below(2)), ...cycle(), ...cycle()]),
    response: new Uint8Array(bits + 2 * outputs.length).fill(UNKNOWN),
  };
}

/** Keeps each candidate that detects a fault which no earlier one does. No chain is masked in any. */
function makePatterns(design: Design, plan: TestPlan) {
  const random = new Random(SEED);
  const candidates = Array.from({ length: CANDIDATES }, () => candidate(plan, random));
  const text = textOf((write) => writeStil({ ...plan, patterns: candidates }, write));
  const written = readPatterns(textSource('demo.stil', text), SILENT.notify);
  const { test, binding, spelled, tracedCodec } = bindTransformed(design, written, DEFAULT_SETTINGS, SILENT.notify);
  const { compression, flop, output } = binding;
  if (!compression || !spelled || !tracedCodec) throw new Error('the demo has no compression');
  const simulator = new Simulator(design.circuit, binding);
  const simulated = mapPatterns(test.patterns, (pattern) => {
    const opened = { ...pattern, stimulus: withMasksOpen(binding, pattern.stimulus) };
    simulator.simulate([opened]);
    const response = simulator.response(0, 2).fill(UNKNOWN, flop.length, -output.length);
    compression.outputOf.forEach((bit, cell) => bit === NONE && (response[cell] = UNKNOWN));
    return { ...opened, response };
  });
  const indices = indicesOf(simulated);
  const useful = new Set(new FaultSimulator(simulator).firstDetections(simulated, indices, allFaults(design.circuit)));
  const kept = indices.filter((index) => useful.has(index)).slice(0, PATTERNS);
  const channels = spelled.transform.undo(PatternSet.of(kept.map((index) => simulated.get(index))));
  const patterns = Array.from(channels, (pattern) => ({ ...pattern, cycles: 2 }));
  return {
    'demo.stil': textOf((write) => writeStil({ ...plan, patterns }, write)),
    'demo.codec': textOf((write) => writeCodec(tracedCodec, write)),
  };
}

/** The content of each file, from the first demo's files in `folder`: the same bytes on every machine. */
export function makeCompressedFiles(folder: string): Record<string, string> {
  const files = { netlist: `${folder}/demo.v`, liberty: [`${folder}/demo.lib`], def: `${folder}/demo.def` };
  const request = { files, settings: DEFAULT_SETTINGS, generation: GENERATION };
  const plain = loadDesign(files, DEFAULT_SETTINGS, SILENT);
  const { verilog, liberty, def, ports } = compressDesign(plain, request, STRUCTURE, SILENT.notify);
  const design = compileTexts(verilog, liberty);
  const { plan } = planGeneration({ design, ports }, request, SILENT.notify);
  return { 'demo.v': verilog, 'demo.lib': liberty, 'demo.def': def, ...makePatterns(design, plan) };
}
