import { counted, fail } from '../../diagnostics/diagnostic.ts';
import { isSupplyName } from '../text/names.ts';
import { VerilogCode } from './codes.ts';
import type { Definitions } from './definitions.ts';
import { fitBits } from './expression.ts';
import type { Leaf, Leaves } from './leaves.ts';
import { type Module, POSITIONAL } from './parsed-module.ts';
import { instanceLocation, UNCONNECTED } from './netlist.ts';

/** A module whose connections have been matched, bit by bit, with the pins and ports that they go to. */
export interface BoundModule {
  module: Module;
  /** For each instance, its cell's name or the module that it stands for. */
  targets: (string | Module)[];
  firstPin: number[];
  /** For an instance of a module: one for each of that module's port bits, in their order. */
  pinNames: string[];
  pinNets: number[];
}

/** `spend` hears of the bits that each instance adds, before they are made. */
export function bindModule(module: Module, all: Definitions, leaves: Leaves, spend: (bits: number) => void) {
  const { netlist } = module;
  const { instanceNames, instanceCells, firstPin, pinNames, pinNets } = netlist;
  const bound: BoundModule = { module, targets: [], firstPin: [0], pinNames: [], pinNets: [] };
  let instance = 0;

  function refuse(code: number, problem: string, remedy: string): never {
    const message = `instance ${instanceNames[instance]} of ${instanceCells[instance]} ${problem}`;
    return fail(code, message, remedy, instanceLocation(netlist, instance));
  }

  function pinAt(at: number, order: string[] | undefined): string {
    if (pinNames[at] !== POSITIONAL) return pinNames[at];
    if (!order) {
      const remedy = "Name the pins, like .A(net), or give the cell's Verilog stub or model with a further --netlist.";
      refuse(VerilogCode.positional, 'has positional connections, and no module gives their order', remedy);
    }
    const problem = `has more connections than its ${counted(order.length, 'port')}`;
    return order.at(at - firstPin[instance]) ?? refuse(VerilogCode.positional, problem, 'Remove the others.');
  }

  function bitsAt(at: number, pin: string, width: number): number[] {
    const given = module.wide.get(at) ?? [pinNets[at]];
    if (given.length === 1 && given[0] === UNCONNECTED) return new Array<number>(width).fill(UNCONNECTED);
    const problem = `connects ${counted(given.length, 'bit')} to ${pin}, which has ${width}`;
    return fitBits(given, width) ?? refuse(VerilogCode.width, problem, 'Make both equally wide.');
  }

  function connect(pin: string, net: number): void {
    bound.pinNames.push(pin);
    bound.pinNets.push(net);
  }

  function bindLeaf({ name, order, buses, pins }: Leaf): void {
    let hasBus = false;
    for (let at = firstPin[instance]; at < firstPin[instance + 1]; at++) {
      const pin = pinAt(at, order);
      const members = buses?.get(pin);
      const wide = module.wide.size > 0 ? module.wide.get(at) : undefined;
      if (!pins) {
        // Linking refuses an undefined cell that has a signal, whatever its width.
        leaves.noteUndefinedPin(name, pin, wide !== undefined || pinNets[at] !== UNCONNECTED);
        connect(pin, pinNets[at]);
      } else if (members) {
        hasBus = true;
        spend(members.length);
        bitsAt(at, pin, members.length).forEach((net, bit) => connect(members[bit], net));
      } else if (pins.has(pin) || !isSupplyName(pin)) connect(pin, wide ? bitsAt(at, pin, 1)[0] : pinNets[at]);
    }
    const connected = hasBus ? bound.pinNames.slice(bound.firstPin[instance]) : undefined;
    if (connected && new Set(connected).size < connected.length) {
      refuse(VerilogCode.duplicatePin, 'connects a pin both alone and in its bus', 'Remove one.');
    }
    bound.targets.push(name);
  }

  function bindChild(child: Module): void {
    const first = bound.pinNets.length;
    spend(child.netlist.ports.length);
    for (const { name } of child.netlist.ports) connect(name, UNCONNECTED);
    const order = pinNames[firstPin[instance]] === POSITIONAL ? [...child.ports.keys()] : undefined;
    for (let at = firstPin[instance]; at < firstPin[instance + 1]; at++) {
      const pin = pinAt(at, order);
      const bits =
        child.ports.get(pin) ??
        refuse(VerilogCode.badPort, `connects ${pin}, which is not a port`, 'Check that the files are of one version.');
      bitsAt(at, pin, bits.length).forEach((net, bit) => (bound.pinNets[first + bits[bit]] = net));
    }
    bound.targets.push(child);
  }

  function checkOverrides({ parameters }: Module): void {
    for (const [key, value] of module.overrides.get(instanceNames[instance]) ?? []) {
      const open = () => parameters.keys().filter((name) => !parameters.get(name)?.isLocal);
      const name = typeof key === 'string' ? key : (open().drop(key).next().value ?? '');
      const parameter = parameters.get(name);
      if (!parameter?.isUsed || parameter.value === value) continue;
      const remedy = 'Write the netlist with one module for each value, as synthesis tools do.';
      refuse(VerilogCode.parameter, `overrides ${name}, on which the module's structure depends`, remedy);
    }
  }

  /** The cells that are no module of the netlist's, as they are met. */
  const known = new Map<string, Leaf>();

  function bindCell(cell: string): void {
    const refusal = all.refusals.get(cell);
    if (refusal) throw refusal;
    const child = all.modules.get(cell);
    if (child) checkOverrides(child);
    if (child?.hasBody) return bindChild(child);
    const leaf = leaves.cell(cell, instanceLocation(netlist, instance));
    if (!child) known.set(cell, leaf);
    bindLeaf(leaf);
  }

  for (; instance < instanceNames.length; instance++) {
    const cell = instanceCells[instance];
    const leaf = module.primitives.has(instance)
      ? leaves.primitive(cell, firstPin[instance + 1] - firstPin[instance], instanceLocation(netlist, instance))
      : known.get(cell);
    if (leaf) bindLeaf(leaf);
    else bindCell(cell);
    bound.firstPin.push(bound.pinNets.length);
  }
  return bound;
}
