import type { Design } from '../../design/circuit.ts';
import { FALL, NO_PATH, RISE } from '../../design/timing.ts';
import type { SdfSink } from '../../formats/sdf/delays.ts';
import { readSdf } from '../../formats/sdf/reader.ts';
import type { Source } from '../../formats/text/source.ts';
import { sharedInts } from '../../platform/shared.ts';
import type { ClockTree, PinTiming } from './physical.ts';

/** Reads the setup times and the clock pins' wires, which the default check has no use for. What is not given is 0. */
export function readPinTiming(design: Design, clock: ClockTree, sdf: Source | undefined): PinTiming {
  const { netlist, circuit, flopInstance, flopModel, arcPin } = design;
  const { firstEndpoint, firstArc, arcFrom } = circuit.gates;
  const base = firstArc[firstEndpoint];
  const flopsOf = Map.groupBy(flopInstance.keys(), (flop) => netlist.instanceNames[flopInstance[flop]]);
  const clockWire = sharedInts(circuit.flopCount);
  const setup = sharedInts(2 * (arcFrom.length - base)).fill(NO_PATH);
  const checked = new Set<number>();
  const sink: SdfSink = {
    ignoresCells: true,
    cell() {},
    ioPath() {},
    interconnect({ to, rise, fall }) {
      for (const flop of flopsOf.get(to.instance) ?? []) {
        if (to.pin !== flopModel[flop].clockPin) continue;
        clockWire[flop] = Math.max(clockWire[flop], (clock.inverted[clock.leaf[flop]] ? fall : rise) ?? 0);
      }
    },
    setup({ instance, pin, edge, time }) {
      for (const flop of flopsOf.get(instance) ?? []) {
        checked.add(flop);
        for (let arc = firstArc[firstEndpoint + flop]; arc < firstArc[firstEndpoint + flop + 1]; arc++) {
          if (pin !== undefined && pin !== arcPin[arc]) continue;
          const at = 2 * (arc - base);
          if (edge !== 'rise') setup[at + FALL] = Math.max(setup[at + FALL], time);
          if (edge !== 'fall') setup[at + RISE] = Math.max(setup[at + RISE], time);
        }
      }
    },
  };
  if (sdf) readSdf(sdf, sink, () => {});
  for (let at = 0; at < setup.length; at++) if (setup[at] === NO_PATH) setup[at] = setup[at ^ 1];
  for (let at = 0; at < setup.length; at++) if (setup[at] === NO_PATH) setup[at] = 0;
  return { clockWire, setup, withoutSetup: circuit.flopCount - checked.size };
}
