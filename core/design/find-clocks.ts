import { fail, listSome } from '../diagnostics/diagnostic.ts';
import { instanceLocation } from './circuit.ts';
import { DesignCode } from './codes.ts';
import { type LinkedNetlist, netOnPin, OUTSIDE, pinsDriving } from './link.ts';

const CLOCK_NAME = /cl(?:oc)?k|(?:^|[^a-z])t?ck(?![a-z])/i;
const CONTROL_NAME = /(?:^|[^a-z])(?:en|enable|sel|select|gate|mode|bypass)(?![a-z])|cl(?:oc)?k(?:en|sel)/i;

/** What is known about the inputs that pulse. */
export interface ClockHints {
  /** The resting level of each, by name. */
  pulsed: Map<string, number>;
  /** No other input pulses, so none is guessed. */
  complete: boolean;
}

export const NO_HINTS: ClockHints = { pulsed: new Map(), complete: false };

/** The nets of the ports from which a pulse could reach `net`, and whether no cell on the way offers a choice. */
function sourcesOf(linked: LinkedNetlist, net: number): { ports: number[]; certain: boolean } {
  const seen = new Set([net]);
  let certain = true;
  for (const each of seen) {
    const before = pinsDriving(linked, each).flatMap(({ instance, pin }) =>
      (linked.models[instance].outputs.get(pin)?.passes ?? []).map((input) =>
        netOnPin(linked.netlist, instance, input),
      ),
    );
    if (linked.drivers[each] === OUTSIDE) continue;
    certain &&= before.length === 1;
    for (const earlier of before) seen.add(earlier);
  }
  return { ports: [...seen].filter((each) => linked.drivers[each] === OUTSIDE), certain };
}

/** The resting level of each input that may pulse: those of the hints, and those that flip-flops plainly need. */
export function findClocks(linked: LinkedNetlist, { pulsed, complete }: ClockHints): Map<string, number> {
  const { netlist, models } = linked;
  const portOn = new Map(
    netlist.ports.filter((port) => port.direction !== 'output').map((port) => [port.net, port.name]),
  );
  const leaves = new Map<number, number>();
  models.forEach(({ flops }, instance) => {
    if (flops.length === 0) return;
    for (const { clockPin } of flops) leaves.set(netOnPin(netlist, instance, clockPin), instance);
  });
  const found = Array.from(leaves, ([net, instance]) => {
    const { ports, certain } = sourcesOf(linked, net);
    return { instance, certain, names: ports.flatMap((port) => portOn.get(port) ?? []) };
  });
  const clocks = new Map(pulsed);
  const add = (names: string[]) => names.forEach((name) => clocks.set(name, pulsed.get(name) ?? 0));
  for (const { names, certain } of found) if (certain) add(names);
  if (complete) return clocks;
  for (const { names } of pulsed.size === 0 ? found : []) {
    add(names.filter((name) => CLOCK_NAME.test(name) && !CONTROL_NAME.test(name)));
  }
  for (const { names, instance } of pulsed.size === 0 ? found : []) {
    if (names.length === 0 || names.some((name) => clocks.has(name))) continue;
    const message = `the clock of flip-flop ${netlist.instanceNames[instance]} could come from ${listSome(names)}`;
    fail(
      DesignCode.unsupportedClock,
      message,
      'Name each clock input with --clock.',
      instanceLocation(netlist, instance),
    );
  }
  return clocks;
}
