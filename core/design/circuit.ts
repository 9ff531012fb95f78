import type { Netlist, Port } from '../formats/verilog/netlist.ts';
import type { FlopModel } from './cell-model.ts';

/** A literal is twice a node's number, plus one for its complement. Node 0 is the constant 0. */
export const FALSE = 0;
export const TRUE = 1;
export const NONE = -1;
/** In `Gates.launcher`. */
export const LATCH = -2;

/** The logic as two-input ANDs in topological order, after the constant, the inputs, the flip-flop states, and the other sources. */
export interface LogicGraph {
  nodeCount: number;
  firstAnd: number;
  /** Two literals for each node. */
  fanins: Int32Array;
  /** Node n is read by fanouts[firstFanout[n]] up to firstFanout[n + 1], in rising order. */
  firstFanout: Int32Array;
  fanouts: Int32Array;
  /** 1 for a node that only sharpens three-valued simulation: taking it as 0 changes no cell's function. */
  redundant: Uint8Array;
}

/**
 * What paths run through, in topological order: input ports, flip-flop outputs, outputs of logic cells, and then the
 * endpoints: each flip-flop's next-state function, each output port, and each control (see Clocking).
 */
export interface Gates {
  count: number;
  firstLogic: number;
  firstEndpoint: number;
  firstControl: number;
  /** For each gate ahead of `firstLogic`: the flip-flop whose state it shows, LATCH, or NONE. */
  launcher: Int32Array;
  /** The gates that only join the drivers of a three-state net. */
  joins: Int32Array;
  literal: Int32Array;
  /** Gate g reads the gates arcFrom[firstArc[g]] up to firstArc[g + 1]. */
  firstArc: Int32Array;
  arcFrom: Int32Array;
  /** Where a gate's truth table starts in `truth`; its first arc is the lowest bit of the row number. */
  firstRow: Int32Array;
  truth: Uint8Array;
}

/**
 * Fault sites, sorted by the root of their fanout-free region. A change of `signal` at a site changes `node`
 * when `side` is 1. Fault 2s is site s slow to rise, and 2s + 1 slow to fall.
 */
export interface Sites {
  count: number;
  signal: Int32Array;
  node: Int32Array;
  side: Int32Array;
  stem: Int32Array;
  /** For each gate, the site on its output, or NONE. */
  ofGate: Int32Array;
  /** For each arc, the site on its pin. The arcs from one pin to several outputs share it. */
  ofArc: Int32Array;
}

/** A latch holds a known value only while the clocks are active, and only if their leading edge closed it. */
export interface Latches {
  /** The literal of the first latch's state; the others follow. */
  firstState: number;
  data: Int32Array;
  enable: Int32Array;
  nextEnable: Int32Array;
  /** The state that it takes into the middle of the cycle. */
  held: Int32Array;
}

/**
 * A frame is the settled logic ahead of a clock edge. "Next" literals give the clock network just after that edge.
 * A control is an endpoint that no tester sees: a clock gate's enable, a clock multiplexer's select, a latch's data,
 * or a set or reset that other cells drive.
 */
export interface Clocking {
  /** The inputs that clock a flip-flop or a latch. */
  clocks: Int32Array;
  /** For each input: its resting level, and the source that is 1 ahead of its leading edge, or NONE if it never pulses. */
  idle: Uint8Array;
  /** The source after this one is 1 ahead of the trailing edge. */
  pulse: Int32Array;
  /** For each bidirectional input, the source that is 1 while the tester drives it; NONE for the others. */
  driven: Int32Array;
  /** Frames in a cycle: with 2, the second has the clocks active. */
  phases: number;
  /** Whether a flip-flop may capture on a trailing edge. */
  trailing: boolean;
  /** Whether a flip-flop or a latch may start a path in the middle of a cycle. */
  halfCycles: boolean;
  /** For each flip-flop: its clock now and next, as if it captured on the rise, and whether it does capture. */
  level: Int32Array;
  nextLevel: Int32Array;
  fires: Int32Array;
  /** 1 where the clock passes more than buffers and inverters. */
  gated: Uint8Array;
  /** 1 where it may capture on a trailing edge. */
  trails: Uint8Array;
  /** Where a fault is seen: the next state, which for a gated flip-flop gives way to the state unless it fires. */
  captured: Int32Array;
  clear: Int32Array;
  preset: Int32Array;
  latches: Latches;
  /** For each flip-flop, the gate on its clock pin. */
  leaf: Int32Array;
  /** For each arc, 1 if a clock's pulses can come by it. */
  carries: Uint8Array;
  /** For each gate of a gated clock tree, the literal that is 1 ahead of its edges; NONE for the others. */
  pulsing: Int32Array;
  /** Control c decides the state literals victims[firstVictim[c]] up to firstVictim[c + 1]. */
  firstVictim: Int32Array;
  victims: Int32Array;
  /** 1 for a control that a latch shuts out while the clock is active. */
  latched: Uint8Array;
}

/** All that simulation needs of a netlist: numbers alone, on shared memory. */
export interface Circuit {
  inputCount: number;
  outputCount: number;
  flopCount: number;
  logic: LogicGraph;
  gates: Gates;
  sites: Sites;
  clocking: Clocking;
  /** The source that is always unknown. */
  unknown: number;
  /** For each net with several drivers, the literal that is 1 while two of them disagree. */
  contention: Int32Array;
  /** Nothing but logic cells and flip-flops on the leading edges of ungated clocks, with resets from inputs alone. */
  plain: boolean;
  /** For each flip-flop, an input whose pulse can clock it, or NONE. */
  flopClock: Int32Array;
  /** For each flip-flop, the literal that is 1 while it is being set or reset. */
  flopForced: Int32Array;
}

/** A circuit with the names behind its numbers. Stays on the main thread. */
export interface Design {
  netlist: Netlist;
  circuit: Circuit;
  inputs: Port[];
  outputs: Port[];
  flopInstance: number[];
  flopModel: FlopModel[];
  /** For each gate of a multi-bit flip-flop that is an endpoint, and for each control, its pin. */
  endpointPin: Map<number, string>;
  /** Instances, by what sets them apart from plain logic. */
  special: Record<'clockGates' | 'latches' | 'blackBoxes' | 'threeStates', number[]>;
  /** For each flip-flop, the gate that drives its clock pin. */
  flopClockGate: number[];
  /** NONE for a port or a constant. */
  gateInstance: Int32Array;
  /** The output pin, or the port's name; empty for a next-state function. */
  gatePin: string[];
  gateNet: Int32Array;
  /** The cell input pins and output ports on each gate's net; 0 for a gate that is no element. */
  gateWeight: Int32Array;
  /** The same for the gates of gated clock trees, which are elements only on request. */
  gatedClockWeight: Map<number, number>;
  arcPin: string[];
  siteInstance: Int32Array;
  sitePin: string[];
}

export const inputLiteral = (input: number) => 2 * (1 + input);
export const stateLiteral = ({ inputCount }: Pick<Circuit, 'inputCount'>, flop: number) => 2 * (1 + inputCount + flop);
export const endpointCount = ({ flopCount, outputCount }: Circuit) => flopCount + outputCount;
export const endpointLiteral = ({ gates }: Circuit, endpoint: number) => gates.literal[gates.firstEndpoint + endpoint];
/** Where a fault is seen at an endpoint. */
export const observedLiteral = (circuit: Circuit, endpoint: number) =>
  endpoint < circuit.flopCount ? circuit.clocking.captured[endpoint] : endpointLiteral(circuit, endpoint);

/** The literal that some buffers and inverters pass on. */
export function unbuffered({ firstAnd, fanins }: LogicGraph, literal: number): number {
  while (literal >> 1 >= firstAnd && fanins[literal | 1] === TRUE) literal = fanins[literal & ~1] ^ (literal & 1);
  return literal;
}

export function gateName({ netlist, gateInstance, gatePin, endpointPin }: Design, gate: number): string {
  if (gateInstance[gate] === NONE) return gatePin[gate];
  const name = netlist.instanceNames[gateInstance[gate]];
  return endpointPin.has(gate) ? `${name}/${endpointPin.get(gate)}` : name;
}

export const endpointName = (design: Design, endpoint: number) =>
  gateName(design, design.circuit.gates.firstEndpoint + endpoint);

export function siteName({ netlist, siteInstance, sitePin }: Design, site: number): string {
  return siteInstance[site] === NONE ? sitePin[site] : `${netlist.instanceNames[siteInstance[site]]}/${sitePin[site]}`;
}

export { instanceLocation } from '../formats/verilog/netlist.ts';
