import { type Circuit, type Design, endpointLiteral, endpointName, NONE } from '../design/circuit.ts';
import { counted, fail, listSome } from '../diagnostics/diagnostic.ts';
import { canonicalName } from '../formats/text/names.ts';
import type { Port } from '../formats/verilog/netlist.ts';
import { sharedBytes, sharedInts } from '../platform/shared.ts';
import { PatternCode } from './codes.ts';
import { type Protocol, type ScanChain, scanCellCount, type Signal, UNKNOWN } from './pattern.ts';
import { DRIVEN, HeldLogic, traceChain } from './scan-trace.ts';

const SAME_DESIGN = 'Give the patterns that were made for this netlist.';

/** A flip-flop that copies a cell of the mask register in capture, and may then block chains for the whole unload. */
export interface ChainMask {
  flop: number;
  /** The literals of its state that is 1 while it blocks, and of the state that it copies. */
  blocking: number;
  source: number;
  /** That cell, and the value in a stimulus that makes it block. */
  cell: number;
  blocks: number;
  /** The bits of the unload that blocking inverts. */
  inverts: number[];
}

/**
 * A decompressor and a compactor as linear maps over GF(2). Channel bits are numbered as the scan bits of the file's
 * patterns, and cells as those of the expanded ones.
 */
export interface Compression {
  channels: number;
  shifts: number;
  /** Cell c is loaded with the XOR of the channel bits terms[firstTerm[c]] up to firstTerm[c + 1]. */
  firstTerm: Int32Array;
  terms: Int32Array;
  /** Bit b of the unload is the XOR of cells[firstCell[b]] up to firstCell[b + 1], and of outputInverted[b]. */
  firstCell: Int32Array;
  cells: Int32Array;
  outputInverted: Uint8Array;
  /** For each cell, its bit of the unload, or NONE. */
  outputOf: Int32Array;
  masks: ChainMask[];
  /** For each cell, the mask that can keep it out of its bit, or NONE. */
  maskOf: Int32Array;
  /** Whether some cells imply others that are not simply loaded alike. Under broadcast scan none do. */
  entangled: boolean;
}

/** Where each bit of a pattern is in the circuit. Numbers alone, on shared memory. */
export interface Binding {
  /** For each scan bit: its flip-flop, and whether the chain inverts on the way in and on the way out. */
  flop: Int32Array;
  loadInverted: Uint8Array;
  unloadInverted: Uint8Array;
  /** For each of the protocol's inputs and outputs, the circuit's. */
  input: Int32Array;
  output: Int32Array;
  /** For each endpoint, its scan bit, or its place among the protocol's outputs; NONE if the tester cannot see it. */
  endpointPlace: Int32Array;
  /** For each of the circuit's inputs, 1 if it is a clock, a scan enable or a reset. */
  controls: Uint8Array;
  /** For each of the circuit's inputs, its value while shifting, as HeldLogic takes it. */
  shiftInputs: Uint8Array;
  /** Scan cells or not. */
  flopCount: number;
  compression?: Compression;
}

/** The response bit that holds what an endpoint gives in the last cycle, or NONE. */
export function responseBit(
  { flop, output, endpointPlace, flopCount }: Binding,
  endpoint: number,
  cycles: number,
): number {
  const place = endpointPlace[endpoint];
  return endpoint < flopCount || place === NONE ? place : flop.length + (cycles - 1) * output.length + place;
}

export function endpointOfBit({ flop, output, flopCount }: Binding, bit: number): number {
  return bit < flop.length ? flop[bit] : flopCount + output[(bit - flop.length) % output.length];
}

export function scanPosition(chains: ScanChain[], bit: number): { chain: string; position: number } {
  let position = bit;
  let chain = 0;
  while (position >= chains[chain].length) position -= chains[chain++].length;
  return { chain: chains[chain].name, position };
}

function findPorts(signals: Signal[], ports: Port[], kind: string, design: Design, file: string): number[] {
  const index = new Map(ports.map(({ name }, port) => [name, port]));
  const foreign = signals.filter(({ name }) => !index.has(name));
  if (foreign.length > 0) {
    const names = listSome(foreign.map(({ name }) => name));
    const message = `these patterns are for another design: module ${design.netlist.module} has no ${kind} ${names}`;
    fail(PatternCode.foreignSignals, message, SAME_DESIGN, { file, line: foreign[0].line });
  }
  return signals.map(({ name }) => index.get(name) ?? NONE);
}

/** Files add the design's name before a cell and a pin after it, and spell hierarchy and escapes in their own ways. */
function namesCell(written: string, instance: string): boolean {
  const plain = (name: string) => `/${canonicalName(name)}/`;
  return plain(written).includes(plain(instance));
}

/** The protocol's ports, and the logic while it shifts. No flip-flop has a place yet. */
export function bindPorts(design: Design, protocol: Protocol) {
  const { circuit } = design;
  const { file } = protocol;
  const input = findPorts(protocol.inputs, design.inputs, 'input', design, file);
  const output = findPorts(protocol.outputs, design.outputs, 'output', design, file);
  const held = sharedBytes(circuit.inputCount).fill(UNKNOWN);
  input.forEach((port, signal) => (held[port] = protocol.shiftInputs[signal]));
  for (const { scanIn } of protocol.chains) held[input[scanIn]] = DRIVEN;
  const endpointPlace = sharedInts(circuit.flopCount + circuit.outputCount).fill(NONE);
  output.forEach((port, signal) => (endpointPlace[circuit.flopCount + port] = signal));
  return { input, output, held, shift: new HeldLogic(circuit, held), endpointPlace };
}

/** 1 for each input that is a clock, or on which it rests that some flip-flops shift. */
export function findControls(circuit: Circuit, shift: HeldLogic, flops: number[]): Uint8Array {
  const controls = sharedBytes(circuit.inputCount);
  const { clocks, nextLevel } = circuit.clocking;
  shift.markControls(
    flops.flatMap((member) => [endpointLiteral(circuit, member), circuit.flopForced[member], nextLevel[member]]),
    controls,
  );
  for (const clock of clocks) controls[clock] = 1;
  return controls;
}

/** Traces the protocol's chains through the netlist, and checks that they are what the file says. */
export function bindProtocol(design: Design, protocol: Protocol): Binding {
  const { circuit, netlist } = design;
  const { file } = protocol;
  const { input, output, held, shift, endpointPlace } = bindPorts(design, protocol);
  const bits = scanCellCount(protocol);
  const flop: number[] = [];
  const [loadInverted, unloadInverted] = [sharedBytes(bits), sharedBytes(bits)];
  for (const { name, scanIn, scanOut, length, cells, line } of protocol.chains) {
    const differs = (how: string) =>
      fail(PatternCode.chainDiffers, `chain ${name} ${how}`, SAME_DESIGN, { file, line });
    const traced = traceChain(circuit, shift, output[scanOut]);
    if (traced.scanIn === NONE) {
      const end = endpointName(design, traced.flops[0] ?? circuit.flopCount + output[scanOut]);
      const message = `chain ${name} cannot be traced: while shifting, ${end} does not simply take one cell or input`;
      const remedy = `${SAME_DESIGN} Their shift must set scan enable, and a falling-edge cell needs a lock-up latch after a rising-edge one; compression logic that is not linear, such as chain masks that come from pins, latches or a decoder, is not modelled.`;
      fail(PatternCode.brokenChain, message, remedy, { file, line });
    }
    if (traced.scanIn !== input[scanIn]) differs(`starts at ${design.inputs[traced.scanIn].name} in the netlist`);
    if (traced.flops.length !== length) {
      differs(`has ${counted(length, 'cell')} here, but ${traced.flops.length} in the netlist`);
    }
    const whole = traced.inversions.reduce((parity, step) => parity ^ step, 0);
    let inverted = 0;
    traced.flops.forEach((member, position) => {
      const actual = endpointName(design, member);
      if (cells.length > 0 && !namesCell(cells[position], netlist.instanceNames[design.flopInstance[member]])) {
        differs(`has ${cells[position]} at position ${position} here, but ${actual} in the netlist`);
      }
      if (endpointPlace[member] !== NONE) differs(`shares ${actual} with another chain`);
      if (!shift.isClocked(member)) differs(`does not shift: the clock of ${actual} is not pulsed, or not always`);
      if (!shift.isReleased(member)) {
        const message = `the set or reset of ${actual} is not held off while shifting`;
        fail(PatternCode.forcedFlop, message, 'Hold it inactive in the load procedure.', { file, line });
      }
      inverted ^= traced.inversions[position];
      loadInverted[flop.length] = inverted;
      unloadInverted[flop.length] = inverted ^ whole;
      endpointPlace[member] = flop.push(member) - 1;
    });
  }

  const controls = findControls(circuit, shift, flop);
  const places = { flop: sharedInts(flop), input: sharedInts(input), output: sharedInts(output) };
  return {
    ...places,
    loadInverted,
    unloadInverted,
    endpointPlace,
    controls,
    shiftInputs: held,
    flopCount: circuit.flopCount,
  };
}
