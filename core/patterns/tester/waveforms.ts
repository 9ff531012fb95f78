import { quote } from '../../formats/stil/codes.ts';
import { ONE, PULSE, UNKNOWN, ZERO } from '../pattern.ts';
import { smallBytes } from './slab.ts';

/** The value of a waveform that no bit value describes. It is refused only where a vector uses it. */
export const UNMODELLED = 4;
/** The character of a signal that has not been given one. */
export const UNSET = 0;

/** Times are in femtoseconds from the start of the tester cycle. */
export interface Waveform {
  value: number;
  /** When the level is reached, the pulse starts or the compare is made. */
  time: number;
  /** When the pulse or the compare window ends; otherwise `time`. */
  end: number;
  /** Whether it can stand for a pattern bit, so that an export may put another level in its place. */
  isBit: boolean;
  /** An input that is not driven, or an output that is expected to float. */
  floats?: boolean;
  /** The level around a pulse. */
  rest?: number;
  /** What it does, if UNMODELLED. */
  description?: string;
}

/** One signal's waveforms in one table. */
export interface SignalWaveforms {
  /** By character code. */
  byCharacter: (Waveform | undefined)[];
  /** The same as numbers: the value of each character that can stand for a pattern bit, or else UNMODELLED. */
  levels: Uint8Array;
  /** The character to write for ZERO, ONE and UNKNOWN. */
  spelling: (number | undefined)[];
  /** The earliest and the latest time of its ZERO and ONE waveforms, whichever an export may choose. */
  earliest: number;
  latest: number;
}

export interface WaveformTable {
  name: string;
  period: number | undefined;
  signals: SignalWaveforms[];
}

/** An event in STIL's one-letter form. */
export interface TimedEvent {
  time: number;
  event: string;
}

const CHARACTER_CODES = 256;
const LEVELS = new Map(Object.entries({ D: ZERO, U: ONE, N: UNKNOWN, ZD: ZERO, ZU: ONE, ND: ZERO, NU: ONE }));
const COMPARES = new Map(Object.entries({ L: ZERO, H: ONE, l: ZERO, h: ONE }));
const COMPARE_EVENTS = /^[LHTlht]$/;
const inOrder = (events: TimedEvent[]) => events.toSorted((a, b) => a.time - b.time);
const formOf = (events: TimedEvent[]) => events.map(({ event }) => event).join('');
const at = (value: number, time: number, isBit = true): Waveform => ({ value, time, end: time, isBit });

export const unmodelled = (description: string): Waveform => ({ ...at(UNMODELLED, 0), description });

/** What events do to an input. Those of a bidirectional pin may also compare. */
export function driveWaveform(events: TimedEvent[], twoWay: boolean): Waveform {
  // Keeping or repeating a level is no edge.
  const edges = inOrder(events)
    .filter(({ event }) => !/^[XP]$/.test(event) && !(twoWay && COMPARE_EVENTS.test(event)))
    .filter(({ event }, i, all) => event !== all[i - 1]?.event);
  const form = formOf(edges);
  const end = edges.at(-1)?.time ?? 0;
  if (form === 'Z' || (twoWay && form === '')) return { ...at(UNKNOWN, end, false), floats: true };
  const level = LEVELS.get(form);
  if (level !== undefined) return at(level, end);
  // Two edges are a pulse only if the cycle starts at the level that the last one left.
  if (/^(?:DUD|UDU)$/.test(form) || (/^(?:UD|DU)$/.test(form) && edges[0].time > 0)) {
    return {
      value: PULSE,
      time: edges[edges.length - 2].time,
      end,
      isBit: false,
      rest: form.endsWith('U') ? ONE : ZERO,
    };
  }
  return unmodelled(
    /^(?:DUDUD|UDUDU)$/.test(form) ? 'two pulses in one cycle' : `the events ${quote(form)} on an input`,
  );
}

/** What events do to an output. Those of a bidirectional pin may also drive. */
export function compareWaveform(events: TimedEvent[], twoWay: boolean): Waveform {
  const all = inOrder(events).filter(({ event }) => !(twoWay ? /^[ZDUNP]$/ : /^Z$/).test(event));
  const compares = all.filter(({ event }) => event !== 'X');
  const form = formOf(compares);
  if (form === '') return at(UNKNOWN, 0, !twoWay || all.length > 0);
  const { time } = compares[0];
  if (/^[Tt]$/.test(form)) return { ...at(UNKNOWN, time, false), floats: true };
  const value = COMPARES.get(form);
  if (value === undefined) return unmodelled(`the events ${quote(form)} on an output`);
  const closing = /[lh]/.test(form) ? all.find((event) => event.time > time) : undefined;
  return { value, time, end: closing?.time ?? time, isBit: true };
}

export function summarize(byCharacter: (Waveform | undefined)[], floatsUnset: boolean): SignalWaveforms {
  const levels = smallBytes(CHARACTER_CODES).fill(UNMODELLED);
  const summary: SignalWaveforms = { byCharacter, levels, spelling: [], earliest: Infinity, latest: -Infinity };
  byCharacter[UNSET] = { ...at(UNKNOWN, 0, false), floats: floatsUnset };
  byCharacter.forEach((waveform, character) => {
    if (!waveform?.isBit || waveform.value > UNKNOWN) return;
    levels[character] = waveform.value;
    summary.spelling[waveform.value] ??= character;
    if (waveform.value === UNKNOWN) return;
    summary.earliest = Math.min(summary.earliest, waveform.time);
    summary.latest = Math.max(summary.latest, waveform.end);
  });
  return summary;
}

/** Which of `signalCount` signals can pulse, and the level at which each input rests. */
export function findClocks(tables: WaveformTable[], inputCount: number, signalCount: number) {
  const [clocks, idle] = [new Uint8Array(signalCount), new Uint8Array(inputCount)];
  for (const { signals } of tables) {
    signals.slice(0, inputCount).forEach(({ byCharacter }, signal) =>
      byCharacter.forEach((waveform, character) => {
        if (waveform?.rest === undefined) return;
        if (clocks[signal] === 0) idle[signal] = waveform.rest;
        clocks[signal] = 1;
        if (idle[signal] !== waveform.rest) byCharacter[character] = unmodelled('pulses of both polarities on a pin');
      }),
    );
  }
  return { clocks, idle };
}
