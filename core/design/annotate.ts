import { counted, fail, listSome, type Notify, warning } from '../diagnostics/diagnostic.ts';
import type { EdgeDelays, Interconnect, IoPath, SdfSink } from '../formats/sdf/delays.ts';
import { detached, NameIndex } from '../formats/text/names.ts';
import { BoundaryDelays } from './boundary-delays.ts';
import { type CellModel, isInternal } from './cell-model.ts';
import { type Design, NONE } from './circuit.ts';
import { DesignCode } from './codes.ts';
import { closeGaps, type DelayCoverage, findGaps, UNSET } from './delay-gaps.ts';
import type { LinkedNetlist } from './link.ts';
import { type Delays, emptyDelays, FALL, RISE } from './timing.ts';

export type { DelayCoverage };

const WRITE_AGAIN = 'Write the SDF again from this netlist.';

const hasPin = ({ inputs, outputs }: CellModel, pin: string) => inputs.has(pin) || outputs.has(pin);

/** Whether a delay from this pin starts a path. */
function launches(model: CellModel, pin: string): boolean {
  if (model.opaque) return hasPin(model, pin);
  if (model.flops.length + model.latches.length === 0) return false;
  return (
    model.flops.some(({ clockPin }) => clockPin === pin) ||
    model.latches.some(({ enable }) => enable.inputs.includes(pin))
  );
}

/** Puts an SDF file's delays on a design's arcs. Where an arc has several entries for one edge, the largest holds. */
export class Annotator implements SdfSink {
  private readonly design: Design;
  private readonly linked: LinkedNetlist;
  private readonly file: string;
  private readonly delays: Delays;
  private readonly instances: NameIndex;
  private readonly outputs: NameIndex;
  private readonly boundaries: BoundaryDelays;
  /** Each instance's gates, as linked lists. */
  private readonly firstGate: Int32Array;
  private readonly nextGate: Int32Array;
  private readonly strays = new Map<string, number>();
  private hasWires = false;
  /** The name last looked up, which all of a cell's entries repeat. */
  private recentName: string | undefined;
  private recentInstance = NONE;

  constructor(design: Design, linked: LinkedNetlist, file: string) {
    const { netlist, circuit, gateInstance, outputs } = design;
    this.design = design;
    this.linked = linked;
    this.file = file;
    this.delays = emptyDelays(circuit, UNSET);
    this.instances = new NameIndex(netlist.instanceNames);
    this.outputs = new NameIndex(outputs.map(({ name }) => name));
    this.boundaries = new BoundaryDelays(netlist, file);
    this.firstGate = new Int32Array(netlist.instanceNames.length).fill(NONE);
    this.nextGate = new Int32Array(gateInstance.length);
    for (let gate = 0; gate < gateInstance.length; gate++) {
      if (gateInstance[gate] === NONE) continue;
      this.nextGate[gate] = this.firstGate[gateInstance[gate]];
      this.firstGate[gateInstance[gate]] = gate;
    }
  }

  private instanceNamed(name: string, line: number): number {
    if (name !== this.recentName) {
      this.recentInstance = this.instances.find(name, { file: this.file, line }) ?? NONE;
      this.recentName = name;
    }
    return this.recentInstance;
  }

  cell(name: string, cellType: string, line: number): void {
    if (name === '') return;
    const instance = this.instanceNamed(name, line);
    if (instance === NONE) return;
    const actual = this.design.netlist.instanceCells[instance];
    if (actual === cellType) return;
    const message = `${name} is a ${cellType} here, but a ${actual} in the netlist: these delays are for another design`;
    fail(DesignCode.foreignSdf, message, WRITE_AGAIN, { file: this.file, line });
  }

  ioPath(entry: IoPath): void {
    const { from, to, line } = entry;
    const instance = this.instanceNamed(entry.instance, line);
    if (instance === NONE) return this.stray(entry.instance, line);
    const model = this.linked.models[instance];
    const { gatePin, arcPin, circuit } = this.design;
    const { firstArc } = circuit.gates;
    let isKnown = false;
    for (let gate = this.firstGate[instance]; gate !== NONE; gate = this.nextGate[gate]) {
      if (gatePin[gate] !== to) continue;
      if (launches(model, from)) this.raise(this.delays.launch, 2 * gate, entry);
      for (let arc = firstArc[gate]; arc < firstArc[gate + 1]; arc++) {
        if (arcPin[arc] !== from) continue;
        isKnown = true;
        if (entry.fromEdge !== 'rise') this.raise(this.delays.cell, 4 * arc + 2 * FALL, entry);
        if (entry.fromEdge !== 'fall') this.raise(this.delays.cell, 4 * arc + 2 * RISE, entry);
      }
    }
    if (isKnown) return;
    if (!model.outputs.has(to)) this.stray(`${entry.instance}/${to}`, line);
    else if (!hasPin(model, from)) this.stray(`${entry.instance}/${from}`, line);
  }

  interconnect(entry: Interconnect): void {
    const { to, line } = entry;
    const { gates, flopCount } = this.design.circuit;
    const { firstArc } = gates;
    this.hasWires = true;
    if (this.boundaries.take(entry)) return;
    if (to.instance === '') {
      const output = this.outputs.find(to.pin, { file: this.file, line });
      if (output === undefined) return this.stray(to.pin, line);
      return this.raise(this.delays.wire, 2 * firstArc[gates.firstEndpoint + flopCount + output], entry);
    }
    const instance = this.instanceNamed(to.instance, line);
    if (instance === NONE) return this.stray(to.instance, line);
    let isKnown = false;
    for (let gate = this.firstGate[instance]; gate !== NONE; gate = this.nextGate[gate]) {
      for (let arc = firstArc[gate]; arc < firstArc[gate + 1]; arc++) {
        if (this.design.arcPin[arc] !== to.pin) continue;
        isKnown = true;
        this.raise(this.delays.wire, 2 * arc, entry);
      }
    }
    if (!isKnown && !this.linked.models[instance].inputs.has(to.pin)) this.stray(`${to.instance}/${to.pin}`, line);
  }

  private stray(name: string, line: number): void {
    if (!this.strays.has(name)) this.strays.set(detached(name), line);
  }

  private raise(table: Int32Array, at: number, { rise, fall }: EdgeDelays): void {
    if (rise !== undefined && rise > table[at + RISE]) table[at + RISE] = rise;
    if (fall !== undefined && fall > table[at + FALL]) table[at + FALL] = fall;
  }

  /** Completes the wires that cross or stop at the pins of modules. */
  private joinPieces(): void {
    const { boundaries, design, delays } = this;
    if (!boundaries.hasPieces) return;
    for (const wire of boundaries.wholeWires()) this.interconnect(wire);
    const { count, firstArc, arcFrom } = design.circuit.gates;
    const instanceOf = (gate: number) => design.netlist.instanceNames[design.gateInstance[gate]] ?? '';
    for (let gate = 0; gate < count; gate++) {
      for (let arc = firstArc[gate]; arc < firstArc[gate + 1]; arc++) {
        if (isInternal(design.arcPin[arc])) continue;
        const delay = boundaries.beyond(design.gateNet[arcFrom[arc]], instanceOf(arcFrom[arc]), instanceOf(gate));
        if (Math.max(delays.wire[2 * arc], delays.wire[2 * arc + 1]) === UNSET) this.raise(delays.wire, 2 * arc, delay);
      }
    }
  }

  /** What the file left out counts as 0, and is reported. */
  finish(notify: Notify): { delays: Delays; coverage: DelayCoverage } {
    const { design, delays, file, strays } = this;
    this.joinPieces();
    const { coverage, bare, unwired } = findGaps(design, delays);
    closeGaps(delays);
    const { arcs, unannotatedArcs } = coverage;
    const gap = `${unannotatedArcs} of ${counted(arcs, 'cell arc')} have no delay here (in ${listSome(bare)})`;
    if (2 * unannotatedArcs > arcs) fail(DesignCode.foreignSdf, gap, WRITE_AGAIN, { file });
    if (unannotatedArcs > 0) {
      notify(
        warning(DesignCode.unannotated, `${gap}; they count as 0, so long paths may be missed`, WRITE_AGAIN, { file }),
      );
    }
    if (this.hasWires && unwired.length > 0) {
      const message = `${coverage.unannotatedWires} of ${counted(coverage.wires, 'wire')} have no delay here (to ${listSome(unwired)}); they count as 0`;
      const remedy = 'Some tools leave out wires with no delay. If this one does not, write the SDF again.';
      notify(warning(DesignCode.unannotatedWires, message, remedy, { file }));
    }
    const unused = this.boundaries.unused();
    if (unused.length > 0) {
      const message = `wire delays stop at module pins that lead to no data input, and are not used: ${listSome(unused.map(([name]) => name))}`;
      const remedy = 'Unless these are clocks or resets, write the SDF with wires from cell to cell.';
      notify(warning(DesignCode.unusedSdf, message, remedy, { file, line: unused[0][1] }));
    }
    if (strays.size > 0) {
      const message = `delays are given for what the netlist does not have: ${listSome([...strays.keys()])}`;
      notify(warning(DesignCode.unusedSdf, message, WRITE_AGAIN, { file, line: strays.values().next().value }));
    }
    return { delays, coverage };
  }
}
