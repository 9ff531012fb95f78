import { forBothEdges, type TestSpace } from '../atpg/unrolling.ts';
import { withMasksOpen } from '../compression/chain-masks.ts';
import type { PatternSet } from '../patterns/pattern-set.ts';
import { PULSE, type Shape, UNKNOWN, ZERO } from '../patterns/pattern.ts';
import { findInputHabits, findVariables } from '../repair/variables.ts';
import { atSpeedIndices } from './evaluate.ts';
import type { Loaded } from './load.ts';

/** Whether any at-speed pattern of the input compares the scan cell or output behind a response bit. */
export function everCompared({ test, model }: Loaded): (bit: number) => boolean {
  const { flop, output } = model.binding;
  const placeOf = (bit: number) => (bit < flop.length ? bit : flop.length + ((bit - flop.length) % output.length));
  const compared = new Uint8Array(flop.length + output.length);
  let open = [...flop.keys()];
  for (const index of atSpeedIndices(test.patterns)) {
    const { response } = test.patterns.get(index);
    for (const cell of open) compared[cell] = Number(response[cell] !== UNKNOWN);
    for (let bit = flop.length; bit < response.length; bit++)
      compared[placeOf(bit)] |= Number(response[bit] !== UNKNOWN);
    open = open.filter((cell) => !compared[cell]);
  }
  return (bit) => compared[placeOf(bit)] === 1;
}

/**
 * The patterns that the input's protocol allows: a space for each of its at-speed shapes, the commonest first.
 * What the input holds constant, or never compares, stays so.
 */
export function inputSpaces(loaded: Loaded, filled: PatternSet): TestSpace[] {
  const { binding } = loaded.model;
  const habits = findInputHabits(loaded.test.patterns, {
    ...binding,
    controls: new Uint8Array(binding.controls.length),
  });
  const comparable = everCompared(loaded);
  const byShape = Map.groupBy(atSpeedIndices(filled), (index) => filled.shape(index).signature);
  const spaces = [...byShape.values()]
    .sort((a, b) => b.length - a.length)
    .map(([index]) => {
      const { shape, stimulus } = filled.get(index);
      const template = {
        shape,
        stimulus: withMasksOpen(binding, stimulus),
        response: shape.strobed.map((strobed, bit) => (strobed && comparable(bit) ? ZERO : UNKNOWN)),
      };
      // With all bits equal, a steady input is one variable.
      return {
        template,
        variables: findVariables({ ...template, stimulus: stimulus.map(() => ZERO) }, binding, habits),
      };
    });
  return forBothEdges(loaded.model.circuit, spaces);
}

export const spaceOf = (spaces: TestSpace[], { signature }: Shape) =>
  spaces.find(({ template }) => template.shape.signature === signature);

/** One cycle in which every scan cell and input is free and everything is seen. A fault with no test here has none. */
export function unconstrainedSpace({ model: { circuit, binding } }: Loaded): TestSpace {
  const clocks = new Set(circuit.clocking.clocks);
  const stimulus = Uint8Array.from([
    ...binding.flop.map(() => ZERO),
    ...binding.input.map((port) => (clocks.has(port) ? PULSE : ZERO)),
  ]);
  const response = new Uint8Array(binding.flop.length + binding.output.length);
  const shape = {
    cycles: 1,
    access: new Uint8Array(stimulus.length),
    strobed: response.map(() => 1),
    signature: '',
    appendable: false,
  };
  const variables = [...stimulus.keys()].filter((bit) => stimulus[bit] !== PULSE).map((bit) => [bit]);
  return { template: { shape, stimulus, response }, variables, unconstrained: true };
}
