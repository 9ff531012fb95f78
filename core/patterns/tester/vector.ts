import { fail, type Location } from '../../diagnostics/diagnostic.ts';
import { quote, StilCode, unsupported } from '../../formats/stil/codes.ts';
import { PULSE, type ScanChain, type Signal, UNKNOWN } from '../pattern.ts';
import { smallBytes, smallDoubles } from './slab.ts';
import { UNMODELLED, type Waveform, type WaveformTable } from './waveforms.ts';

/** The origin of a character that no export may change. Any other origin is a position in the file's data. */
export const PROTOCOL = -1;
export const ONE_WAY = -1;

/** The tester's pins. Signals are numbered inputs first, then outputs; a bidirectional pin is one of each. */
export interface Pins {
  inputs: Signal[];
  outputs: Signal[];
  /** By signal: the other side of a bidirectional pin, or ONE_WAY. */
  twin: Int32Array;
  chains: ScanChain[];
  /** By signal: 1 if it can pulse. */
  clocks: Uint8Array;
  /** By input: the level at which a clock rests. */
  idle: Uint8Array;
}

/** Scan data for one signal: turn `from + k` of a vector takes `characters[start + k * stride]`, for k below `count`. */
export interface Stream {
  characters: string;
  /** The position of `characters[0]`. */
  position: number;
  start: number;
  stride: number;
  from: number;
  count: number;
  at: Location;
}

/** One tester cycle, applied `turns` times. */
export interface Vector {
  table: WaveformTable;
  /** By signal. */
  characters: Uint8Array;
  values: Uint8Array;
  origins: Float64Array;
  /** When its first and its last pulse start: Infinity and -Infinity if it has none. */
  firstRise: number;
  lastRise: number;
  turns: number;
  /** Present in a STIL Shift block or a WGL scan row. By signal. */
  streams?: Map<number, Stream>;
  /** No procedure call frames it, so only its values tell whether it belongs to a scan operation or a capture. */
  row: boolean;
  at: Location;
}

export function refuseProtocol(what: string, at: Location): never {
  return unsupported(what, 'Export the patterns with a plain load, capture and unload protocol.', at);
}

export function quotedSignal({ inputs, outputs }: Pick<Pins, 'inputs' | 'outputs'>, signal: number): string {
  return quote((inputs.at(signal) ?? outputs[signal - inputs.length]).name);
}

/** What a character means for a signal. Stops if it means nothing, or nothing that we model. */
export function waveformOf(
  pins: Pins,
  table: WaveformTable,
  signal: number,
  character: number,
  at: Location,
): Waveform {
  const waveform = table.signals[signal].byCharacter[character];
  if (waveform && waveform.value !== UNMODELLED) return waveform;
  const use = `${quote(String.fromCharCode(character))} on ${quotedSignal(pins, signal)}`;
  if (waveform) {
    const remedy = 'Use patterns with only levels, single pulses and compares for high or low.';
    unsupported(`${waveform.description}, which is the meaning of ${use}`, remedy, at);
  }
  const message = `the character ${use} is not in the waveform table ${quote(table.name)}`;
  return fail(StilCode.unknownCharacter, message, 'Correct the data, or define the waveform.', at);
}

export const waveformIn = (pins: Pins, { table, characters, at }: Vector, signal: number) =>
  waveformOf(pins, table, signal, characters[signal], at);

/** Locates a signal's character, for messages. */
type PlaceOf = (signal: number) => Location;

/** The vector that applies `characters`. */
export function makeVector(
  pins: Pins,
  state: { table: WaveformTable; characters: Uint8Array; origins: Float64Array },
  row: boolean,
  at: Location,
  placeOf: PlaceOf = () => at,
): Vector {
  const { table } = state;
  const { inputs, outputs, clocks, twin } = pins;
  const count = inputs.length + outputs.length;
  const vector: Vector = {
    table,
    characters: smallBytes(count),
    values: smallBytes(count),
    origins: smallDoubles(count),
    firstRise: Infinity,
    lastRise: -Infinity,
    turns: 1,
    streams: undefined,
    row,
    at,
  };
  const { characters, values, origins } = vector;
  for (let signal = 0; signal < count; signal++) {
    const character = (characters[signal] = state.characters[signal]);
    const level = (values[signal] = table.signals[signal].levels[character]);
    origins[signal] = level === UNMODELLED || clocks[signal] === 1 ? PROTOCOL : state.origins[signal];
    if (level === UNMODELLED) applyOther(pins, vector, signal, placeOf);
    if (signal >= inputs.length && twin[signal] !== ONE_WAY) settleTwoWay(pins, vector, signal, placeOf);
  }
  return vector;
}

/** A character that stands for no pattern bit, such as a pulse. */
function applyOther(pins: Pins, vector: Vector, signal: number, placeOf: PlaceOf): void {
  const { value, time } = waveformOf(pins, vector.table, signal, vector.characters[signal], placeOf(signal));
  vector.values[signal] = value;
  if (value !== PULSE) return;
  vector.firstRise = Math.min(vector.firstRise, time);
  vector.lastRise = Math.max(vector.lastRise, time);
}

/** The output side of a bidirectional pin is no data while the tester drives the pin. */
function settleTwoWay(pins: Pins, { table, characters, values, origins }: Vector, signal: number, placeOf: PlaceOf) {
  const driver = pins.twin[signal];
  if (table.signals[driver].byCharacter[characters[driver]]?.floats) return;
  if (values[signal] !== UNKNOWN) {
    refuseProtocol(`a compare on ${quotedSignal(pins, signal)} while the tester drives it`, placeOf(signal));
  }
  origins[signal] = PROTOCOL;
}

export const pulses = ({ firstRise }: Vector) => firstRise !== Infinity;

/** An input's level at the start and the end of a cycle. */
export const levelOf = ({ idle }: Pins, values: Uint8Array, input: number) =>
  values[input] === PULSE ? idle[input] : values[input];

/** Whether a vector expects a level on an output that is not one of `except`. */
export function compares({ inputs }: Pins, { values }: Vector, except?: ReadonlySet<number>): boolean {
  for (let signal = inputs.length; signal < values.length; signal++) {
    if (values[signal] !== UNKNOWN && !except?.has(signal)) return true;
  }
  return false;
}

export function expectsFloating({ inputs }: Pins, { table, characters, origins }: Vector): boolean {
  for (let signal = inputs.length; signal < origins.length; signal++) {
    if (origins[signal] === PROTOCOL && table.signals[signal].byCharacter[characters[signal]]?.floats) return true;
  }
  return false;
}

/** The scan-ins and scan-outs, as signals. */
export const scanPorts = ({ chains, inputs }: Pins) =>
  new Set(chains.flatMap(({ scanIn, scanOut }) => [scanIn, inputs.length + scanOut]));

export function checkChainPorts(pins: Pick<Pins, 'inputs' | 'outputs'>, chains: ScanChain[], file?: string): void {
  const ports = new Set<number>();
  for (const { scanIn, scanOut, line } of chains) {
    for (const signal of [scanIn, pins.inputs.length + scanOut]) {
      if (ports.has(signal)) {
        const what = `chains that share ${quotedSignal(pins, signal)}`;
        unsupported(what, 'Use patterns without scan compression.', { file, line });
      }
      ports.add(signal);
    }
  }
}
