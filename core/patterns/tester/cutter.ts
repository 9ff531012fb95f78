import type { Location } from '../../diagnostics/diagnostic.ts';
import { overLimit } from '../../formats/stil/codes.ts';
import type { Source } from '../../formats/text/source.ts';
import { type Framing, type Pattern, UNKNOWN } from '../pattern.ts';
import { emptyScanBits, type ScanBits } from './bits.ts';
import { Capture, MAX_CYCLES, refuseLongCapture } from './capture.ts';
import { type OpenBitListener, ScanOperation } from './scan-operation.ts';
import { type PatternParts, Shapes } from './shapes.ts';
import {
  compares,
  expectsFloating,
  levelOf,
  type Pins,
  pulses,
  refuseProtocol,
  scanPorts,
  type Vector,
} from './vector.ts';

const MAX_WAITING = 4096;
/** So few equal pulses could also be a capture. */
const SHORT_CHAIN = 8;

export interface Span {
  /** Byte offsets in the source. */
  start: number;
  end: number;
}

/** One statement of a pattern block, once it has run. */
export interface Unit extends Span, Location {
  labels: Span[];
  /** What it does, without its data. */
  call: string;
  vectors: Vector[];
  /** Its data lies between these positions. */
  firstPosition: number;
  endPosition: number;
  /** Equal after two statements where the same text would mean the same. */
  context: string;
}

/** A pattern's stretch of the file: from the end of the pattern before it to the end of its own last capture. */
export interface Passage extends Span {
  labels: Span[];
  context: string;
}

export interface FoundPattern extends Pattern {
  parts: PatternParts;
  passage: Passage;
  /** The statements that unload it, or just follow it. */
  closer: (Span & Location & { labels: Span[] }) | undefined;
}

/** Vectors in the order of the tester. A scan operation loads `pattern`, if there is one, and unloads the one before. */
export type Stretch =
  | { kind: 'other'; vectors: Vector[] }
  | { kind: 'scan'; vectors: Vector[]; pattern: number }
  | { kind: 'capture'; vectors: Vector[]; pattern: number; cycle: number; isLast: boolean };

export interface Listener {
  /** Each stretch of text that loads, captures or unloads. */
  span?(span: Span & Location): void;
  /** Pattern data that stands apart from the statements that use it. */
  scanData?(span: Span): void;
  /** Each pattern, once the scan operation after it has run. */
  pattern?(pattern: FoundPattern): void;
  openBit?: OpenBitListener;
  stretch?(stretch: Stretch): void;
}

export interface Interpretation {
  pins: Pins;
  shiftInputs: Uint8Array;
  framing: Framing | undefined;
  /** The shortest time between a pattern's last two pulses, in femtoseconds. */
  capturePeriod: number | undefined;
  /** Where a capture first expects high impedance. */
  floating: Location | undefined;
}

/** Reads a file of some format from start to end. */
export type Interpreter = (source: Source, listener: Listener) => Interpretation;

// By hand, since `flatMap` takes ten times as long.
function vectorsOf(units: Unit[]): Vector[] {
  const all: Vector[] = [];
  for (const { vectors } of units) for (const vector of vectors) all.push(vector);
  return all;
}

/** Cuts a file's statements into patterns, holding one at a time. */
export class Cutter {
  private readonly pins: Pins;
  private readonly listener: Listener;
  private readonly ports: Set<number>;
  private readonly longest: number;
  private readonly shapes = new Shapes();
  private readonly found: Partial<Interpretation> = {};
  private count = 0;
  /** The statements since the last scan operation. */
  private waiting: Unit[] = [];
  private waitingVectors = 0;
  /** Those at its end that could be the shifts of a flat scan operation. */
  private run: Unit[] = [];
  private open: { load: ScanBits; inputs: Uint8Array; last: Unit; row: boolean } | undefined;
  private lastShift: Vector | undefined;
  private passage: Passage = { start: 0, end: 0, labels: [], context: '' };

  constructor(pins: Pins, listener: Listener) {
    this.pins = pins;
    this.listener = listener;
    this.ports = scanPorts(pins);
    this.longest = pins.chains.reduce((most, { length }) => Math.max(most, length), 0);
  }

  get inPattern(): boolean {
    return this.open !== undefined;
  }

  /** With `flat`, as many equal pulses in a row as the longest chain has cells are a scan operation. */
  add(unit: Unit, flat: boolean): void {
    if (unit.vectors.some(({ streams }) => streams)) return this.scan([unit]);
    this.waiting.push(unit);
    this.waitingVectors += Math.max(1, unit.vectors.length);
    if (flat && unit.vectors.length > 0 && this.extendRun(unit)) {
      return this.scan(this.waiting.splice(this.waiting.lastIndexOf(this.run[0])));
    }
    const limit = MAX_WAITING + (flat ? 4 * this.longest : 0);
    if (this.waitingVectors <= limit) return;
    if (this.open) {
      if (vectorsOf(this.waiting).filter(pulses).length > MAX_CYCLES) refuseLongCapture(unit);
      overLimit('the number of vectors between two scan operations', limit, unit);
    }
    this.passOver(this.waiting.splice(0, this.run.length > 0 ? this.waiting.lastIndexOf(this.run[0]) : Infinity));
    this.waitingVectors = 0;
  }

  /** Undefined if no pattern was loaded. */
  finish(): Interpretation | undefined {
    const { open, waiting, pins } = this;
    // Rows must give scan-in data even in the final unload.
    const isBare = open?.row && this.count > 0 && !vectorsOf(waiting).some((v) => pulses(v) || compares(pins, v));
    if (open && !isBare) this.close(waiting);
    else this.passOver(waiting);
    const { shiftInputs, framing, capturePeriod, floating } = this.found;
    return shiftInputs && this.count > 0 ? { pins, shiftInputs, framing, capturePeriod, floating } : undefined;
  }

  private extendRun(unit: Unit): boolean {
    const { pins, ports } = this;
    const [vector] = unit.vectors;
    const canShift =
      unit.vectors.length === 1 && vector.turns === 1 && pulses(vector) && !compares(pins, vector, ports);
    const matches = (values: Uint8Array) =>
      pins.inputs.every((_, input) => ports.has(input) || values[input] === vector.values[input]);
    if (!canShift || (this.run.length > 0 && !matches(this.run[0].vectors[0].values))) this.run = [];
    if (canShift) this.run.push(unit);
    const { shiftInputs } = this.found;
    return this.run.length === this.longest && (this.longest > SHORT_CHAIN || !shiftInputs || matches(shiftInputs));
  }

  /** Whether a statement only holds the inputs of a shift, with the clocks at rest. */
  private frames({ vectors }: Unit, shift: Vector, mayCompare?: Set<number>): boolean {
    const { pins, ports } = this;
    const agrees = ({ values }: Vector, input: number) =>
      ports.has(input) || shift.values[input] === UNKNOWN || values[input] === levelOf(pins, shift.values, input);
    return vectors.every(
      (vector) => vector.row && !compares(pins, vector, mayCompare) && pins.inputs.every((_, i) => agrees(vector, i)),
    );
  }

  private scan(shifting: Unit[]): void {
    const { pins, listener, waiting, found } = this;
    const own = vectorsOf(shifting);
    const main = own.find(({ streams }) => streams) ?? own[0];
    let cut = waiting.findLastIndex((unit) => !this.frames(unit, main, this.ports)) + 1;
    while (cut < waiting.length && waiting[cut].vectors.length === 0) cut++;
    const units = [...waiting.splice(this.open ? cut : Math.max(cut, waiting.length - 1)), ...shifting];
    const [first, last] = [units[0], units[units.length - 1]];
    const vectors = vectorsOf(units);
    const operation = new ScanOperation(pins, vectors, first.firstPosition, listener.openBit);
    const { load, unload, inputs } = operation;
    found.framing = operation.frame(found.framing);
    const common = (found.shiftInputs ??= inputs.slice());
    for (let input = 0; input < inputs.length; input++) if (common[input] !== inputs[input]) common[input] = UNKNOWN;
    const { file, line } = last;
    const closer = { file, line, start: first.start, end: last.end, labels: units.flatMap(({ labels }) => labels) };
    if (this.open) this.close(waiting, unload, closer);
    else if (unload?.values.some((value) => value !== UNKNOWN)) {
      refuseProtocol('an unload that compares, with no load before it', last);
    } else this.passOver(waiting);
    listener.span?.(closer);
    listener.stretch?.({ kind: 'scan', vectors, pattern: this.count });
    this.extend(units);
    [this.waiting, this.run, this.waitingVectors, this.lastShift] = [[], [], 0, main];
    if (load) this.open = { load, inputs, last, row: main.row };
  }

  private extend(units: Unit[]): void {
    for (const { end, labels, context } of units) {
      this.passage.end = end;
      this.passage.context = context;
      for (const label of labels) this.passage.labels.push(label);
    }
  }

  /** Statements that belong to no pattern, such as the test set-up. */
  private passOver(units: Unit[]): void {
    const vectors = vectorsOf(units);
    const stray = vectors.find((vector) => compares(this.pins, vector));
    if (stray) refuseProtocol('a compare with no scan load before it', stray.at);
    this.tell(vectors);
    this.extend(units);
  }

  private tell(vectors: Vector[]): void {
    if (vectors.length > 0) this.listener.stretch?.({ kind: 'other', vectors });
  }

  /** Ends the open pattern with the statements that capture it. */
  private close(units: Unit[], unload?: ScanBits, closer?: FoundPattern['closer']): void {
    const { pins, listener, open, passage, found, lastShift } = this;
    if (!open || !lastShift) return;
    const framing = units.findIndex((unit) => !this.frames(unit, lastShift));
    const captures = framing < 0 ? [] : units.slice(framing);
    const vectors = vectorsOf(captures);
    const capture = new Capture(pins, vectors, open.last.endPosition, open.inputs);
    const { cycles, period } = capture;
    if (period !== undefined) found.capturePeriod = Math.min(period, found.capturePeriod ?? Infinity);
    found.floating ??= vectors.find((vector) => expectsFloating(pins, vector))?.at;
    const calls = [open.last, ...units].map(({ call }) => call).concat(vectors.map(({ table }) => table.name));
    const parts = { load: open.load, cycles, unload: unload ?? emptyScanBits(open.load.values.length), calls };
    this.tell(vectorsOf(units.slice(0, units.length - captures.length)));
    cycles.forEach(({ vectors }, cycle) => {
      const isLast = cycle === cycles.length - 1;
      if (vectors.length > 0) listener.stretch?.({ kind: 'capture', vectors, pattern: this.count, cycle, isLast });
    });
    this.tell(capture.rests);
    for (const unit of units) listener.span?.(unit);
    this.extend(units);
    const { shape, stimulus, response } = this.shapes.assemble(parts);
    listener.pattern?.({ shape, stimulus, response, parts, passage, closer });
    this.count++;
    this.open = undefined;
    this.passage = { start: passage.end, end: passage.end, labels: [], context: '' };
  }
}
