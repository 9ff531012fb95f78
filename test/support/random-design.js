import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { PULSE, simulate, X } from './oracle/simulate.js';
import { randomCircuit } from './random-design/circuit.js';
import { dice, times } from './random-design/dice.js';
import { defText, HELD, libertyText, sdfText, stilText, verilogText } from './random-design/text.js';

const DEFAULTS = {
  inputs: 5,
  outputs: 4,
  flops: 14,
  /** Loosely joined blocks of logic, and the gates of each. */
  blocks: 1,
  gates: 50,
  chains: 3,
  clocks: 2,
  /** Whether chains may run through QN outputs and inverters. */
  inversions: true,
  /** Extra pins on one flip-flop's output. */
  heavyFanout: 0,
  patterns: 140,
  /** The capture cycle counts to draw from. */
  cycles: [1, 2, 2, 2, 2, 3],
  /** The share of stimulus bits that are N. */
  unknownShare: 0,
  /** The share of known response bits that are X all the same. */
  maskedShare: 0,
  /** Whether patterns may shift in a capture cycle. */
  freeScanEnable: false,
};

function randomPattern({ below, chance, pick }, circuit, held, options) {
  const bit = () => (chance(options.unknownShare) ? X : below(2));
  const cycle = () => {
    const onlyClock = chance(0.3) ? below(options.clocks) : undefined;
    return circuit.inputs.map(({ role }, index) => {
      if (role === 'clock') return (onlyClock ?? index) === index ? PULSE : 0;
      return held[role] ?? (role === 'scanEnable' ? Number(chance(0.3)) : bit());
    });
  };
  const stimuli = { load: circuit.flops.map(bit), inputs: times(pick(options.cycles), cycle) };
  const { unload, outputs } = simulate(circuit, stimuli);
  const masked = (bits) => bits.map((value) => (chance(options.maskedShare) ? X : value));
  const measured = outputs.map((bits, index) => (index === outputs.length - 1 ? masked(bits) : bits.map(() => X)));
  return { ...stimuli, unload: masked(unload), outputs: measured };
}

/**
 * A small scan design and its patterns: as data for the oracle, and as text for the product.
 * A pattern is { load, inputs, unload, outputs } in the tester's polarity, with a row of ports for each cycle.
 */
export function randomDesign(seed, overrides = {}) {
  const options = { ...DEFAULTS, ...overrides };
  const random = dice(seed);
  const circuit = randomCircuit(random, options);
  const held = options.freeScanEnable ? { ...HELD, scanEnable: undefined } : HELD;
  const patterns = times(options.patterns, () => randomPattern(random, circuit, held, options));
  const texts = {
    netlist: verilogText(circuit),
    liberty: libertyText(),
    sdf: sdfText(circuit),
    def: defText(circuit),
    patterns: stilText(circuit, patterns, held),
  };
  return { circuit, patterns, texts };
}

const FILE_NAMES = {
  netlist: 'top.v',
  liberty: 'cells.lib',
  sdf: 'top.sdf',
  def: 'top.def',
  sdc: 'top.sdc',
  lef: 'cells.lef',
  patterns: 'top.stil',
};

/** Writes the texts that are given, and returns their paths as a run takes them. */
export function writeDesign(folder, texts) {
  mkdirSync(folder, { recursive: true });
  const files = {};
  for (const [role, name] of Object.entries(FILE_NAMES)) {
    if (texts[role] === undefined) continue;
    files[role] = path.join(folder, name);
    writeFileSync(files[role], texts[role]);
  }
  return { ...files, liberty: files.liberty ? [files.liberty] : [], ...(files.lef && { lef: [files.lef] }) };
}
