// The delays that an SDF file leaves out.
import { isInternal } from './cell-model.ts';
import { type Design, gateName, type Gates, NONE } from './circuit.ts';
import { type Delays, FALL, NO_PATH, RISE } from './timing.ts';

export const UNSET = NO_PATH;

/** How much of what counts toward path lengths an SDF file left out. */
export interface DelayCoverage {
  arcs: number;
  unannotatedArcs: number;
  wires: number;
  unannotatedWires: number;
}

/** 1 for the gates that a path to an endpoint can run through. The others, such as a clock tree's, need no delays. */
function gatesOnPaths({ count, firstEndpoint, firstArc, arcFrom }: Gates): Uint8Array {
  const onPath = new Uint8Array(count).fill(1, firstEndpoint);
  for (let gate = count - 1; gate >= 0; gate--) {
    if (onPath[gate]) for (let arc = firstArc[gate]; arc < firstArc[gate + 1]; arc++) onPath[arcFrom[arc]] = 1;
  }
  return onPath;
}

const lacksEdge = (table: Int32Array, at: number) => table[at + FALL] === UNSET || table[at + RISE] === UNSET;
const lacksOutput = (cell: Int32Array, at: number) => cell[at] === UNSET && cell[at + 2] === UNSET;

/** `bare` names the gates that lack a cell delay, and `unwired` those that lack a wire's. */
export function findGaps(design: Design, { launch, wire, cell }: Delays) {
  const { arcPin, gateInstance } = design;
  const { inputCount, gates } = design.circuit;
  const { count, firstLogic, firstEndpoint, firstArc, arcFrom } = gates;
  const onPath = gatesOnPaths(gates);
  const bare: number[] = [];
  const unwired: number[] = [];
  let arcs = firstLogic - inputCount;
  let wires = 0;
  for (let gate = inputCount; gate < firstLogic; gate++) if (lacksEdge(launch, 2 * gate)) bare.push(gate);
  for (let gate = firstLogic; gate < count; gate++) {
    if (!onPath[gate]) continue;
    for (let arc = firstArc[gate]; arc < firstArc[gate + 1]; arc++) {
      if (isInternal(arcPin[arc])) continue;
      if (gate < firstEndpoint) {
        arcs++;
        if (lacksOutput(cell, 4 * arc + RISE) || lacksOutput(cell, 4 * arc + FALL)) bare.push(gate);
      }
      if (arcFrom[arc] >= inputCount && gateInstance[arcFrom[arc]] === NONE) continue;
      wires++;
      if (lacksEdge(wire, 2 * arc)) unwired.push(gate);
    }
  }
  const names = (list: number[]) => [...new Set(list.map((gate) => gateName(design, gate)))];
  const coverage: DelayCoverage = { arcs, unannotatedArcs: bare.length, wires, unannotatedWires: unwired.length };
  return { coverage, bare: names(bare), unwired: names(unwired) };
}

function zeroUnset(table: Int32Array): void {
  for (let at = table.indexOf(UNSET); at >= 0; at = table.indexOf(UNSET, at + 1)) table[at] = 0;
}

export function closeGaps({ launch, wire, cell }: Delays): void {
  // A file may give an output edge under one input edge only; the other must not become 0.
  for (let at = cell.indexOf(UNSET); at >= 0; at = cell.indexOf(UNSET, at + 1)) cell[at] = cell[at ^ 2];
  [launch, wire, cell].forEach(zeroUnset);
}
