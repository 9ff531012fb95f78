import { ONE_NET, UNCONNECTED } from '../formats/verilog/netlist.ts';
import { IntList } from '../platform/int-list.ts';
import { type CellFunction, isInternal, type Reads, STATE } from './cell-model.ts';
import { NONE } from './circuit.ts';
import { type LinkedNetlist, netOnPin } from './link.ts';
import { LogicBuilder, type Operand, type Operands, unsited } from './logic-builder.ts';
import type { Sources } from './sources.ts';

export const WIRE: CellFunction = { expression: { op: 'name', name: 'A' }, inputs: ['A'], truth: Uint8Array.of(0, 1) };

/** What the current cell reads, with each pin's fault site and, unless it is internal, its driving gate. */
export class CellInputs implements Operands {
  names: string[] = [];
  readonly operands: Operand[] = [];
  readonly sites: number[] = [];
  readonly drivers: number[] = [];

  placeOf(name: string): number {
    let at = 0;
    while (this.names[at] !== name && at < this.names.length) at++;
    return at;
  }

  named(name: string): Operand {
    return this.operands[this.placeOf(name)];
  }
}

/** Collects the gates in order, with the logic and the fault sites of each. */
export class GateBuilder {
  readonly linked: LinkedNetlist;
  readonly sources: Sources;
  readonly logic: LogicBuilder;
  readonly literal: IntList;
  readonly firstArc: IntList;
  readonly firstRow: IntList;
  readonly gateInstance: IntList;
  readonly gateNet: IntList;
  readonly gateSites: IntList;
  readonly gatePin: string[] = [];
  readonly arcFrom: IntList;
  readonly arcSites: IntList;
  readonly arcPin: string[] = [];
  readonly siteInstance: IntList;
  readonly sitePin: string[] = [];
  readonly truth: number[] = [];
  /** For each net, the gate that gives its value. */
  readonly netGate: Int32Array;
  /** The gates that a clock's pulses can reach, and the arcs by which they do. */
  readonly carrying = new Set<number>();
  readonly carryingArcs = new Set<number>();
  private readonly inputs = new CellInputs();
  private readonly tables = new Map<CellFunction, number>();

  constructor(linked: LinkedNetlist, sources: Sources) {
    const { netNames, pinNets, ports } = linked.netlist;
    const pins = pinNets.length + ports.length;
    const gates = netNames.length + ports.length + 2 * sources.flops.length;
    this.linked = linked;
    this.sources = sources;
    this.logic = new LogicBuilder(sources.unknown >> 1, pins);
    this.netGate = new Int32Array(netNames.length);
    this.literal = new IntList(gates);
    this.firstArc = new IntList(gates);
    this.firstRow = new IntList(gates);
    this.gateInstance = new IntList(gates);
    this.gateNet = new IntList(gates);
    this.gateSites = new IntList(gates);
    this.arcFrom = new IntList(pins);
    this.arcSites = new IntList(pins);
    this.siteInstance = new IntList(pins);
    this.firstArc.add(0);
  }

  get count(): number {
    return this.literal.length;
  }

  literalOf(gate: number): number {
    return this.literal.items[gate];
  }

  driver(instance: number, pin: string): number {
    return this.netGate[netOnPin(this.linked.netlist, instance, pin)];
  }

  /** What a function of an instance reads under a name, with no fault site between. */
  signal(instance: number, name: string): number {
    return isInternal(name) ? this.sources.literalNamed(instance, name) : this.literalOf(this.driver(instance, name));
  }

  site(signal: number, instance: number, pin: string): number {
    this.siteInstance.add(instance);
    this.sitePin.push(pin);
    return this.logic.addSite(signal);
  }

  /** Ends a gate whose arcs, if it has any, were just added. On a net it gives the value, and its site was just added. */
  add(literal: number, instance: number, pin: string, net = UNCONNECTED, cellFunction?: CellFunction): number {
    if (net !== UNCONNECTED) this.netGate[net] = this.count;
    this.gateInstance.add(instance);
    this.gatePin.push(pin);
    this.gateNet.add(net);
    this.gateSites.add(net > ONE_NET ? this.siteInstance.length - 1 : NONE);
    this.firstArc.add(this.arcFrom.length);
    this.firstRow.add(cellFunction ? (this.tables.get(cellFunction) ?? this.addTable(cellFunction)) : 0);
    return this.literal.add(literal);
  }

  /** An arc into the next gate. With `passes`, a clock can come by it. */
  addArc(from: number, pin: string, site: number, passes: boolean): void {
    const arc = this.arcFrom.add(from);
    this.arcPin.push(pin);
    this.arcSites.add(site);
    if (!passes || !this.carrying.has(from)) return;
    this.carrying.add(this.count);
    this.carryingArcs.add(arc);
  }

  /**
   * A pin that is read more than once gets a buffer, so that its fault reaches every use. `stateName` makes a fault site
   * of the first flip-flop's state. The result holds until the next call.
   */
  readPins(instance: number, { names, counts }: Reads, bufferAll: boolean, stateName?: string): CellInputs {
    const { inputs } = this;
    inputs.names = names;
    for (let at = 0; at < names.length; at++) {
      const pin = names[at];
      const driver = isInternal(pin) ? NONE : this.driver(instance, pin);
      const literal = driver === NONE ? this.sources.literalNamed(instance, pin) : this.literalOf(driver);
      const name = driver !== NONE ? pin : pin === STATE ? stateName : undefined;
      const operand = name === undefined ? unsited(literal) : { literal, site: this.site(literal, instance, name) };
      inputs.drivers[at] = driver;
      inputs.sites[at] = operand.site;
      inputs.operands[at] = name !== undefined && (counts[at] > 1 || bufferAll) ? this.logic.buffer(operand) : operand;
    }
    return inputs;
  }

  /** An endpoint that watches a gate, with no fault site of its own. */
  addProbe(from: number, instance: number, pin: string): number {
    this.addArc(from, pin, NONE, false);
    return this.add(this.literalOf(from), instance, '', UNCONNECTED, WIRE);
  }

  private addTable(cellFunction: CellFunction): number {
    const firstRow = this.truth.length;
    this.tables.set(cellFunction, firstRow);
    for (const value of cellFunction.truth) this.truth.push(value);
    return firstRow;
  }
}
