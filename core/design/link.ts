import { counted, fail, listSome, type Notify, warning } from '../diagnostics/diagnostic.ts';
import type { Library, LibraryCell } from '../formats/liberty/library.ts';
import { type Netlist, ONE_NET, UNCONNECTED, ZERO_NET } from '../formats/verilog/netlist.ts';
import { IntList } from '../platform/int-list.ts';
import { type CellModel, modelCell } from './cell-model.ts';
import { instanceLocation, NONE } from './circuit.ts';
import { DesignCode } from './codes.ts';

export const OUTSIDE = -2;

export interface Pin {
  instance: number;
  pin: string;
}

/** A netlist whose cells, pins and drivers have been checked against the libraries. */
export interface LinkedNetlist {
  netlist: Netlist;
  models: CellModel[];
  /** For each net, the cell input pins and output ports on it. */
  loads: Int32Array;
  /** For each net, the first instance that drives it; OUTSIDE for a port or a constant. */
  drivers: Int32Array;
  /** The cell outputs on each net that has several drivers, of which a port may be one. */
  sharedNets: Map<number, Pin[]>;
  /** Twice an instance plus the number of one of its parts, each after all that drive it. */
  logicOrder: Int32Array;
}

export function netOnPin({ firstPin, pinNames, pinNets }: Netlist, instance: number, pin: string): number {
  for (let at = firstPin[instance]; at < firstPin[instance + 1]; at++) if (pinNames[at] === pin) return pinNets[at];
  return UNCONNECTED;
}

/** The output of an instance that is on a net. */
export const outputOn = (
  { netlist, models }: Pick<LinkedNetlist, 'netlist' | 'models'>,
  instance: number,
  net: number,
) => models[instance].outputs.keys().find((pin) => netOnPin(netlist, instance, pin) === net) ?? '';

const behaviour = ({ pins, flipFlop, flipFlops, latches, opaque, unsupported }: LibraryCell) =>
  JSON.stringify([pins, flipFlop, flipFlops, latches, opaque, unsupported]);

function findModels(netlist: Netlist, libraries: Library[], notify: Notify): CellModel[] {
  const used = new Set(netlist.instanceCells);
  const cells = new Map<string, LibraryCell>();
  for (const cell of libraries.flatMap((library) => library.cells)) {
    const first = cells.get(cell.name) ?? cell;
    cells.set(cell.name, first);
    if (first !== cell && used.has(cell.name) && behaviour(first) !== behaviour(cell)) {
      const message = `cell ${cell.name} is also defined, differently, at ${first.file}:${first.line}; that one is used`;
      notify(warning(DesignCode.cellDefinedTwice, message, 'Give the library that should win first.', cell));
    }
  }
  const models = new Map<string, CellModel>();
  return netlist.instanceCells.map((name, instance) => {
    const known = models.get(name);
    if (known) return known;
    const at = instanceLocation(netlist, instance);
    const cell = cells.get(name);
    if (!cell) {
      const others = [...used].filter((other) => other !== name && !cells.has(other));
      const also = others.length > 0 ? `; nor ${others.length > 1 ? 'are' : 'is'} ${listSome(others)}` : '';
      const message = `cell ${name}, of instance ${netlist.instanceNames[instance]}, is in no library${also}`;
      fail(DesignCode.missingCell, message, 'Give the Liberty file that defines it with --liberty.', at);
    }
    const model = modelCell(cell, at);
    models.set(name, model);
    return model;
  });
}

function findDrivers(netlist: Netlist, models: CellModel[]): Pick<LinkedNetlist, 'drivers' | 'sharedNets'> {
  const { file, netNames, instanceNames, firstPin, pinNames, pinNets } = netlist;
  const drivers = new Int32Array(netNames.length).fill(NONE);
  drivers[ZERO_NET] = drivers[ONE_NET] = OUTSIDE;
  const sharedNets = new Map<number, Pin[]>();
  const canFloat = ({ instance, pin }: Pin) => models[instance].outputs.get(pin)?.driver !== undefined;
  const share = (net: number, added: Pin) => {
    const instance = drivers[net];
    const first = instance === OUTSIDE ? [] : [{ instance, pin: outputOn({ netlist, models }, instance, net) }];
    const pins = [...(sharedNets.get(net) ?? first), added];
    sharedNets.set(net, pins);
    return net > ONE_NET && pins.every(canFloat);
  };
  const refuseSecond = (net: number, name: string, line: number) => {
    const other = drivers[net] === OUTSIDE ? 'a port or a constant' : instanceNames[drivers[net]];
    const message = `net ${netNames[net]} is driven by both ${name} and ${other}`;
    fail(DesignCode.severalDrivers, message, 'Give each net one driver, or only three-state ones.', { file, line });
  };
  for (const { name, direction, net, line } of netlist.ports) {
    if (direction === 'output') continue;
    if (drivers[net] !== NONE) refuseSecond(net, `port ${name}`, line);
    drivers[net] = OUTSIDE;
  }
  models.forEach(({ inputs, outputs, ignoredPins }, instance) => {
    for (let at = firstPin[instance]; at < firstPin[instance + 1]; at++) {
      const pin = pinNames[at];
      if (outputs.has(pin)) {
        const net = pinNets[at];
        if (net === UNCONNECTED) continue;
        if (drivers[net] === NONE) drivers[net] = instance;
        else if (!share(net, { instance, pin }))
          refuseSecond(net, instanceNames[instance], netlist.instanceLines[instance]);
      } else if (!inputs.has(pin) && !ignoredPins.has(pin)) {
        const message = `cell ${netlist.instanceCells[instance]}, of instance ${instanceNames[instance]}, has no pin ${pin}`;
        const remedy = `Its pins are ${[...inputs, ...outputs.keys()].join(', ')}. Check that the library fits this netlist.`;
        fail(DesignCode.unknownPin, message, remedy, instanceLocation(netlist, instance));
      }
    }
  });
  return { drivers, sharedNets };
}

function countLoads(netlist: Netlist, models: CellModel[], drivers: Int32Array): Int32Array {
  const loads = new Int32Array(drivers.length);
  const floating = (what: string, net: number, line: number) => {
    const cause = net === UNCONNECTED ? 'is not connected' : `is on net ${netlist.netNames[net]}, which nothing drives`;
    fail(DesignCode.floatingPin, `${what} ${cause}`, 'Drive it, or tie it to 0 or 1.', { file: netlist.file, line });
  };
  models.forEach(({ inputs, opaque }, instance) => {
    for (const pin of inputs) {
      const net = netOnPin(netlist, instance, pin);
      if (net === UNCONNECTED || drivers[net] === NONE) {
        if (opaque) continue;
        floating(`input ${pin} of ${netlist.instanceNames[instance]}`, net, netlist.instanceLines[instance]);
      }
      loads[net]++;
    }
  });
  for (const { name, direction, net, line } of netlist.ports) {
    if (direction === 'input') continue;
    if (drivers[net] === NONE) floating(`output ${name}`, net, line);
    loads[net]++;
  }
  return loads;
}

/** The cell outputs that drive a net. */
export function pinsDriving(linked: Omit<LinkedNetlist, 'logicOrder'>, net: number): Pin[] {
  const instance = linked.drivers[net];
  return linked.sharedNets.get(net) ?? (instance < 0 ? [] : [{ instance, pin: outputOn(linked, instance, net) }]);
}

/** Depth first, which keeps a gate near its inputs in memory. */
function orderLogic(linked: Omit<LinkedNetlist, 'logicOrder'>): Int32Array {
  const { netlist, models, drivers, sharedNets } = linked;
  const { firstPin, pinNames, pinNets } = netlist;
  const [PLACED, WAITING, OPEN] = [0, 1, 2];
  const state = new Uint8Array(2 * models.length);
  const nextPin = new Int32Array(state.length);
  models.forEach(({ parts }, instance) => {
    for (let unit = 2 * instance; unit < 2 * instance + parts.length; unit++) {
      state[unit] = WAITING;
      nextPin[unit] = firstPin[instance];
    }
  });
  const unplacedAmong = (pins: Pin[]) => {
    for (const { instance, pin } of pins) {
      const part = models[instance].parts.findIndex(({ outputs }) => outputs.some((output) => output.pin === pin));
      if (part >= 0 && state[2 * instance + part] !== PLACED) return 2 * instance + part;
    }
    return NONE;
  };
  const unplacedDriver = (net: number) => {
    const only = drivers[net];
    if (sharedNets.size === 0 || !sharedNets.has(net)) {
      if (only < 0 || (state[2 * only] === PLACED && state[2 * only + 1] === PLACED)) return NONE;
      if (models[only].parts.length === 1 && models[only].starts.length === 0) return 2 * only;
    }
    return unplacedAmong(pinsDriving(linked, net));
  };
  const order = new IntList(models.length);
  const open: number[] = [];
  const place = (root: number) => {
    open.push(root);
    while (open.length > 0) {
      const unit = open[open.length - 1];
      state[unit] = OPEN;
      const at = nextPin[unit];
      if (at === firstPin[(unit >> 1) + 1]) {
        state[unit] = PLACED;
        order.add(unit);
        open.pop();
        continue;
      }
      const isRead = models[unit >> 1].parts[unit & 1].reads.names.includes(pinNames[at]);
      const driver = isRead ? unplacedDriver(pinNets[at]) : NONE;
      if (driver === NONE) nextPin[unit]++;
      else if (state[driver] === WAITING) open.push(driver);
      else {
        const loop = open.slice(open.indexOf(driver)).map((member) => netlist.instanceNames[member >> 1]);
        const message = `there is a combinational loop of ${counted(loop.length, 'cell')}: ${listSome(loop, 6)}`;
        fail(DesignCode.loop, message, 'Break the loop in test mode.', instanceLocation(netlist, driver >> 1));
      }
    }
  };
  for (let root = 0; root < state.length; root++) if (state[root] === WAITING) place(root);
  return order.view();
}

export function linkNetlist(netlist: Netlist, libraries: Library[], notify: Notify): LinkedNetlist {
  const models = findModels(netlist, libraries, notify);
  const driven = findDrivers(netlist, models);
  const linked = { netlist, models, ...driven, loads: countLoads(netlist, models, driven.drivers) };
  return { ...linked, logicOrder: orderLogic(linked) };
}
