// The symbolic shift knows only a load's first vector. No other may set or reset what it traced.
import { type Design, endpointName, FALSE } from '../design/circuit.ts';
import { type Protocol, UNKNOWN } from '../patterns/pattern.ts';
import { HeldLogic } from '../patterns/scan-trace.ts';
import { refuseCompressed } from './codes.ts';
import type { ShiftStep } from './shift-step.ts';

interface Traced {
  /** The port of each of the protocol's inputs, and each port's value in a shift. */
  input: number[];
  held: Uint8Array;
  start: ShiftStep['start'];
  /** The flip-flops that a load decides, and those on whose captured values the unload rests. */
  loaded: number[];
  read: number[];
}

/** Expected values need not show such a reset: one that clears the masks goes unseen until a mask is turned on. */
export function refuseStrayResets(design: Design, { file, framing }: Protocol, traced: Traced): void {
  if (!framing?.strays) return;
  const { circuit } = design;
  const { clear, preset } = circuit.clocking;
  const { input, held, start, loaded, read } = traced;
  const [ahead, behind] = [framing.strays.ahead, framing.strays.behind].map((strays) => {
    const values = held.slice();
    input.forEach((port, signal) => strays[signal] && held[port] < UNKNOWN && (values[port] = UNKNOWN));
    return new HeldLogic(circuit, values);
  });
  const isUndone = (flop: number) =>
    typeof start[flop] === 'number' && ahead.reduce((start[flop] ? clear : preset)[flop]) !== FALSE;
  const stray =
    read.find((flop) => !ahead.isReleased(flop) || !behind.isReleased(flop)) ??
    loaded.find((flop) => isUndone(flop) || !behind.isReleased(flop));
  if (stray === undefined) return;
  const what = `a load procedure that may set or reset ${endpointName(design, stray)} after its first vector, or in some loads only`;
  refuseCompressed(what, file, 'Reset the decompressor in the first vector of every load, and nothing else.');
}
