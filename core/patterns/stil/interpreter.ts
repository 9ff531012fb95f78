import { fail } from '../../diagnostics/diagnostic.ts';
import { quote, StilCode, truncated, undefinedName, unsupported } from '../../formats/stil/codes.ts';
import { nameOf, Parser, type Statement } from '../../formats/stil/parser.ts';
import type { Source } from '../../formats/text/source.ts';
import { Cutter, type Interpretation, type Listener } from '../tester/cutter.ts';
import type { Editable } from '../tester/edit.ts';
import { PROTOCOL, refuseProtocol } from '../tester/vector.ts';
import { UNSET } from '../tester/waveforms.ts';
import type { Data } from './data.ts';
import { defines, type Definitions, ONE_RUN, readDefinitions } from './definitions.ts';
import { Machine } from './machine.ts';
import { State } from './state.ts';

/** The signals that a flat vector leaves as they are. They count as its data: an export writes them where it must. */
export interface Implied extends Editable {
  names: string[];
  /** The position from which each keeps its character, or PROTOCOL. */
  sources: number[];
  /** Where the vector's closing brace stands. */
  offset: number;
}

export interface StilListener extends Listener {
  /** The data of each statement, before it runs. */
  data?(data: Data | Implied): void;
}

/** Runs the statements of the Pattern blocks, and hands them to the cutter. */
class PatternRunner {
  readonly cutter: Cutter;
  private readonly definitions: Definitions;
  private readonly listener: StilListener;
  private readonly machine: Machine;
  private readonly flat: boolean;
  private blocks = 0;
  /** Text that relies on earlier data cannot be repeated elsewhere. */
  private relies = false;
  private context = '';

  constructor(definitions: Definitions, listener: StilListener) {
    this.definitions = definitions;
    this.listener = listener;
    this.machine = new Machine(definitions, listener.openBit);
    this.cutter = new Cutter(definitions.pins, listener);
    this.flat = !definitions.routines.haveShift();
  }

  startBlock(block: Statement): void {
    const { order, signals } = this.definitions;
    const due = order?.at(this.blocks++);
    if (order && (!due || nameOf(due, 0) !== nameOf(block))) {
      unsupported(`the Pattern ${quote(nameOf(block))}, which the bursts do not run at this point`, ONE_RUN, block);
    }
    this.machine.outer = new State(signals.all.length);
    this.context = '';
  }

  finish(at: Statement): Interpretation {
    const due = this.definitions.order?.at(this.blocks);
    if (due) undefinedName('the pattern or burst', nameOf(due, 0), due);
    const remedy = 'Export them with a Shift block, or with one vector for each shift.';
    return this.cutter.finish() ?? fail(StilCode.noPatterns, 'the file loads no scan pattern', remedy, at);
  }

  run(statement: Statement, block: Statement): void {
    const { flat, machine, cutter } = this;
    const { routines, decoder, pins } = this.definitions;
    const routine = routines.invokedBy(statement);
    const firstPosition = decoder.position;
    const data = statement.assignments.map((assignment) => decoder.decode(assignment, routine !== undefined));
    for (const each of data) this.listener.data?.(each);
    if (flat && routine && data.length > 0 && cutter.inPattern)
      refuseProtocol('calls with data among flat vectors', statement);
    const isRow = flat && statement.keyword === 'V';
    if (isRow) this.imply(statement, data);
    const vectors = machine.run(
      statement,
      data,
      routine,
      isRow || (!flat && (cutter.inPattern || routine?.scans === true)),
    );
    const { start, end, file, line, labels, keyword } = statement;
    // A procedure gives the caller's state back.
    if (!routine?.isProcedure || this.context === '')
      this.context = `${block.start} ${machine.outer.context(pins.clocks)}`;
    const context = this.relies ? String(end) : this.context;
    const call = `${keyword} ${routine?.name ?? ''}`;
    cutter.add(
      { start, end, file, line, labels, call, vectors, firstPosition, endPosition: decoder.position, context },
      flat,
    );
  }

  private imply({ end }: Statement, data: Data[]): void {
    const { signals, decoder, pins } = this.definitions;
    const state = this.machine.outer;
    const assigned = new Set(data.flatMap(({ members }) => members));
    const implied: Implied = { position: decoder.position, characters: '', names: [], sources: [], offset: end - 1 };
    for (let signal = 0; signal < pins.inputs.length + pins.outputs.length; signal++) {
      const character = state.characters[signal];
      const isSecondSide = signal >= pins.inputs.length && signals.twin[signal] >= 0;
      if (assigned.has(signal) || isSecondSide || pins.clocks[signal] === 1) continue;
      if (character === UNSET || state.held[signal] !== UNSET) continue;
      this.relies ||= state.origins[signal] !== PROTOCOL;
      implied.characters += String.fromCharCode(character);
      implied.names.push(signals.spellings[signal]);
      if (signals.hasBase(signal)) implied.names[implied.names.length - 1] = `'${signals.spellings[signal]}'`;
      implied.sources.push(state.origins[signal]);
      state.assign(signal, signals.twin[signal], character, decoder.position++);
    }
    this.listener.data?.(implied);
  }
}

/** Runs a STIL file from start to end, holding one pattern at a time. */
export function interpret(source: Source, listener: StilListener): Interpretation {
  using parser = new Parser(source);
  const blocks: Statement[] = [];
  let runner: PatternRunner | undefined;
  let last: Statement | undefined;
  for (const block of parser.blocks()) {
    if (block.keyword === 'Pattern') {
      runner ??= new PatternRunner(readDefinitions(blocks, block), listener);
      runner.startBlock((last = block));
      for (const statement of parser.body(block)) runner.run(statement, block);
    } else if (defines(block)) {
      if (runner) unsupported(`a ${block.keyword} after a Pattern block`, 'Move it ahead of the first one.', block);
      blocks.push(block);
    }
  }
  return runner && last
    ? runner.finish(last)
    : truncated('before any Pattern block (or it holds only a protocol)', parser.here);
}
