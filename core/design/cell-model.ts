import { fail, type Location } from '../diagnostics/diagnostic.ts';
import type { Expression, FlipFlop, Latch, LibraryCell, LibraryPin } from '../formats/liberty/library.ts';
import { named, not } from '../formats/liberty/make.ts';
import { interned } from '../formats/text/names.ts';
import { and, type CellFunction, choose, countAllUses, namesIn, or, rename, tabulate } from './cell-function.ts';
import { DesignCode } from './codes.ts';

export type { CellFunction };

const MOST_INPUTS = 16;
/** Stands for the first flip-flop's stored value among a function's inputs. No pin can have this name, or the next. */
export const STATE = '';
/** An input that is always unknown. */
export const UNKNOWN_INPUT = ' unknown';
export const flopState = (bit: number) => (bit === 0 ? STATE : ` flop ${bit}`);
export const latchState = (latch: number) => ` latch ${latch}`;
export const isInternal = (name: string) => name === STATE || name[0] === ' ';

export interface FlopModel {
  clockPin: string;
  fallingEdge: boolean;
  nextState: CellFunction;
  /** The name under which functions read it. */
  state: string;
  /** The library's name for the stored value, which is a fault site where the next state reads it. */
  stateName: string;
  clear?: CellFunction;
  preset?: CellFunction;
}

export interface LatchModel {
  enable: CellFunction;
  data: CellFunction;
  /** What it shows: the data, or its state. */
  value: CellFunction;
}

export interface OutputModel extends CellFunction {
  /** The pins that it reads other than through a latch: those by which a clock can pass. */
  passes: string[];
  /** For an output that can float, which is unknown while it does. */
  driver?: { enable: CellFunction; data: CellFunction };
}

/** The names that some functions read, and how many AND inputs each feeds once they are expanded. */
export interface Reads {
  names: string[];
  counts: number[];
}

/** Outputs that are evaluated together. A pad has two such parts, since it reads the pin that it drives. */
export interface Part {
  outputs: { pin: string; model: OutputModel }[];
  reads: Reads;
  /** The pins by which a clock can reach any of the outputs. */
  passes: string[];
  canFloat: boolean;
}

/** A library cell, checked and prepared once for all its instances. */
export interface CellModel {
  inputs: Set<string>;
  outputs: Map<string, OutputModel>;
  ignoredPins: Set<string>;
  /** The outputs that are in no part: functions of one flip-flop's state, or a black box's. */
  starts: string[];
  parts: Part[];
  flops: FlopModel[];
  /** Set when there is exactly one. */
  flop?: FlopModel;
  /** By the next states. */
  reads: Reads;
  latches: LatchModel[];
  opaque: boolean;
}

function outputModel(value: CellFunction, passes: string[], driver?: OutputModel['driver']): OutputModel {
  const { expression, inputs, truth, consensus } = value;
  return { expression, inputs, truth, consensus, passes, driver };
}

/** Rewrites a cell's functions in terms of its input pins and its states. */
class Resolver {
  readonly flipFlops: FlipFlop[];
  readonly latches: Latch[];
  readonly inputs: Set<string>;
  readonly refuse: (what: string) => never;
  private readonly cell: LibraryCell;

  constructor(cell: LibraryCell, usedAt: Location) {
    this.cell = cell;
    this.flipFlops = cell.opaque ? [] : (cell.flipFlops ?? (cell.flipFlop ? [cell.flipFlop] : []));
    this.latches = cell.opaque ? [] : (cell.latches ?? []);
    this.inputs = new Set(
      cell.pins.filter(({ direction }) => direction.startsWith('in')).map(({ name }) => interned(name)),
    );
    for (const { name, direction } of cell.pins) if (direction === 'internal') this.inputs.delete(name);
    this.refuse = (what) =>
      fail(
        DesignCode.unsupportedCell,
        `cell ${cell.name} (${cell.file}:${cell.line}) is ${what}, which Launchsafe cannot model`,
        'Use a netlist without this cell, or a library that makes it a black box.',
        usedAt,
      );
  }

  /** `open` are the names being resolved. A latch among them, or any without `transparent`, stands for its state. */
  resolve(written: Expression, transparent = true, open: string[] = []): Expression {
    return rename(written, (name) => {
      if (this.inputs.has(name)) return named(interned(name));
      const stores = ({ state, inverseState }: FlipFlop | Latch) => name === state || name === inverseState;
      const [bit, latch] = [this.flipFlops.findIndex(stores), this.latches.findIndex(stores)];
      if (bit >= 0) return name === this.flipFlops[bit].state ? named(flopState(bit)) : not(named(flopState(bit)));
      if (latch >= 0) {
        const state = latchState(latch);
        const value = transparent && !open.includes(state) ? this.latchValue(latch, open) : named(state);
        return name === this.latches[latch].state ? value : not(value);
      }
      const other = this.cell.pins.find((pin) => pin.name === name)?.function;
      if (!other || open.includes(name)) this.refuse(`a cell with a function of ${name}, which is none of its inputs`);
      return this.resolve(other, transparent, [...open, name]);
    });
  }

  latchValue(latch: number, open: string[] = []): Expression {
    const { enable, data, clear, preset } = this.latches[latch];
    const inner = (written: Expression) => this.resolve(written, true, [...open, latchState(latch)]);
    const passed = choose(inner(enable), inner(data), named(latchState(latch)));
    const set = preset ? or(inner(preset), passed) : passed;
    if (!clear) return set;
    return preset ? choose(inner(clear), and(inner(preset), named(UNKNOWN_INPUT)), set) : and(not(inner(clear)), set);
  }

  table(expression: Expression): CellFunction {
    if (namesIn(expression).length > MOST_INPUTS) {
      this.refuse(`a cell with a function of more than ${MOST_INPUTS} inputs`);
    }
    return tabulate(expression);
  }

  prepare(written: Expression): CellFunction {
    return this.table(this.resolve(written));
  }

  output(pin: LibraryPin): OutputModel {
    const unknown = named(UNKNOWN_INPUT);
    if (this.cell.opaque) {
      const value = tabulate(unknown);
      const floats = pin.direction === 'inout' || pin.threeState;
      return outputModel(value, [], floats ? { enable: value, data: value } : undefined);
    }
    const written = pin.function ?? this.refuse(`a cell whose output ${pin.name} has no function`);
    const direct = (each: Expression) => namesIn(this.resolve(each, false)).filter((name) => !isInternal(name));
    if (!pin.threeState) return outputModel(this.prepare(written), direct(written));
    const [enable, data] = [this.prepare(not(pin.threeState)), this.prepare(written)];
    const value = this.table(choose(enable.expression, data.expression, unknown));
    return outputModel(value, direct(written), { enable, data });
  }

  flop({ clockedOn, nextState, state, clear, preset }: FlipFlop, bit: number): FlopModel {
    const clock = this.prepare(clockedOn);
    if (clock.inputs.length !== 1 || isInternal(clock.inputs[0]) || clock.truth[0] === clock.truth[1]) {
      this.refuse('a flip-flop that is not clocked by one pin');
    }
    return {
      clockPin: clock.inputs[0],
      fallingEdge: clock.truth[0] === 1,
      nextState: this.prepare(nextState),
      state: flopState(bit),
      stateName: state,
      clear: clear && this.prepare(clear),
      preset: preset && this.prepare(preset),
    };
  }
}

function readsOf(functions: CellFunction[]): Reads {
  const uses = new Map<string, number>();
  for (const each of functions) countAllUses(each, uses);
  return { names: [...uses.keys()], counts: [...uses.values()] };
}

/** `usedAt` is an instance of the cell, for the message if it cannot be modelled. */
export function modelCell(cell: LibraryCell, usedAt: Location): CellModel {
  const resolver = new Resolver(cell, usedAt);
  if (cell.unsupported) resolver.refuse(cell.unsupported);
  const { inputs } = resolver;
  const opaque = cell.opaque !== undefined;
  const drives = (pin: LibraryPin) =>
    pin.direction === 'output' || (pin.direction === 'inout' && (opaque || pin.function !== undefined));
  const outputs = new Map(cell.pins.filter(drives).map((pin) => [interned(pin.name), resolver.output(pin)]));
  const flops = resolver.flipFlops.map((flipFlop, bit) => resolver.flop(flipFlop, bit));
  const latches = resolver.latches.map(({ enable, data }, latch) => ({
    enable: resolver.prepare(enable),
    data: resolver.prepare(data),
    value: resolver.table(resolver.latchValue(latch)),
  }));

  const isStart = ([, { inputs: read, driver }]: [string, OutputModel]) =>
    !driver && (opaque || (flops.length > 0 && read.length === 1 && flops.some((_, i) => flopState(i) === read[0])));
  const logic = [...outputs].filter((entry) => !isStart(entry));
  const parts = [...Map.groupBy(logic, ([pin]) => inputs.has(pin)).values()].map((members) => {
    const functions = members.flatMap(([, output]) => [output, ...Object.values(output.driver ?? {})]);
    const stored = latches.flatMap(({ enable, data, value }) => [enable, data, value]);
    return {
      outputs: members.map(([pin, model]) => ({ pin, model })),
      reads: readsOf([...functions, ...stored]),
      passes: members.flatMap(([, { passes }]) => passes),
      canFloat: members.some(([, { driver }]) => driver),
    };
  });
  if (latches.length > 0 && parts.length !== 1) resolver.refuse('a cell with a latch that no single output shows');

  const reads = readsOf(flops.map(({ nextState }) => nextState));
  const controls = flops.flatMap(({ clockPin, clear, preset }) => [clockPin, clear?.inputs, preset?.inputs].flat());
  const read = new Set([...reads.names, ...controls, ...parts.flatMap((part) => part.reads.names)]);
  // A bidirectional pin that nothing reads or drives is a supply, or an analogue pin.
  const idle = cell.pins.filter((pin) => pin.direction === 'inout' && !drives(pin) && !read.has(pin.name));
  for (const { name } of idle) inputs.delete(name);
  const ignoredPins = new Set([...cell.supplyPins, ...idle.map(({ name }) => name)]);
  const starts = [...outputs].filter(isStart).map(([pin]) => pin);
  const flop = flops.length === 1 ? flops[0] : undefined;
  return { inputs, outputs, ignoredPins, starts, parts, flops, flop, reads, latches, opaque };
}
