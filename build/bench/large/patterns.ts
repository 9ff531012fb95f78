import { endpointName } from '../../../core/design/circuit.ts';
import type { Loaded } from '../../../core/flow/load.ts';
import { ONE, PULSE, UNKNOWN, ZERO } from '../../../core/patterns/pattern.ts';
import { type NewPattern, writeStil } from '../../../core/patterns/stil/write.ts';
import type { Sink } from '../../../core/platform/files.ts';
import { Random } from '../../../core/platform/random.ts';
import { LANES } from '../../../core/sim/lanes.ts';
import { Simulator } from '../../../core/sim/simulator.ts';
import { type Chip, type Copy, localName } from './chip.ts';

const CYCLES = 2;

/** The values of the clock, the reset and scan enable, and `rest` for the other inputs. */
const withControls = ({ inputs }: Chip, controls: number[], rest: () => number) =>
  Uint8Array.from(inputs, (_, input) => controls[input] ?? rest());

function chainOf({ inputs, outputs }: Chip, copy: Copy) {
  const { design, model } = copy.block.loaded;
  const { flop, loadInverted, unloadInverted } = model.binding;
  return {
    name: `${copy.prefix}chain`,
    scanIn: inputs.indexOf(String(copy.sources.get(copy.block.scanIn))),
    scanOut: outputs.indexOf(String(copy.exits.get(copy.block.scanOut))),
    cells: Array.from(flop, (each) => `chip.${localName(copy, endpointName(design, each))}.SI`),
    inversions: [
      ...loadInverted.map((inverted, bit) => inverted ^ (loadInverted[bit - 1] ?? 0)),
      unloadInverted[flop.length - 1],
    ],
  };
}

export function writePatterns(chip: Chip, patterns: Iterable<NewPattern>, write: Sink): void {
  const { inputs, outputs } = chip;
  const chains = chip.copies.map((copy) => chainOf(chip, copy));
  const shiftInputs = withControls(chip, [PULSE, ZERO, ONE], () => UNKNOWN);
  const heldInputs = withControls(chip, [UNKNOWN, ZERO, ZERO], () => UNKNOWN);
  writeStil({ design: 'chip', inputs, outputs, chains, shiftInputs, heldInputs, clocks: [0], patterns }, write);
}

/** Each copy is loaded with one of its block's own patterns, picked at random. Nothing is compared yet. */
export function drawPattern(chip: Chip, index: number): NewPattern {
  const random = new Random(index);
  const loads = chip.copies.map(({ block }) => random.pick(block.loads));
  const inputs = withControls(chip, [PULSE, ZERO, ZERO], () => random.bit());
  const stimulus = Buffer.concat([...loads, inputs, inputs]);
  const cells = stimulus.length - CYCLES * inputs.length;
  return { cycles: CYCLES, stimulus, response: new Uint8Array(cells + CYCLES * chip.outputs.length).fill(UNKNOWN) };
}

/** Patterns that expect what three-valued simulation gives. `loaded` is the chip with any one of them. */
export function* simulatedPatterns(chip: Chip, { model, test }: Loaded, count: number): Generator<NewPattern> {
  const simulator = new Simulator(model.circuit, model.binding);
  const shape = test.patterns.shape(0);
  const cells = model.binding.flop.length;
  for (let first = 0; first < count; first += LANES) {
    const length = Math.min(LANES, count - first);
    const block = Array.from({ length }, (_, lane) => ({ ...drawPattern(chip, first + lane), shape }));
    simulator.simulate(block);
    for (const [lane, pattern] of block.entries()) {
      const response = simulator.response(lane, CYCLES).fill(UNKNOWN, cells, cells + chip.outputs.length);
      yield { ...pattern, response };
    }
  }
}
