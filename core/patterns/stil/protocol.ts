import type { Location } from '../../diagnostics/diagnostic.ts';
import { withIncludes } from '../../formats/stil/includes.ts';
import { childrenOf, nameOf, Parser, type Statement } from '../../formats/stil/parser.ts';
import type { Source } from '../../formats/text/source.ts';
import { type Protocol, PULSE, UNKNOWN } from '../pattern.ts';
import { type Pins, refuseProtocol, waveformOf } from '../tester/vector.ts';
import type { WaveformTable } from '../tester/waveforms.ts';
import { defines, type Definitions, readDefinitions } from './definitions.ts';
import { NEXT, SAME, type Step } from './routines.ts';

/** What a file's procedures say, whatever its patterns. A chain without a ScanLength has length 0. */
export interface Procedures extends Protocol {
  /** ZERO or ONE where every capture procedure holds an input so, else UNKNOWN. */
  heldInputs: Uint8Array;
  /** Each input's value in the first vector of a load. */
  opening: Uint8Array;
}

/** Follows the input values through a routine's text, up to its first shift. */
class Levels {
  readonly values: Uint8Array;
  readonly held: Uint8Array;
  /** The values in each vector so far. */
  readonly vectors: Uint8Array[] = [];
  private readonly pins: Pins;
  private table: WaveformTable | undefined;

  constructor(definitions: Definitions) {
    this.pins = definitions.pins;
    this.values = new Uint8Array(definitions.signals.inputs.length).fill(UNKNOWN);
    this.held = this.values.slice();
  }

  follow(steps: Step[]): this {
    for (const step of steps) {
      if (step.kind === 'W') this.table = step.table;
      else if (step.kind === 'Loop') this.follow(step.steps);
      else if (step.kind === 'Invoke') this.follow(step.routine.isProcedure ? [] : step.routine.steps);
      else if (step.kind === 'Shift') return this.follow([...step.steps, step.vector]);
      else
        for (const { signal, character, joined } of step.given)
          if (!joined) this.give(signal, character, step.kind === 'F', step.at);
      if (step.kind === 'V') this.vectors.push(this.values.slice());
    }
    return this;
  }

  private give(signal: number, character: number, holds: boolean, at: Location): void {
    if (signal >= this.values.length || this.held[signal] !== UNKNOWN) return;
    const table = this.table ?? refuseProtocol('a procedure that sets inputs ahead of any W statement', at);
    const isData = character === NEXT || character === SAME;
    const value = isData ? UNKNOWN : waveformOf(this.pins, table, signal, character, at).value;
    this.values[signal] = value;
    if (holds && value !== PULSE) this.held[signal] = value;
  }
}

const common = (all: Uint8Array[]) =>
  all[0].map((value, input) => (all.every((other) => other[input] === value) ? value : UNKNOWN));

function readHead(source: Source): Statement[] {
  using parser = new Parser(source);
  const blocks: Statement[] = [];
  for (const block of parser.blocks()) {
    if (block.keyword === 'Pattern') break;
    if (defines(block)) blocks.push(block);
  }
  return blocks;
}

/** Reads the protocol of a STIL file, with or without patterns, or of an SPF. */
export const readProcedures = (source: Source) => withIncludes(source, proceduresOf);

function proceduresOf(source: Source): Procedures {
  const { file } = source;
  const blocks = readHead(source);
  const definitions = readDefinitions(blocks, { file }, true);
  const { signals, pins, routines } = definitions;
  const { chains, idle } = pins;
  const shifts = (body: Statement) => childrenOf(body, 'Shift').length > 0;
  const setup = routines.where((body) => nameOf(body, 0) === 'test_setup').flatMap(({ steps }) => steps);
  const run = ({ steps }: { steps: Step[] }) => new Levels(definitions).follow(setup).follow(steps);
  const loads = routines.where(shifts).map((routine) => run(routine).values);
  if (loads.length === 0) refuseProtocol('a protocol without a Shift block', { file });
  const captures = routines
    .where((body) => !shifts(body) && !/iddq/i.test(nameOf(body, 0)))
    .filter(({ takes }) => takes.some((count, signal) => count > 0 && signal < signals.inputs.length));
  const heldInputs = common((captures.length > 0 ? captures : [{ steps: [] }]).map((routine) => run(routine).held));
  const shiftInputs = common(loads);
  const first = new Levels(definitions).follow(setup).vectors.length;
  const opening = common(routines.where(shifts).map((routine) => run(routine).vectors[first]));
  for (const { scanIn } of chains) shiftInputs[scanIn] = UNKNOWN;
  const { inputs, outputs } = signals;
  return { file, inputs, outputs, chains, shiftInputs, idle, heldInputs, opening, digest: '' };
}
