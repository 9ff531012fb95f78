import type { TestPlan } from '../../atpg/scan/plan.ts';
import type { TestSpace } from '../../atpg/unrolling.ts';
import { hasChainMasks, withMasksOpen } from '../../compression/chain-masks.ts';
import { endpointName, NONE } from '../../design/circuit.ts';
import { FileCode } from '../../diagnostics/codes.ts';
import { fail } from '../../diagnostics/diagnostic.ts';
import { type Source, textSource } from '../../formats/text/source.ts';
import { type Binding, responseBit } from '../../patterns/binding.ts';
import { type Pattern, PULSE, UNKNOWN, WRITABLE, ZERO } from '../../patterns/pattern.ts';
import { type NewPattern, writeStil } from '../../patterns/stil/write.ts';
import { findVariables } from '../../repair/variables.ts';
import type { Loaded } from '../load.ts';
import type { GenerateSettings } from '../settings.ts';
import type { Constraints } from './constraints.ts';

/** For each kind of pattern, which of its cycles pulse the clocks. */
function clockSequences({ faults, holdInputs }: GenerateSettings): boolean[][] {
  if (faults === 'stuck') return [[true]];
  // With no launch pulse the inputs alone launch, against any state at all.
  return holdInputs
    ? [[true, true]]
    : [
        [true, true],
        [false, true],
      ];
}

function blankPattern(plan: TestPlan, pulses: boolean[], load: (bit: number) => number): NewPattern {
  const cells = plan.chains.reduce((sum, chain) => sum + chain.cells.length, 0);
  const inputs = (pulsed: boolean) =>
    plan.inputs.map((_, input) =>
      plan.clocks.includes(input) && pulsed
        ? PULSE
        : plan.heldInputs[input] === UNKNOWN
          ? ZERO
          : plan.heldInputs[input],
    );
  const stimulus = Uint8Array.from([
    ...Array.from({ length: cells }, (_, bit) => load(bit)),
    ...pulses.flatMap(inputs),
  ]);
  const response = new Uint8Array(cells + pulses.length * plan.outputs.length);
  // Which bits of a channel can be compared is known only once the compactor has been traced.
  if (plan.chains.some(({ anonymous }) => anonymous)) response.fill(UNKNOWN, 0, cells);
  return {
    cycles: pulses.length,
    stimulus,
    response: response.fill(UNKNOWN, cells, response.length - plan.outputs.length),
  };
}

/**
 * A file with the chain test and one blank pattern of each kind. Reading it back gives the protocol and shapes just as
 * the finished file will have them.
 */
export function blankTest(plan: TestPlan, settings: GenerateSettings, name: string): Source {
  // Chain masks take their values only with a capture pulse.
  const chainTest = blankPattern(plan, [plan.hasChainMasks ?? false], (bit) => (bit >> 1) & 1);
  const patterns = [chainTest, ...clockSequences(settings).map((pulses) => blankPattern(plan, pulses, () => ZERO))];
  const parts: Buffer[] = [];
  writeStil({ ...plan, patterns }, (data) => parts.push(Buffer.from(data)));
  return textSource(name, Buffer.concat(parts).toString());
}

/**
 * Sets scan enable in a template, and returns its bits. It is off in every cycle, but for a launch by one more shift.
 * Stuck-at tests are slow, so there it stays free, unless chain masks need it off.
 */
function holdScanEnable(
  { shape, stimulus }: Pattern,
  { test, model }: Loaded,
  { faults, launch }: GenerateSettings,
): number[] {
  const { flop, input, controls } = model.binding;
  const bits = [...stimulus.keys()].filter(
    (bit) =>
      bit >= flop.length && controls[input[(bit - flop.length) % input.length]] && shape.access[bit] === WRITABLE,
  );
  for (const bit of bits) {
    const shifting = test.protocol.shiftInputs[(bit - flop.length) % input.length];
    stimulus[bit] = launch === 'shift' && bit < flop.length + input.length ? shifting : shifting ^ 1;
  }
  return faults === 'stuck' && !hasChainMasks(model.binding) ? [] : bits;
}

/** A launch by shift needs scan enable on in the first capture cycle. */
export function requireFreeScanEnable({ inputs, heldInputs, shiftInputs }: TestPlan, { controls }: Binding): void {
  const port = inputs.findIndex((_, input) => controls[input] && heldInputs[input] + shiftInputs[input] === 1);
  if (port < 0) return;
  const message = `a shift cannot launch: ${inputs[port]} is held at ${heldInputs[port]} in capture`;
  fail(FileCode.usage, message, 'Use --launch capture, or drop the constraint or the F statement that holds it.');
}

/** The spaces of a loaded blank test; the first is the chain test's, which has no variables. */
export function blankSpaces(
  loaded: Loaded,
  settings: GenerateSettings,
  { loads, unobserved }: Constraints,
): TestSpace[] {
  const { test, model } = loaded;
  const { binding } = model;
  const each = (value: boolean) => new Uint8Array(binding.input.length).fill(Number(value));
  const habits = { held: each(false), steady: each(settings.holdInputs) };
  return Array.from(test.patterns, (template, index) => {
    binding.compression?.outputOf.forEach((output, cell) => output !== NONE && (template.response[cell] = ZERO));
    template.stimulus = withMasksOpen(binding, template.stimulus);
    if (settings.maskOutputs) template.response.fill(UNKNOWN, binding.flop.length);
    for (const endpoint of unobserved) {
      const bit = responseBit(binding, endpoint, template.shape.cycles);
      if (bit !== NONE) template.response[bit] = UNKNOWN;
    }
    const held = new Set(holdScanEnable(template, loaded, settings));
    for (const [flop, value] of loads) {
      const bit = binding.endpointPlace[flop];
      if (bit === NONE)
        fail(FileCode.usage, `${endpointName(loaded.design, flop)} is in no scan chain`, 'Drop its constraint.');
      template.stimulus[bit] = value ^ binding.loadInverted[bit];
      held.add(bit);
    }
    return {
      template,
      variables: index === 0 ? [] : findVariables(template, binding, habits).filter(([bit]) => !held.has(bit)),
    };
  });
}
