// The model of a design's decompressor and compactor, taken from its netlist.
import { type Design, endpointLiteral, endpointName, NONE } from '../design/circuit.ts';
import { counted } from '../diagnostics/diagnostic.ts';
import { type Binding, bindPorts, type Compression, findControls } from '../patterns/binding.ts';
import { type Protocol, PULSE, type ScanChain, UNKNOWN } from '../patterns/pattern.ts';
import { HeldLogic, traceChain } from '../patterns/scan-trace.ts';
import { sharedBytes, sharedInts } from '../platform/shared.ts';
import type { Form } from './affine.ts';
import { checkedChains } from './codec/check.ts';
import type { Codec } from './codec/codec.ts';
import { describeStep, type InternalChain } from './codec/describe.ts';
import { refuseCompressed } from './codes.ts';
import { Encoder, twinCells } from './encoder.ts';
import { gatedLogic, traceStep } from './shift-step.ts';
import { refuseStrayResets } from './stray-resets.ts';
import { shiftSymbolically } from './symbolic-shift.ts';
import { chainMasks, refuseMasks, unloadBits } from './unload-map.ts';

/** Whether some chain, followed back from its scan-out, comes to an XOR or a chain mask. */
export function isCompressed(design: Design, protocol: Protocol): boolean {
  const { circuit } = design;
  const { output, shift } = bindPorts(design, protocol);
  const logic = gatedLogic(circuit, shift);
  return protocol.chains.some(({ scanOut }) => {
    const { scanIn, flops } = traceChain(circuit, shift, output[scanOut]);
    const end = endpointLiteral(circuit, flops[0] ?? circuit.flopCount + output[scanOut]);
    return scanIn === NONE && (logic.formOf(end) ?? []).filter((term) => term !== 0).length > 1;
  });
}

/** Some flip-flops, as runs in which each copies the one before. */
function runsOf(flops: number[], follows: number[], name: string): InternalChain[] {
  const left = new Set(flops);
  const next = new Map(flops.filter((flop) => left.has(follows[flop])).map((flop) => [follows[flop], flop]));
  const heads = flops.filter((flop) => next.get(follows[flop]) !== flop);
  const runs = [...heads, ...flops].flatMap((head) => {
    const run: number[] = [];
    for (let flop = head; left.delete(flop); flop = next.get(flop) ?? NONE) run.push(flop);
    return run.length > 0 ? [run] : [];
  });
  return runs.map((run, index) => ({ name: `${name}${index}`, flops: run }));
}

function packed(lists: Form[]): [first: Int32Array, items: Int32Array] {
  const first = [0];
  lists.forEach(({ length }, i) => first.push(first[i] + length));
  return [sharedInts(first), sharedInts(lists.flat())];
}

/** Whether cells that are not twins can imply one another. The masks must be free whatever the others are. */
function isEntangled(design: Design, protocol: Protocol, maps: Omit<Compression, 'entangled'>): boolean {
  const encoder = new Encoder(maps);
  const isImplied = (cell: number) => encoder.decide(cell, 0).length === 0;
  const entangled = twinCells(maps).filter(([cell]) => isImplied(cell)).length > 0;
  for (const [cell, masks] of Map.groupBy(maps.masks, (mask) => mask.cell)) {
    const name = endpointName(design, masks[0].flop);
    if (isImplied(cell) || maps.outputOf[cell] !== NONE)
      refuseMasks(`chain masks whose bits are tied to scan cells or to one another, as that of ${name} is`, protocol);
    if (masks.some(({ blocks }) => blocks !== masks[0].blocks))
      refuseMasks(`chain masks that choose between chains, as ${name} does`, protocol);
  }
  return entangled;
}

/**
 * `protocol`'s chains are the tester's channels. Those of the protocol that is returned are the chip's own, named as in
 * `described`, which must say just what the netlist does. `codec` is the description of what was traced.
 */
export function bindChannels(design: Design, protocol: Protocol, described?: Codec) {
  const { circuit } = design;
  const { file, chains, framing } = protocol;
  const { input, output, held, shift, endpointPlace } = bindPorts(design, protocol);
  const shifts = chains[0].length;
  if (shifts === 0 || framing?.shifts !== shifts || chains.some(({ length }) => length !== shifts)) {
    const remedy = 'Give every channel the number of shifts of a load as its length.';
    const length = shifts > 0 ? `${counted(shifts, 'shift')} long` : 'of one given length';
    return refuseCompressed(`compressed loads that are not all ${length}`, file, remedy);
  }
  const opening = held.slice();
  input.forEach((port, signal) => {
    if (held[port] !== PULSE && framing.opening[signal] !== UNKNOWN) opening[port] = framing.opening[signal];
  });
  const [scanIns, scanOuts] = [chains.map(({ scanIn }) => input[scanIn]), chains.map(({ scanOut }) => output[scanOut])];
  const step = traceStep(circuit, shift, new HeldLogic(circuit, opening), scanOuts);
  const shifted = shiftSymbolically(circuit, step, scanIns, shifts);
  const { firstState, states, follows } = shifted;
  const loaded = [...states.keys()].filter((flop) => states[flop]?.every((term) => term < firstState));
  const bits = unloadBits(design, protocol, shifted, new Set(loaded));
  const seen = new Set(bits.flatMap(({ cells }) => cells.map(({ flop }) => flop)));
  const { internal = [], register = [] } = Object.groupBy(loaded, (flop) => (seen.has(flop) ? 'internal' : 'register'));
  const traced = [...runsOf(internal, follows, 'internal'), ...runsOf(register, follows, 'register')];
  const place = (runs: InternalChain[]) => {
    const flop = runs.flatMap(({ flops }) => flops);
    flop.forEach((member, bit) => (endpointPlace[member] = bit));
    return { flop, masks: chainMasks(design, protocol, shifted, { places: endpointPlace, shifting: held }) };
  };
  const found = place(traced);
  const read = [...found.masks.map((mask) => mask.flop), ...seen];
  refuseStrayResets(design, protocol, { input, held, start: step.start, loaded, read });
  const codec = describeStep(design, protocol, step, traced, found.masks);
  const runs = described ? checkedChains(design, described, codec) : traced;
  const { flop, masks } = described ? place(runs) : found;

  const maskNumbers = new Map(masks.map((mask, number) => [mask.flop, number]));
  const [outputOf, maskOf] = [sharedInts(flop.length).fill(NONE), sharedInts(flop.length).fill(NONE)];
  const outputInverted = sharedBytes(bits.length);
  bits.forEach(({ cells, inverted }, bit) => {
    outputInverted[bit] = inverted;
    for (const { flop: member, mask = NONE } of cells) {
      outputOf[endpointPlace[member]] = bit;
      maskOf[endpointPlace[member]] = maskNumbers.get(mask) ?? NONE;
    }
  });
  const forms = flop.map((member) => states[member] ?? []);
  const [firstTerm, terms] = packed(forms.map((form) => form.filter((term) => term > 0).map((term) => term - 1)));
  const [firstCell, cells] = packed(bits.map((bit) => bit.cells.map((cell) => endpointPlace[cell.flop])));
  const channels = chains.length;
  const maps = { channels, shifts, firstTerm, terms, firstCell, cells, outputOf, outputInverted, masks, maskOf };
  const compression: Compression = { ...maps, entangled: isEntangled(design, protocol, maps) };

  const loadInverted = sharedBytes(flop.length);
  forms.forEach((form, bit) => (loadInverted[bit] = Number(form[0] === 0)));
  const binding: Binding = {
    flop: sharedInts(flop),
    input: sharedInts(input),
    output: sharedInts(output),
    loadInverted,
    unloadInverted: sharedBytes(flop.length),
    endpointPlace,
    controls: findControls(circuit, shift, [...flop, ...maskNumbers.keys()]),
    shiftInputs: held,
    flopCount: circuit.flopCount,
    compression,
  };
  const inner = runs.map(({ name, flops }): ScanChain => {
    const channel = Math.max(0, Math.floor(outputOf[endpointPlace[flops[0]]] / shifts));
    return { ...chains[channel], name, length: flops.length, cells: [] };
  });
  return { binding, compression, codec, protocol: { ...protocol, chains: inner } };
}
