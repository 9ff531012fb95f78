import { sharedInts } from '../platform/shared.ts';
import type { Circuit, Gates } from './circuit.ts';

/** An edge is named by the value that it ends at. */
export const FALL = 0;
export const RISE = 1;
/** The arrival time where no path arrives. */
export const NO_PATH = -(2 ** 30);

export interface Delays {
  /** At 2 × gate + edge: clock to output, for a flip-flop's output. */
  launch: Int32Array;
  /** At 2 × arc + input edge: the wire up to the pin. */
  wire: Int32Array;
  /** At 4 × arc + 2 × input edge + output edge. */
  cell: Int32Array;
}

export interface Timing extends Delays {
  /** For each gate, the longest structural path through it; NO_PATH if there is none. */
  through: Float64Array;
  /** Of those that the SDC does not except. */
  longestPath: number;
  /** Present if the SDC excepts paths. */
  graph?: PathGraph;
}

/** The gates, copied so that excepted and timed paths start at different nodes. Each endpoint has one node. */
export interface PathGraph {
  gates: Gates;
  nodeGate: Int32Array;
  /** Both have NO_PATH as the launch delay at the other's starts. */
  timed: Timing;
  excepted: Timing;
}

export function emptyDelays({ gates }: Circuit, value: number): Delays {
  const arcs = gates.arcFrom.length;
  const filled = (length: number) => sharedInts(length).fill(value);
  return { launch: filled(2 * gates.count), wire: filled(2 * arcs), cell: filled(4 * arcs) };
}

/** 1 for each logic cell, and nothing else. */
export function unitDelays(circuit: Circuit): Delays {
  const delays = emptyDelays(circuit, 0);
  delays.cell.fill(1, 0, 4 * circuit.gates.firstArc[circuit.gates.firstEndpoint]);
  const { joins, firstArc } = circuit.gates;
  for (const join of joins) delays.cell.fill(0, 4 * firstArc[join], 4 * firstArc[join + 1]);
  return delays;
}

/** Each arc's wire and cell delay, at their slower edges. */
function slowestDelays({ wire, cell }: Delays): Float64Array {
  const slowest = new Float64Array(wire.length / 2);
  for (let arc = 0; arc < slowest.length; arc++) {
    slowest[arc] =
      Math.max(wire[2 * arc], wire[2 * arc + 1]) +
      Math.max(cell[4 * arc], cell[4 * arc + 1], cell[4 * arc + 2], cell[4 * arc + 3]);
  }
  return slowest;
}

function longestUpTo({ count, firstLogic, firstArc, arcFrom }: Gates, launch: Int32Array, slowest: Float64Array) {
  const upTo = new Float64Array(new SharedArrayBuffer(8 * count)).fill(-Infinity);
  for (let gate = 0; gate < firstLogic; gate++) upTo[gate] = Math.max(launch[2 * gate], launch[2 * gate + 1]);
  for (let gate = 0; gate < count; gate++) {
    for (let arc = firstArc[gate]; arc < firstArc[gate + 1]; arc++) {
      upTo[gate] = Math.max(upTo[gate], upTo[arcFrom[arc]] + slowest[arc]);
    }
  }
  return upTo;
}

/** Adds to each gate's length the longest way on to an endpoint. */
function extendOnward(
  { count, firstEndpoint, firstArc, arcFrom }: Gates,
  lengths: Float64Array,
  slowest: Float64Array,
) {
  const onward = new Float64Array(count).fill(-Infinity).fill(0, firstEndpoint);
  for (let gate = count - 1; gate >= 0; gate--) {
    lengths[gate] = Math.max(NO_PATH, lengths[gate] + onward[gate]);
    for (let arc = firstArc[gate]; arc < firstArc[gate + 1]; arc++) {
      onward[arcFrom[arc]] = Math.max(onward[arcFrom[arc]], onward[gate] + slowest[arc]);
    }
  }
}

/** Finds the longest structural paths, with each delay at its slower edge. */
export function analyseTiming({ gates }: Pick<Circuit, 'gates'>, delays: Delays): Timing {
  const slowest = slowestDelays(delays);
  const through = longestUpTo(gates, delays.launch, slowest);
  extendOnward(gates, through, slowest);
  const ends = through.subarray(gates.firstEndpoint, gates.firstControl);
  return { ...delays, through, longestPath: ends.reduce((most, length) => Math.max(most, length), 0) };
}
