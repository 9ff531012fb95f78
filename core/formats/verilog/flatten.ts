import { fail, grouped } from '../../diagnostics/diagnostic.ts';
import { ABSENT, NameTable } from '../text/name-table.ts';
import { bindModule, type BoundModule } from './bind.ts';
import { VerilogCode } from './codes.ts';
import type { Definitions } from './definitions.ts';
import { JoinedNets, renumber } from './joined-nets.ts';
import type { Leaves } from './leaves.ts';
import type { Module } from './parsed-module.ts';
import { emptyNetlist, instanceLocation, type Netlist, ONE_NET, type Scope, UNCONNECTED } from './netlist.ts';

const LIMITS = { instances: 8e6, nets: 16e6, connections: 48e6, 'bytes of names': 2 ** 30 };
type Size = Record<keyof typeof LIMITS, number>;

interface Plan extends BoundModule {
  /** Of one instance of the module, flattened. */
  size: Size;
}

function tooLarge(module: Module, what: keyof Size): never {
  const message = `module ${module.netlist.module} flattens to more than ${grouped(LIMITS[what])} ${what}`;
  return fail(VerilogCode.tooLarge, message, 'Check one block at a time, with --top.', module.at);
}

function measure({ module, targets, pinNets }: BoundModule, plans: Map<Module, Plan>): Size {
  const { instanceNames, netNames } = module.netlist;
  const letters = (names: string[]) => names.reduce((sum, name) => sum + name.length, 0);
  const size = {
    instances: targets.length,
    nets: netNames.length - 2,
    connections: pinNets.length,
    'bytes of names': letters(instanceNames) + letters(netNames),
  };
  const measures = Object.keys(LIMITS) as (keyof Size)[];
  targets.forEach((target, instance) => {
    const inner = typeof target === 'string' ? undefined : plans.get(target)?.size;
    if (!inner) return;
    for (const what of measures) size[what] += inner[what];
    size['bytes of names'] += (inner.instances + inner.nets) * (instanceNames[instance].length + 1);
  });
  for (const what of measures) if (size[what] > LIMITS[what]) tooLarge(module, what);
  return size;
}

/** Binds and measures each module below `top` once, so that a design that is too large is refused before it is built. */
function planModules(top: Module, definitions: Definitions, leaves: Leaves): Map<Module, Plan> {
  const plans = new Map<Module, Plan>();
  const entered = new Set<Module>();
  const open: { bound: BoundModule; next: number }[] = [];
  let bits = 0;
  const enter = (module: Module) => {
    const spend = (more: number) => (bits += more) > LIMITS.nets && tooLarge(top, 'nets');
    entered.add(module);
    open.push({ bound: bindModule(module, definitions, leaves, spend), next: 0 });
  };
  enter(top);
  for (let frame; (frame = open.at(-1));) {
    const { bound } = frame;
    while (typeof bound.targets[frame.next] === 'string') frame.next++;
    const target = bound.targets.at(frame.next++);
    if (target === undefined) {
      plans.set(bound.module, { ...bound, size: measure(bound, plans) });
      open.pop();
    } else if (typeof target !== 'string' && !plans.has(target)) {
      if (entered.has(target)) {
        const at = instanceLocation(bound.module.netlist, frame.next - 1);
        fail(VerilogCode.hierarchy, `module ${target.netlist.module} contains itself`, 'Break the loop.', at);
      }
      enter(target);
    }
  }
  return plans;
}

/** The design below `top` as one module, with `/` between the levels of its names. A net keeps its highest name. */
export function flatten(top: Module, definitions: Definitions, leaves: Leaves) {
  const plans = planModules(top, definitions, leaves);
  const only = plans.size === 1 ? plans.get(top) : undefined;
  return { netlist: only ? withoutChildren(only) : dissolve(top, plans), modules: [...plans.keys()] };
}

function withoutChildren({ module, targets, firstPin, pinNames, pinNets }: BoundModule): Netlist {
  return { ...module.netlist, instanceCells: targets as string[], firstPin, pinNames, pinNets };
}

function dissolve(top: Module, plans: Map<Module, Plan>): Netlist {
  const flat = emptyNetlist(top.at.file, top.netlist.module);
  const nets = new JoinedNets();
  const scopes = new Map<string, Scope>();
  const files: string[] = [];
  const open: { plan: Plan; prefix: string; netOf: Int32Array; next: number }[] = [];

  /** `outer` are the nets on the module's port bits. */
  const enter = (plan: Plan, prefix: string, outer: number[]) => {
    const { ports, netNames } = plan.module.netlist;
    const netOf = Int32Array.from(netNames, (_, net) => (net <= ONE_NET ? net : UNCONNECTED));
    outer.forEach((net, bit) => {
      const inner = ports[bit].net;
      if (net === UNCONNECTED) return;
      if (netOf[inner] === UNCONNECTED) netOf[inner] = net;
      else if (!nets.join(netOf[inner], net)) {
        const message = `port ${prefix}${ports[bit].name} joins the constants 0 and 1`;
        fail(VerilogCode.badAssign, message, 'Give each net one driver.', plan.module.at);
      }
    });
    netNames.forEach((name, net) => {
      if (netOf[net] === UNCONNECTED) netOf[net] = nets.add(prefix + name);
    });
    open.push({ plan, prefix, netOf, next: 0 });
    return netOf;
  };
  const planOf = (module: Module) => plans.get(module) ?? tooLarge(module, 'instances');

  const topNets = enter(planOf(top), '', []);
  for (let frame; (frame = open.at(-1));) {
    const { plan, prefix, netOf } = frame;
    const instance = frame.next++;
    const target = plan.targets.at(instance);
    if (target === undefined) {
      open.pop();
      continue;
    }
    const { netlist } = plan.module;
    const name = prefix + netlist.instanceNames[instance];
    const outer = plan.pinNets
      .slice(plan.firstPin[instance], plan.firstPin[instance + 1])
      .map((net) => (net === UNCONNECTED ? net : netOf[net]));
    if (typeof target === 'string') {
      flat.instanceNames.push(name);
      flat.instanceCells.push(target);
      flat.instanceLines.push(netlist.instanceLines[instance]);
      files.push(netlist.instanceFiles?.[instance] ?? netlist.file);
      outer.forEach((net, pin) => {
        flat.pinNames.push(plan.pinNames[plan.firstPin[instance] + pin]);
        flat.pinNets.push(net);
      });
      flat.firstPin.push(flat.pinNets.length);
    } else {
      const inner = enter(planOf(target), `${name}/`, outer);
      const { ports } = target.netlist;
      scopes.set(name, { ports, nets: ports.map(({ net }) => inner[net]) });
    }
  }

  const { netNames, netOf } = nets.merge();
  flat.netNames = netNames;
  renumber(flat.pinNets, netOf);
  flat.ports = top.netlist.ports.map((port) => ({ ...port, net: netOf[topNets[port.net]] }));
  if (files.some((file) => file !== flat.file)) flat.instanceFiles = files;
  if (scopes.size > 0) {
    for (const scope of scopes.values()) renumber(scope.nets, netOf);
    flat.scopes = scopes;
    refuseEqualNames(flat);
  }
  return flat;
}

/** An escaped name may hold a slash, and so be the flattened name of another instance. */
function refuseEqualNames(netlist: Netlist): void {
  const seen = new NameTable(netlist.instanceNames);
  netlist.instanceNames.forEach((name, instance) => {
    if (seen.enter(name, instance) === ABSENT) return;
    const message = `two instances are both named ${name} once the hierarchy is flattened`;
    fail(VerilogCode.duplicateInstance, message, 'Rename one of them.', instanceLocation(netlist, instance));
  });
}
