// Cuts a design's scan chains into short ones between a decompressor and an XOR compactor.
import { CompressionCode } from '../../compression/codes.ts';
import { DECOMPRESSORS, type parseStructure, type Taps } from '../../compression/structures.ts';
import { type Design, NONE } from '../../design/circuit.ts';
import type { Placement } from '../../design/placement.ts';
import { counted, fail } from '../../diagnostics/diagnostic.ts';
import type { Expression, Library, LibraryCell } from '../../formats/liberty/library.ts';
import { inputPin, madeCell, named, not } from '../../formats/liberty/make.ts';
import { freeName, NetlistBuilder, pinsOf } from '../../formats/verilog/builder.ts';
import { UNCONNECTED, ZERO_NET } from '../../formats/verilog/netlist.ts';
import { ONE, UNKNOWN, ZERO } from '../../patterns/pattern.ts';
import { HeldLogic, traceChain } from '../../patterns/scan-trace.ts';
import { scanEnablePins } from './cells.ts';
import { centre, divide, type Point } from './geometry.ts';
import { designTexts, type InsertedScan } from './insert.ts';
import { serialPin, type TestPlan } from './plan.ts';

export type Structure = NonNullable<ReturnType<typeof parseStructure>> & { chainMasks?: boolean };

/** The ports of the inserted logic, by name. */
export interface CompressionPorts {
  /** At 1, the chains are the plain ones that the design had. */
  bypass: string;
  /** Clears the ring and the mask register, if there is either. */
  clear?: string;
  hasChainMasks: boolean;
  channels: { scanIn: string; scanOut: string }[];
  shifts: number;
  /** The inputs that are held in capture. */
  held: Map<string, 0 | 1>;
  /** The inputs' values in a shift, and the scan-outs, with the bypass on. */
  plain: { shiftInputs: Map<string, number>; scanOuts: string[] };
}

interface Instance extends Point {
  name: string;
  cell: LibraryCell;
  pins: Map<string, number>;
}

const choice = (select: string, high: Expression, low: Expression): Expression => ({
  op: 'or',
  left: { op: 'and', left: named(select), right: high },
  right: { op: 'and', left: not(named(select)), right: low },
});

/** The cells that the compression logic is made of. Its flip-flops keep their states in capture. */
function ownCells(nameOf: (wanted: string) => string) {
  const flop = (name: string, pins: string[], clear?: Expression): LibraryCell => ({
    ...madeCell(nameOf(name), [], 'Q', named('IQ')),
    pins: [...['SI', 'SE', 'CK', ...pins].map(inputPin), { name: 'Q', direction: 'output', function: named('IQ') }],
    flipFlop: {
      state: 'IQ',
      inverseState: 'IQN',
      clockedOn: named('CK'),
      nextState: choice('SE', named('SI'), named('D')),
      clear,
    },
  });
  return {
    xor: madeCell(nameOf('TEST_XOR'), ['A', 'B'], 'Y', { op: 'xor', left: named('A'), right: named('B') }),
    mux: madeCell(nameOf('TEST_MUX'), ['A', 'B', 'S'], 'Y', choice('S', named('B'), named('A'))),
    buffer: madeCell(nameOf('TEST_OUT'), ['A'], 'Y', named('A')),
    // Open in capture, so that a mask's old value reaches nothing.
    gate: madeCell(nameOf('TEST_MASK'), ['A', 'M', 'SE'], 'Y', {
      op: 'and',
      left: named('A'),
      right: not({ op: 'and', left: named('M'), right: named('SE') }),
    }),
    pad: flop('TEST_PAD_FF', ['D']),
    ring: flop('TEST_RING_FF', ['D', 'R'], named('R')),
  };
}

class Compressor {
  readonly builder: NetlistBuilder;
  readonly instances: Instance[];
  readonly cells: ReturnType<typeof ownCells>;

  constructor({ netlist }: Design, libraries: Library[], { x, y }: Placement) {
    const { file, module, ports, netNames, instanceNames, instanceCells } = netlist;
    const library = new Map(libraries.toReversed().flatMap(({ cells }) => cells.map((cell) => [cell.name, cell])));
    this.builder = new NetlistBuilder(file, module, [...ports.map(({ name }) => name), ...netNames, ...instanceNames]);
    Object.assign(this.builder.netlist, { ports: [...ports], netNames: [...netNames] });
    this.cells = ownCells((wanted) => freeName(wanted, (each) => library.has(each) || each === module));
    this.instances = instanceNames.map((name, at) => {
      const cell = library.get(instanceCells[at]) ?? refuse(`no library has cell ${instanceCells[at]}`, file);
      const pins = pinsOf(netlist, at);
      for (const pin of cell.supplyPins) pins.delete(pin);
      return { name, cell, pins, x: x[at], y: y[at] };
    });
  }

  net(name: string): number {
    return this.builder.addNet(this.builder.fresh(`${name}_net`));
  }

  add(name: string, cell: LibraryCell, pins: Record<string, number>, { x, y }: Point): void {
    this.instances.push({ name: this.builder.fresh(name), cell, pins: new Map(Object.entries(pins)), x, y });
  }

  gate(name: string, cell: LibraryCell, inputs: Record<string, number>, near: Point): number {
    const Y = this.net(name);
    this.add(name, cell, { ...inputs, Y }, near);
    return Y;
  }

  /** A balanced tree, each gate among the cells that it serves. */
  xor(name: string, leaves: (Point & { net: number })[]): number {
    if (leaves.length <= 1) return leaves[0]?.net ?? ZERO_NET;
    const [A, B] = divide(leaves, 2).map((half, side) => this.xor(`${name}${'ab'[side]}`, half));
    return this.gate(name, this.cells.xor, { A, B }, centre(leaves));
  }
}

const refuse = (why: string, file: string, remedy = 'Leave out --compression.'): never =>
  fail(CompressionCode.cannotInsert, `compression cannot be inserted: ${why}`, remedy, { file });

/**
 * Each of the plan's chains becomes a channel. Flip-flops at the heads of the shorter pieces make all equally long.
 * With chain masks, a channel enters through a register that keeps the load's last bits, one for each chain. In capture
 * each is copied to a flip-flop that holds it through the unload.
 */
export function insertCompression(
  { design, libraries, placement }: { design: Design; libraries: Library[]; placement: Placement },
  plan: TestPlan,
  { kind, ratio, chainMasks = false }: Structure,
): InsertedScan & { ports: CompressionPorts } {
  const { circuit, netlist, inputs, outputs } = design;
  const { file } = netlist;
  if (!circuit.plain) refuse('the design has gated clocks, falling-edge cells, latches or unknown values', file);
  const shift = new HeldLogic(circuit, plan.shiftInputs);
  const chains = plan.chains.map(({ scanOut }) => traceChain(circuit, shift, scanOut).flops);
  const shortest = Math.min(...chains.map(({ length }) => length));
  if (shortest < ratio)
    refuse(
      `a chain of ${counted(shortest, 'cell')} cannot make ${ratio}`,
      file,
      'Ask for a lower ratio or fewer --chains.',
    );
  if (kind === 'xor' && chains.length < 2)
    refuse('an XOR network needs two channels or more', file, 'Give --chains, or use broadcast or ring.');
  const enable = plan.shiftInputs.findIndex((value, input) => value === ONE && plan.heldInputs[input] === UNKNOWN);
  if (enable === NONE) refuse('the design has no scan enable that is 1 while shifting and free in capture', file);

  const made = new Compressor(design, libraries, placement);
  const { builder, cells } = made;
  const port = (name: string, direction: 'input' | 'output') => {
    const net = builder.addPort(name, direction);
    return { net, name: builder.netlist.netNames[net] };
  };
  const pieces = chains.flatMap((chain) => divide(chain, ratio));
  const length = Math.max(...pieces.map((piece) => piece.length));
  const heads = pieces.map(([flop]) => {
    const instance = made.instances[design.flopInstance[flop]];
    const pin = serialPin(design, shift, flop);
    const net = instance.pins.get(pin) ?? UNCONNECTED;
    const hasMultiplexer = scanEnablePins(design.flopModel[flop].nextState).length > 0;
    if (net === UNCONNECTED || !hasMultiplexer || design.endpointPin.has(circuit.gates.firstEndpoint + flop))
      refuse(`${instance.name} is no scan cell with a serial input of its own`, file);
    return { instance, pin, net, clock: instance.pins.get(design.flopModel[flop].clockPin) ?? UNCONNECTED };
  });
  const decompressor = DECOMPRESSORS[kind](chains.length, ratio);
  const bypass = port('test_bypass', 'input');
  const clear = decompressor.ring.length > 0 || chainMasks ? port('test_clear', 'input') : undefined;
  const isPadded = pieces.some((piece) => piece.length < length);
  // With the bypass on, the added flip-flops make one more chain.
  const extraIn = clear || isPadded ? port('test_extra_si', 'input') : undefined;
  let extra = extraIn?.net ?? UNCONNECTED;
  const addFlop = (
    name: string,
    from: number,
    near: (typeof heads)[number],
    { Q = made.net(name), D = Q, R }: { Q?: number; D?: number; R?: number } = {},
  ) => {
    const SI = made.gate(`${name}_mux`, cells.mux, { A: from, B: extra, S: bypass.net }, near.instance);
    const pins = { D, SI, SE: inputs[enable].net, CK: near.clock, Q, ...(R !== undefined && { R }) };
    made.add(name, R === undefined ? cells.pad : cells.ring, pins, near.instance);
    return (extra = Q);
  };
  const masks: number[] = [];
  const sources = plan.chains.map(({ scanIn }, channel) => {
    let { net } = inputs[scanIn];
    for (let chain = channel * ratio; chainMasks && chain < (channel + 1) * ratio; chain++) {
      // One clock for all, so that a pattern need pulse no other to set its masks.
      const near = { ...heads[chain], clock: heads[0].clock };
      net = addFlop(`test_mask_bit${chain}`, net, near, { R: clear?.net });
      const Q = made.net(`test_mask${chain}`);
      masks.push(addFlop(`test_mask${chain}`, Q, near, { Q, D: net }));
    }
    return net;
  });
  const ringNets = decompressor.ring.map((_, flop) => made.net(`test_ring${flop}`));
  const tapped = (name: string, { channels, ring }: Taps, { x, y }: Point) => {
    const nets = [...channels.map((each) => sources[each]), ...ring.map((each) => ringNets[each])];
    return made.xor(
      name,
      nets.map((net) => ({ net, x, y })),
    );
  };
  decompressor.ring.forEach((taps, flop) => {
    const near = heads[flop % heads.length];
    addFlop(`test_ring${flop}`, tapped(`test_feedback${flop}`, taps, near.instance), near, {
      Q: ringNets[flop],
      R: clear?.net,
    });
  });
  heads.forEach((head, chain) => {
    let net = tapped(`test_spread${chain}`, decompressor.chains[chain], head.instance);
    for (let at = pieces[chain].length; at < length; at++) net = addFlop(`test_pad${chain}_${at}`, net, head);
    const muxPins = { A: net, B: head.net, S: bypass.net };
    head.instance.pins.set(head.pin, made.gate(`test_head${chain}`, cells.mux, muxPins, head.instance));
  });
  const show = (name: string, A: number, near: Point) => {
    const output = port(name, 'output');
    made.add(`${name}_buffer`, cells.buffer, { A, Y: output.net }, near);
    return output.name;
  };
  const channels = plan.chains.map(({ scanIn, scanOut }, channel) => {
    const tails = pieces.slice(channel * ratio, (channel + 1) * ratio).map((piece, at) => {
      const { x, y } = made.instances[design.flopInstance[piece[piece.length - 1]]];
      const chain = channel * ratio + at;
      const A = at + 1 < ratio ? heads[chain + 1].net : outputs[scanOut].net;
      const pins = { A, M: masks[chain], SE: inputs[enable].net };
      return { x, y, net: chainMasks ? made.gate(`test_gate${chain}`, cells.gate, pins, { x, y }) : A };
    });
    const sum = made.xor(`test_compact${channel}`, tails);
    return { scanIn: plan.inputs[scanIn], scanOut: show(`test_co${channel}`, sum, centre(tails)) };
  });

  const scanOuts = plan.chains.map(({ scanOut }) => plan.outputs[scanOut]);
  if (extraIn) scanOuts.push(show('test_extra_so', extra, made.instances[made.instances.length - 1]));
  const shiftInputs = new Map(plan.inputs.map((name, input) => [name, plan.shiftInputs[input]])).set(bypass.name, ONE);
  const held = new Map<string, 0 | 1>([[bypass.name, ZERO]]);
  plan.heldInputs.forEach((value, input) => value < UNKNOWN && held.set(plan.inputs[input], value ? ONE : ZERO));
  if (clear) for (const values of [shiftInputs, held]) values.set(clear.name, ZERO);
  for (const { name, cell, pins } of made.instances) builder.addInstance(name, cell.name, pins);
  const used = [...new Set(made.instances.map(({ cell }) => cell))];
  const origin = 'The placement of the scan design, with cells added by Launchsafe';
  return {
    ...designTexts({ netlist: builder.netlist, cells: used, positions: made.instances }, placement, origin),
    ports: {
      bypass: bypass.name,
      clear: clear?.name,
      hasChainMasks: chainMasks,
      channels,
      shifts: length + decompressor.warmUp + (chainMasks ? ratio : 0),
      held,
      plain: { shiftInputs, scanOuts },
    },
  };
}
