// Chain masks: flip-flops that copy a loaded cell in capture, and keep a chain out of the compactor through the unload.
import { type Circuit, endpointLiteral, NONE, stateLiteral } from '../design/circuit.ts';
import type { Binding, ChainMask, Compression } from '../patterns/binding.ts';
import { type Pattern, UNKNOWN } from '../patterns/pattern.ts';
import { HeldLogic } from '../patterns/scan-trace.ts';
import { keepsState } from './shift-step.ts';

export const hasChainMasks = ({ compression }: Binding) => (compression?.masks.length ?? 0) > 0;

/** Whether a pattern's load keeps a cell out of the compactor. */
export function isBlocked({ masks, maskOf }: Compression, stimulus: Uint8Array, cell: number): boolean {
  const mask = masks[maskOf[cell]] as ChainMask | undefined;
  return mask !== undefined && stimulus[mask.cell] === mask.blocks;
}

/** The cells that one bit of the mask register blocks. */
export const cellsBehind = ({ masks, maskOf }: Compression, registerCell: number) =>
  [...maskOf.keys()].filter((cell) => maskOf[cell] !== NONE && masks[maskOf[cell]].cell === registerCell);

/** The stimulus with no chain masked. */
export function withMasksOpen({ compression }: Binding, stimulus: Uint8Array): Uint8Array {
  const opened = stimulus.slice();
  for (const { cell, blocks } of compression?.masks ?? []) opened[cell] = blocks ^ 1;
  return opened;
}

/**
 * For each mask flip-flop, the literal of the other flip-flop's state that it copies when clocked: with the inputs as
 * in a shift, or with one of them inverted, as scan enable is in capture. NONE if there is none.
 */
export function findMaskSources(circuit: Circuit, shifting: Uint8Array, flops: number[]): number[] {
  if (flops.length === 0) return [];
  const shift = new HeldLogic(circuit, shifting);
  const selects = new Uint8Array(circuit.inputCount);
  shift.markControls(
    flops.map((flop) => endpointLiteral(circuit, flop)),
    selects,
  );
  const inverting = (input: number) => new HeldLogic(circuit, shifting.with(input, shifting[input] ^ 1));
  const modes = [...selects.keys()].filter((input) => selects[input]).map(inverting);
  const sourceIn = (mode: HeldLogic, flop: number) => {
    const source = mode.source(flop);
    if (!source || source.flop === NONE || source.flop === flop) return [];
    // A bypass also gives the mask another source, but one that shifts on.
    const standsStill = mode === shift || keepsState(circuit, mode, source.flop);
    return standsStill ? stateLiteral(circuit, source.flop) ^ source.inverted : [];
  };
  return flops.map((flop) => [shift, ...modes].flatMap((mode) => sourceIn(mode, flop)).at(0) ?? NONE);
}

/** Finds out what a pattern's masks are while it is unloaded. */
export class MaskStates {
  private readonly circuit: Circuit;
  private readonly binding: Binding;
  private readonly masks: ChainMask[];
  /** The protocol's inputs that are clocks, enables or resets. */
  private readonly controls: number[];
  private readonly copied = new Map<string, boolean[]>();

  constructor(circuit: Circuit, binding: Binding) {
    this.circuit = circuit;
    this.binding = binding;
    this.masks = binding.compression?.masks ?? [];
    this.controls = [...binding.input.keys()].filter((signal) => binding.controls[binding.input[signal]]);
  }

  /** For each mask: 1 if it blocks, 0 if not, and UNKNOWN if the pattern does not decide it. */
  of({ shape, stimulus }: Pattern): number[] {
    if (this.masks.length === 0) return [];
    const { flop, input } = this.binding;
    const cycles = Array.from({ length: shape.cycles }, (_, cycle) =>
      this.controls.map((signal) => stimulus[flop.length + cycle * input.length + signal]),
    );
    const key = cycles.join(' ');
    const copied = this.copied.get(key) ?? this.copiedIn(cycles);
    this.copied.set(key, copied);
    return this.masks.map(({ cell, blocks }, mask) =>
      copied[mask] && stimulus[cell] !== UNKNOWN ? Number(stimulus[cell] === blocks) : UNKNOWN,
    );
  }

  /** Whether each mask surely ends some capture cycles with what its register was loaded with. */
  private copiedIn(cycles: number[][]): boolean[] {
    const { circuit, binding, controls } = this;
    const ports = controls.map((signal) => binding.input[signal]);
    // A control that changes between cycles would launch a path into the mask, and a late mask spoils the whole unload.
    const isSteady = (port: number, at: number) =>
      circuit.clocking.clocks.includes(port) || cycles.every((values) => values[at] === cycles[0][at]);
    const modes = cycles.map((values) => {
      const held = new Uint8Array(circuit.inputCount).fill(UNKNOWN);
      ports.forEach((port, at) => (held[port] = isSteady(port, at) ? values[at] : UNKNOWN));
      return new HeldLogic(circuit, held);
    });
    return this.masks.map(({ flop, source, cell }) => {
      const copies = (mode: HeldLogic) =>
        mode.isClocked(flop) && mode.isReleased(flop) && mode.reduce(endpointLiteral(circuit, flop)) === source;
      const isSure = (mode: HeldLogic) =>
        keepsState(circuit, mode, binding.flop[cell]) && (copies(mode) || keepsState(circuit, mode, flop));
      return modes.every(isSure) && modes.some(copies);
    });
  }
}
