import { bindChannels, isCompressed } from '../../compression/bind.ts';
import { isInternal } from '../../design/cell-model.ts';
import { type Design, endpointLiteral, endpointName } from '../../design/circuit.ts';
import { DesignCode } from '../../design/codes.ts';
import { fail, type Notify } from '../../diagnostics/diagnostic.ts';
import { fileSource } from '../../formats/text/source.ts';
import { bindProtocol } from '../../patterns/binding.ts';
import { type Protocol, PULSE, UNKNOWN, ZERO } from '../../patterns/pattern.ts';
import { HeldLogic, traceChain } from '../../patterns/scan-trace.ts';
import { type Procedures, readProcedures } from '../../patterns/stil/protocol.ts';
import type { NewScanTest } from '../../patterns/stil/write.ts';
import { ScanCode } from './codes.ts';
import { ScanTracer, type ShiftMode } from './trace.ts';

/** Its inputs and outputs are the design's, in the design's order. */
export type TestPlan = Omit<NewScanTest, 'patterns'> & { hasChainMasks?: boolean };

/** What stands in place of the chains of a design that has compression. */
interface Channels extends Pick<TestPlan, 'chains' | 'hasChainMasks'> {
  /** The flip-flops that shift or mask. */
  cells: number[];
  opening: Uint8Array;
}

export interface PlanOptions {
  /** A STIL or SPF file. Without it the protocol is traced from the netlist. */
  protocol?: string;
  /** Inputs to hold in capture, by port name. */
  held: Map<string, 0 | 1>;
  /** In place of either, where it is known: the inputs' values in a shift, and the scan-outs, by name. */
  mode?: { shiftInputs: Map<string, number>; scanOuts: string[] };
}

function namedMode(
  { inputs, outputs }: Design,
  { shiftInputs, scanOuts }: NonNullable<PlanOptions['mode']>,
): ShiftMode {
  return {
    shiftInputs: Uint8Array.from(inputs, ({ name }) => shiftInputs.get(name) ?? UNKNOWN),
    chains: scanOuts.map((port, chain) => ({
      name: `chain${chain}`,
      scanOut: outputs.findIndex(({ name }) => name === port),
    })),
  };
}

/** Takes from the netlist the chain lengths that the file leaves out. */
function withLengths({ circuit, inputs, outputs }: Design, protocol: Protocol): Protocol {
  const values = new Map(protocol.inputs.map(({ name }, signal) => [name, protocol.shiftInputs[signal]]));
  const shift = new HeldLogic(
    circuit,
    inputs.map(({ name }) => values.get(name) ?? UNKNOWN),
  );
  const chains = protocol.chains.map((chain) => {
    const scanOut = outputs.findIndex(({ name }) => name === protocol.outputs[chain.scanOut].name);
    if (chain.length > 0 || scanOut < 0) return chain;
    return { ...chain, length: traceChain(circuit, shift, scanOut).flops.length };
  });
  return { ...protocol, chains };
}

/** The chains of a plan for some channels. */
export const channelChains = (ports: { name: string; scanIn: number; scanOut: number }[], shifts: number) =>
  ports.map((channel) => ({ ...channel, cells: new Array<string>(shifts).fill(''), anonymous: true }));

function followChannels(design: Design, protocol: Procedures) {
  const shifts = protocol.chains[0].length;
  const { binding, compression } = bindChannels(design, {
    ...protocol,
    framing: { shifts, opening: protocol.opening },
  });
  const { input, output, flop } = binding;
  const opening = new Uint8Array(design.circuit.inputCount).fill(UNKNOWN);
  input.forEach((port, signal) => (opening[port] = protocol.opening[signal]));
  const ports = protocol.chains.map(({ name, scanIn, scanOut }) => ({
    name,
    scanIn: input[scanIn],
    scanOut: output[scanOut],
  }));
  const channels: Channels = {
    chains: channelChains(ports, shifts),
    hasChainMasks: compression.masks.length > 0,
    cells: [...flop, ...compression.masks.map((mask) => mask.flop)],
    opening,
  };
  return { input, output, channels };
}

function followProtocol(
  design: Design,
  file: string,
  held: Uint8Array,
  notify: Notify,
): ShiftMode & { channels?: Channels } {
  const { circuit } = design;
  const protocol = readProcedures(fileSource(file));
  const { input, output, channels } = isCompressed(design, protocol)
    ? followChannels(design, protocol)
    : { ...bindProtocol(design, withLengths(design, protocol)), channels: undefined };
  const shiftInputs = new Uint8Array(circuit.inputCount).fill(UNKNOWN);
  input.forEach((port, signal) => {
    const value = protocol.shiftInputs[signal];
    shiftInputs[port] = value === PULSE && !circuit.clocking.clocks.includes(port) ? ZERO : value;
    held[port] = protocol.heldInputs[signal];
  });
  const message =
    'the chains, shift values and held inputs come from this file, but its timing and set-up cycles do not';
  const remedy = "Set the waveform table of the new patterns to your tester's timing.";
  notify({ code: ScanCode.protocolTiming, severity: 'note', message, remedy, file });
  return {
    shiftInputs,
    channels,
    chains: protocol.chains.map(({ name, scanOut }) => ({ name, scanOut: output[scanOut] })),
  };
}

function addConstraints({ inputs, netlist, circuit }: Design, options: PlanOptions, held: Uint8Array): void {
  const ports = new Map(inputs.map(({ name }, port) => [name, port]));
  for (const [name, value] of options.held) {
    const port = ports.get(name);
    if (port === undefined) {
      const message = `${name} cannot be held: module ${netlist.module} has no such input`;
      fail(ScanCode.badHold, message, 'Name one bit of an input port, such as mode[0].', { file: netlist.file });
    }
    if (held[port] === 1 - value) {
      const message = `${name} cannot be held at ${value}: the protocol holds it at ${held[port]}`;
      fail(ScanCode.badHold, message, 'Drop one of the two constraints.', { file: options.protocol });
    }
    held[port] = value;
  }
  for (const clock of circuit.clocking.clocks) {
    if (held[clock] === UNKNOWN) continue;
    const { name, line } = inputs[clock];
    const at = options.held.has(name) ? { file: netlist.file, line } : { file: options.protocol };
    fail(ScanCode.badHold, `${name} cannot be held: it clocks flip-flops`, 'Drop this constraint.', at);
  }
}

/** The pin by which a scan cell shifts in. */
export function serialPin(design: Design, shift: HeldLogic, flop: number): string {
  const { gates } = design.circuit;
  const gate = gates.firstEndpoint + flop;
  const source = shift.reduce(endpointLiteral(design.circuit, flop)) >> 1;
  const pins = design.arcPin
    .slice(gates.firstArc[gate], gates.firstArc[gate + 1])
    .filter((_, arc) => shift.reduce(gates.literal[gates.arcFrom[gates.firstArc[gate] + arc]]) >> 1 === source);
  return pins.find((each) => /s/i.test(each)) ?? pins[0] ?? '';
}

/** As test tools spell a scan cell: the design, the instance, and that pin. */
function cellName(design: Design, shift: HeldLogic, flop: number): string {
  const gate = design.circuit.gates.firstEndpoint + flop;
  const pin = serialPin(design, shift, flop);
  return [
    design.netlist.module,
    endpointName(design, flop),
    ...(isInternal(pin) || design.endpointPin.has(gate) ? [] : [pin]),
  ].join('.');
}

/** Finds how to load, clock and unload a scan design. */
export function planTest(design: Design, options: PlanOptions, notify: Notify): TestPlan {
  const { circuit } = design;
  for (const { name, line } of design.inputs.filter(({ direction }) => direction === 'inout')) {
    const message = `port ${name} is bidirectional, and Launchsafe cannot make new patterns for such ports`;
    const remedy = 'Generate for the core, inside its pads. Existing patterns can be checked and signed off.';
    fail(DesignCode.bidirectionalPort, message, remedy, { file: design.netlist.file, line });
  }
  const tracer = new ScanTracer(design);
  const held = new Uint8Array(circuit.inputCount).fill(UNKNOWN);
  const mode: ShiftMode & { channels?: Channels } = options.mode
    ? namedMode(design, options.mode)
    : options.protocol === undefined
      ? tracer.shift()
      : followProtocol(design, options.protocol, held, notify);
  addConstraints(design, options, held);
  const shift = new HeldLogic(circuit, mode.shiftInputs);
  const { channels } = mode;
  const cells = channels?.cells ?? mode.chains.flatMap(({ scanOut }) => traceChain(circuit, shift, scanOut).flops);
  cells.sort((a, b) => a - b);
  const heldInputs = tracer.holdResets(tracer.holdClockModes(held, mode.shiftInputs, cells), mode.shiftInputs, cells);
  const chains =
    channels?.chains ??
    mode.chains.map(({ name, scanOut }) => {
      const { scanIn, flops, inversions } = traceChain(circuit, shift, scanOut);
      return { name, scanIn, scanOut, cells: flops.map((flop) => cellName(design, shift, flop)), inversions };
    });
  const shiftInputs = mode.shiftInputs.map((value, input) => (value === UNKNOWN ? heldInputs[input] : value));
  for (const { scanIn } of chains) shiftInputs[scanIn] = UNKNOWN;
  return {
    design: design.netlist.module,
    inputs: design.inputs.map(({ name }) => name),
    outputs: design.outputs.map(({ name }) => name),
    chains,
    shiftInputs,
    ...(channels && {
      hasChainMasks: channels.hasChainMasks,
      opening: shiftInputs.map((value, input) =>
        value < UNKNOWN && channels.opening[input] < UNKNOWN ? channels.opening[input] : value,
      ),
    }),
    heldInputs,
    clocks: [...circuit.clocking.clocks].sort((a, b) => a - b),
  };
}
