import { type Design, endpointName } from '../../design/circuit.ts';
import type { ChainMask } from '../../patterns/binding.ts';
import type { Protocol } from '../../patterns/pattern.ts';
import type { Form } from '../affine.ts';
import { flopOfNode, type ShiftStep } from '../shift-step.ts';
import type { Codec, Sum } from './codec.ts';

export interface InternalChain {
  name: string;
  flops: number[];
}

/** The description of a traced shift. */
export function describeStep(
  design: Design,
  { chains: channels, inputs, outputs }: Protocol,
  { start, next, shown }: ShiftStep,
  chains: InternalChain[],
  masks: ChainMask[],
): Codec {
  const nameOf = (flop: number) => endpointName(design, flop);
  const nodeName = (node: number) => design.inputs.at(node - 1)?.name ?? nameOf(flopOfNode(design.circuit, node));
  const sumOf = (form: Form = []): Sum => ({
    names: form.filter((node) => node !== 0).map(nodeName),
    inverted: form[0] === 0,
  });
  return {
    shifts: [{ count: channels[0].length }],
    channels: channels.map(({ scanIn, scanOut }) => ({ scanIn: inputs[scanIn].name, scanOut: outputs[scanOut].name })),
    chains: chains.map(({ name, flops }) => ({
      name,
      from: sumOf(next[flops[0]]),
      cells: flops.map((flop, at) => ({ name: nameOf(flop), inverted: at > 0 && next[flop]?.[0] === 0 })),
    })),
    resets: chains
      .flatMap(({ flops }) => flops)
      .flatMap((flop) => {
        const value = start[flop];
        return typeof value === 'number' ? { cell: nameOf(flop), value } : [];
      }),
    masks: masks.map(({ flop, source }) => ({
      name: nameOf(flop),
      copies: { name: nodeName(source >> 1), inverted: (source & 1) === 1 },
    })),
    outputs: shown.flatMap((parts = [], channel) =>
      parts.map(({ form, mask }) => ({
        port: outputs[channels[channel].scanOut].name,
        from: sumOf(form),
        ...(mask && { unless: { mask: nameOf(mask.flop), value: mask.blocks } }),
      })),
    ),
  };
}
