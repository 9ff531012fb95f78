// Delays from a library's tables (NLDM), for a design without SDF. Each net is one lumped load, and each of its two
// edges has the worst slew that any arc gives it.
import type { Library } from '../formats/liberty/library.ts';
import type { CellTiming, LibraryTiming, Table, TimingArc } from '../formats/liberty/timing.ts';
import type { Constraints } from '../formats/sdc/constraints.ts';
import type { SdfSink } from '../formats/sdf/delays.ts';
import { type Netlist, UNCONNECTED } from '../formats/verilog/netlist.ts';
import { type LinkedNetlist, netOnPin } from './link.ts';
import { FALL, RISE } from './timing.ts';

const EDGES = [FALL, RISE];
const EDGE_NAMES = ['fall', 'rise'] as const;
const NO_LOAD = [0, 0];
const PICOSECONDS_PER_OHM_FEMTOFARAD = 1e-3;

export interface TimedCell extends CellTiming {
  units: LibraryTiming;
}

/** `own` is its capacitance for each edge, in femtofarads. */
type LoadVisitor = (net: number, own: number[], instance: string, pin: string) => void;

/** The cells that have tables. Where libraries share a name, the first one's cell holds. */
export function timedCells(libraries: Library[]): Map<string, TimedCell> {
  const cells = new Map<string, TimedCell>();
  for (const { cells: own, timing: units } of libraries.toReversed()) {
    for (const { name, timing } of own) {
      if (timing?.arcs.length && units) cells.set(name, { ...timing, units });
    }
  }
  return cells;
}

/** Linear between the two nearest points of each axis, and beyond the ends too. */
export function lookUp({ variables, indices, values }: Table, valueOf: (variable: string) => number): number {
  const along = (axis: number, offset: number): number => {
    if (axis === indices.length) return values[offset];
    const [index, wanted] = [indices[axis], valueOf(variables[axis])];
    const at = (point: number) => along(axis + 1, offset * index.length + point);
    if (index.length === 1) return at(0);
    let low = 0;
    while (low < index.length - 2 && index[low + 1] <= wanted) low++;
    const first = at(low);
    return first + ((at(low + 1) - first) * (wanted - index[low])) / (index[low + 1] - index[low]);
  };
  return along(0, 0);
}

/** In femtofarads and ohms. */
function estimateWire(library: LibraryTiming | undefined, fanout: number): { capacitance: number; resistance: number } {
  const points = library?.wireLoad?.fanoutLengths ?? [];
  if (!library?.wireLoad || points.length === 0 || fanout === 0) return { capacitance: 0, resistance: 0 };
  const { slope, capacitance, resistance } = library.wireLoad;
  const listed = Math.max(points[0][0], Math.min(fanout, points[points.length - 1][0]));
  const table = { variables: [''], indices: [points.map(([each]) => each)], values: points.map(([, each]) => each) };
  const length = Math.max(0, lookUp(table, () => listed) + (fanout - listed) * slope);
  return {
    capacitance: length * capacitance * library.femtofaradsPerUnit,
    resistance: length * resistance * library.ohmsPerUnit,
  };
}

function inputEdges({ type, sense }: TimingArc, outputEdge: number): number[] {
  if (type === 'rising_edge' || type === 'falling_edge') return [type === 'rising_edge' ? RISE : FALL];
  if (type.startsWith('three_state')) return EDGES;
  return sense === 'positive_unate' ? [outputEdge] : sense === 'negative_unate' ? [1 - outputEdge] : EDGES;
}

/** Every instance, after those that drive the pins from which it has arcs. A loop is cut where it is met. */
function driversFirst(netlist: Netlist, cells: Map<string, TimedCell>): number[] {
  const arcsOf = (instance: number) => cells.get(netlist.instanceCells[instance])?.arcs ?? [];
  const driver = new Int32Array(netlist.netNames.length).fill(-1);
  const open = [...netlist.instanceCells.keys()];
  for (const instance of open)
    for (const { pin } of arcsOf(instance)) driver[netOnPin(netlist, instance, pin)] = instance;
  const seen = new Uint8Array(open.length);
  const order: number[] = [];
  for (let instance; (instance = open.pop()) !== undefined;) {
    if (instance < 0) order.push(~instance);
    if (instance < 0 || seen[instance]) continue;
    seen[instance] = 1;
    open.push(~instance);
    for (const { relatedPin } of arcsOf(instance)) {
      const from = driver[netOnPin(netlist, instance, relatedPin)];
      if (from >= 0) open.push(from);
    }
  }
  return order;
}

/** Visits the cell inputs and then the output ports. */
function forEachLoad(
  { netlist, models }: LinkedNetlist,
  libraries: Library[],
  sdc: Constraints | undefined,
  visit: LoadVisitor,
): void {
  const { ports, instanceNames, instanceCells, firstPin, pinNames, pinNets } = netlist;
  const capacitances = new Map<string, Map<string, number[]>>();
  for (const { cells, timing: units } of libraries.toReversed()) {
    const convert = (own: Partial<Record<'fall' | 'rise', number>>) =>
      EDGE_NAMES.map((edge) => (own[edge] ?? 0) * (units?.femtofaradsPerUnit ?? 0));
    for (const { name, timing } of cells) {
      capacitances.set(name, new Map(timing?.capacitances.entries().map(([pin, own]) => [pin, convert(own)])));
    }
  }
  instanceCells.forEach((cell, instance) => {
    const own = capacitances.get(cell);
    for (let at = firstPin[instance]; at < firstPin[instance + 1]; at++) {
      const pin = pinNames[at];
      if (pinNets[at] === UNCONNECTED || !models[instance].inputs.has(pin)) continue;
      visit(pinNets[at], own?.get(pin) ?? NO_LOAD, instanceNames[instance], pin);
    }
  });
  ports.forEach(({ name, direction, net }, port) => {
    const given = [sdc?.loads.portPin.get(port), sdc?.loads.portWire.get(port)];
    const own = EDGE_NAMES.map((edge) => given.reduce((sum, load) => sum + (load?.[edge] ?? 0), 0));
    if (direction !== 'input') visit(net, own, '', name);
  });
}

/** Gives the wires their delays, and returns each net's load at 2 × net + edge. */
function loadNets(linked: LinkedNetlist, libraries: Library[], sdc: Constraints | undefined, sink: SdfSink) {
  const fanouts = new Int32Array(linked.netlist.netNames.length);
  forEachLoad(linked, libraries, sdc, (net) => fanouts[net]++);
  const wireLibrary = libraries.find(({ timing }) => timing?.wireLoad)?.timing;
  const wires: ReturnType<typeof estimateWire>[] = [];
  const wireOf = (net: number) => {
    const fanout = sdc?.loads.net.has(net) ? 0 : fanouts[net];
    return (wires[fanout] ??= estimateWire(wireLibrary, fanout));
  };
  const total = new Float64Array(2 * fanouts.length).map(
    (_, at) => sdc?.loads.net.get(at >> 1)?.[EDGE_NAMES[at & 1]] ?? wireOf(at >> 1).capacitance,
  );
  forEachLoad(linked, libraries, sdc, (net, own, instance, pin) => {
    const { capacitance, resistance } = wireOf(net);
    for (const edge of EDGES) total[2 * net + edge] += own[edge];
    // A balanced tree: each load has an equal share of the wire, and half its swing takes ln 2 time constants.
    const perFemtofarad = (Math.LN2 * PICOSECONDS_PER_OHM_FEMTOFARAD * resistance) / fanouts[net];
    const delay = (edge: number) => Math.round(perFemtofarad * (own[edge] + capacitance / fanouts[net]));
    sink.interconnect({ to: { instance, pin }, rise: delay(RISE), fall: delay(FALL), line: 0 });
  });
  return total;
}

/** Hands `sink` what an SDF file would hold. */
export function calculateDelays(
  linked: LinkedNetlist,
  libraries: Library[],
  sdc: Constraints | undefined,
  sink: SdfSink,
): void {
  const { netlist } = linked;
  const cells = timedCells(libraries);
  const load = loadNets(linked, libraries, sdc, sink);
  const slew = new Float64Array(load.length);
  for (const [port, given] of sdc?.inputSlews ?? []) {
    const { net, direction } = netlist.ports[port];
    if (direction !== 'output') slew.set([given.fall ?? 0, given.rise ?? 0], 2 * net);
  }
  for (const instance of driversFirst(netlist, cells)) {
    const cell = cells.get(netlist.instanceCells[instance]);
    if (!cell) continue;
    const { picosecondsPerUnit, femtofaradsPerUnit } = cell.units;
    for (const arc of cell.arcs) {
      const from = netOnPin(netlist, instance, arc.relatedPin);
      const to = netOnPin(netlist, instance, arc.pin);
      if (from === UNCONNECTED || to === UNCONNECTED) continue;
      for (const edge of EDGES) {
        const [delays, slews] = edge === RISE ? [arc.cellRise, arc.riseTransition] : [arc.cellFall, arc.fallTransition];
        const driven =
          load[2 * to + edge] / femtofaradsPerUnit + (cell.capacitances.get(arc.pin)?.[EDGE_NAMES[edge]] ?? 0);
        for (const fromEdge of inputEdges(arc, edge)) {
          const valueOf = (variable: string) =>
            variable.includes('transition') ? slew[2 * from + fromEdge] / picosecondsPerUnit : driven;
          const read = (table: Table) => Math.max(0, lookUp(table, valueOf) * picosecondsPerUnit);
          if (slews) slew[2 * to + edge] = Math.max(slew[2 * to + edge], read(slews));
          if (!delays) continue;
          const delay = Math.min(Math.round(read(delays)), 2 ** 30);
          sink.ioPath({
            instance: netlist.instanceNames[instance],
            from: arc.relatedPin,
            fromEdge: EDGE_NAMES[fromEdge],
            to: arc.pin,
            rise: edge === RISE ? delay : undefined,
            fall: edge === FALL ? delay : undefined,
            line: 0,
          });
        }
      }
    }
  }
}
