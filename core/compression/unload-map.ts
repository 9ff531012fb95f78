// From a symbolic unload to the compactor's tables.
import { type Design, endpointName, NONE, stateLiteral } from '../design/circuit.ts';
import { fail } from '../diagnostics/diagnostic.ts';
import type { ChainMask } from '../patterns/binding.ts';
import type { Protocol } from '../patterns/pattern.ts';
import { findMaskSources } from './chain-masks.ts';
import { CompressionCode, refuseCompressed, USE_BYPASS } from './codes.ts';
import { flopOfNode, type OutputPart } from './shift-step.ts';
import type { Shifted } from './symbolic-shift.ts';

/** One bit of the unload. */
export interface UnloadBit {
  /** With every mask open. */
  inverted: number;
  /** None if the bit also shows the next load. */
  cells: { flop: number; mask?: number }[];
}

export function refuseMasks(what: string, { file, chains }: Protocol): never {
  const remedy = `Launchsafe models a mask flip-flop that copies a loaded cell in capture and gates its chains in the unload. Otherwise: ${USE_BYPASS}`;
  return fail(CompressionCode.notLinear, `Launchsafe does not model ${what}`, remedy, { file, line: chains[0].line });
}

export function unloadBits(design: Design, protocol: Protocol, shifted: Shifted, loaded: Set<number>): UnloadBit[] {
  const { file, chains } = protocol;
  const { firstState, outputs } = shifted;
  const seen = new Set<number>();
  return outputs.map((parts, bit) => {
    const { scanOut, line } = chains[Math.floor(bit / chains[0].length)];
    const { name } = protocol.outputs[scanOut];
    if (!parts) {
      const message = `while shifting, ${name} is no XOR of scan cells and channel bits: Launchsafe does not model chain masks that come from pins, latches or a decoder, other gates that are not linear, unknown values, or latches and falling-edge cells in compressed chains`;
      return fail(CompressionCode.notLinear, message, USE_BYPASS, { file, line });
    }
    const cells = parts.flatMap(({ form, mask }) =>
      form.filter((term) => term >= firstState).map((term) => ({ flop: term - firstState, mask: mask?.flop })),
    );
    for (const { flop } of cells.filter((cell) => !loaded.has(cell.flop))) {
      const message = `${name} shows ${endpointName(design, flop)}, which one load does not decide: Launchsafe does not model a MISR, or a decompressor that keeps its state between patterns`;
      const remedy = `Reset the decompressor in the first vector of the load procedure. Otherwise: ${USE_BYPASS}`;
      fail(CompressionCode.keepsState, message, remedy, { file, line });
    }
    const inverted = parts.filter(({ form }) => form[0] === 0).length & 1;
    if (parts.some(({ form }) => form.some((term) => term > 0 && term < firstState))) return { inverted, cells: [] };
    for (const { flop } of cells) {
      if (seen.has(flop))
        refuseCompressed(`a compactor that shows a cell twice, as it does ${endpointName(design, flop)}`, file);
      seen.add(flop);
    }
    return { inverted, cells };
  });
}

/** `places` has each flip-flop's cell, and `shifting` the inputs in a shift. */
export function chainMasks(
  design: Design,
  protocol: Protocol,
  { outputs, states }: Shifted,
  { places, shifting }: { places: Int32Array; shifting: Uint8Array },
): ChainMask[] {
  const { circuit } = design;
  const uses = outputs.flatMap((parts: OutputPart[] = [], bit) =>
    parts.flatMap(({ form, mask }) => (mask ? { ...mask, bit, inverts: form[0] === 0 } : [])),
  );
  const byFlop = Map.groupBy(uses, ({ flop }) => flop);
  const sources = findMaskSources(circuit, shifting, [...byFlop.keys()]);
  return [...byFlop].map(([flop, own], at) => {
    const name = endpointName(design, flop);
    const [source, { blocks }] = [sources[at], own[0]];
    const register = flopOfNode(circuit, source >> 1);
    if (source === NONE || places[register] === NONE)
      refuseMasks(
        `chain masks that no load fills: ${name} gates the compactor, and copies no loaded cell that stands still in capture`,
        protocol,
      );
    if (own.some((use) => use.blocks !== blocks))
      refuseMasks(`chain masks that choose between chains, as ${name} does`, protocol);
    return {
      flop,
      blocking: stateLiteral(circuit, flop) ^ blocks ^ 1,
      source,
      cell: places[register],
      blocks: blocks ^ (source & 1) ^ Number(states[register]?.[0] === 0),
      inverts: own.filter(({ inverts }) => inverts).map(({ bit }) => bit),
    };
  });
}
