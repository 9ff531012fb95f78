import { fail, type Location } from '../../diagnostics/diagnostic.ts';
import { malformed, overLimit, StilCode } from '../../formats/stil/codes.ts';
import type { Statement } from '../../formats/stil/parser.ts';
import { UNKNOWN } from '../pattern.ts';
import type { OpenBitListener } from '../tester/scan-operation.ts';
import { makeVector, ONE_WAY, PROTOCOL, refuseProtocol, type Stream, type Vector } from '../tester/vector.ts';
import { UNSET } from '../tester/waveforms.ts';
import { Arguments } from './arguments.ts';
import { type Data, throughMap } from './data.ts';
import type { Definitions } from './definitions.ts';
import { type Assigning, type Given, NEXT, type Routine, SAME, type Step } from './routines.ts';
import { State } from './state.ts';

const MAX_STEPS = 100_000;

/** Runs pattern statements as a tester would, and remembers where in the file each signal's character came from. */
export class Machine {
  /** The state of the Pattern block. */
  outer: State;
  private readonly arguments: Arguments;
  private readonly onOpenBit: OpenBitListener | undefined;
  private readonly definitions: Definitions;
  private readonly inner: State;
  /** What `#` and `%` give where the call has no data: the state without this call's data. */
  private readonly padding: State;
  private statement: Location = {};
  private vectors: Vector[] = [];
  private steps = 0;
  private isData = false;
  private row = false;

  constructor(definitions: Definitions, onOpenBit?: OpenBitListener) {
    const { length } = definitions.signals.all;
    this.definitions = definitions;
    this.onOpenBit = onOpenBit;
    this.arguments = new Arguments(definitions.signals, definitions.pins);
    [this.outer, this.inner, this.padding] = [new State(length), new State(length), new State(length)];
  }

  /** The vectors that a statement applies. Without `isData` it belongs to no pattern, and its data is protocol. */
  run(statement: Statement, data: Data[], routine: Routine | undefined, isData: boolean): Vector[] {
    const { file, line } = statement;
    this.statement = { file, line };
    this.vectors = [];
    this.steps = 0;
    this.isData = isData;
    this.row = !routine?.isProcedure;
    if (routine) {
      this.arguments.bind(data, routine, statement);
      const state = routine.isProcedure ? this.inner.enter(this.outer) : this.outer;
      this.padding.copy(state);
      this.execute(routine.steps, state);
      return this.vectors;
    }
    for (const step of this.definitions.routines.compile([statement], data)) {
      if (step.kind === 'Shift') refuseProtocol('a Shift block outside a procedure or macro', statement);
      if (!('given' in step)) {
        this.execute([step], this.outer);
        continue;
      }
      for (const given of step.given) {
        this.put(this.outer, given, given.character, isData && step.kind !== 'F' ? given.position : PROTOCOL);
      }
      this.finish(step, this.outer);
    }
    return this.vectors;
  }

  private execute(steps: Step[], state: State): void {
    this.steps += steps.length + 1;
    if (this.steps > MAX_STEPS) overLimit('the number of statements that this one runs', MAX_STEPS, this.statement);
    for (const step of steps) {
      if (step.kind === 'W') {
        state.table = step.table;
      } else if (step.kind === 'Loop') {
        this.loop(step.steps, step.count, state);
      } else if (step.kind === 'Invoke') {
        this.invoke(step.routine, state);
      } else if (step.kind === 'Shift') {
        this.execute(step.steps, state);
        this.shift(step.vector, state);
      } else {
        this.giveAll(state, step.given);
        this.finish(step, state);
      }
    }
  }

  /** A loop of one vector is kept as a count, however large. */
  private loop(steps: Step[], count: number, state: State): void {
    const before = this.vectors.length;
    for (let turn = 0; turn < count; turn++) {
      this.execute(steps, state);
      if (turn > 0 || this.vectors.length !== before + 1 || steps.at(-1)?.kind !== 'V') continue;
      this.vectors[before].turns = count;
      return;
    }
  }

  private invoke({ isProcedure, steps }: Routine, caller: State): void {
    if (!isProcedure) return this.execute(steps, caller);
    const padding = new State(caller.held.length);
    padding.copy(this.padding);
    this.execute(steps, new State(caller.held.length).enter(caller));
    this.padding.copy(padding);
  }

  private finish({ kind, given }: Assigning, state: State): void {
    if (kind === 'F') for (const { signal } of given) state.held[signal] = state.characters[signal];
    if (kind === 'V') this.vector(state);
  }

  private shift({ given }: Assigning, state: State): void {
    const { cursor, shifts } = this.arguments;
    const { twin } = this.definitions.signals;
    const streams = new Map<number, Stream>();
    for (const each of given) {
      const { signal, slot, character } = each;
      if (character !== NEXT) {
        this.give(state, each);
        continue;
      }
      if (state.held[signal] !== UNSET) refuseProtocol('scan data on a signal that F holds', this.statement);
      if (each.map) refuseProtocol('scan data that a Shift block maps or joins', this.statement);
      const stream = this.arguments.streamOf(slot);
      if (stream) streams.set(stream[0], stream[1]);
      this.set(state, signal, this.padding.characters[signal], this.padding.origins[signal]);
      // A bidirectional scan-out must not be driven while it is compared.
      if (stream && stream[0] === twin[signal]) this.set(state, signal, UNSET, PROTOCOL);
    }
    const vector = this.vector(state);
    vector.turns = shifts;
    vector.streams = streams;
    for (const each of given) {
      if (each.character !== NEXT) continue;
      cursor[each.slot] += shifts - 1;
      this.give(state, each);
    }
  }

  private giveAll(state: State, all: Given[]): void {
    for (let at = 0; at < all.length; at++) this.give(state, all[at]);
  }

  /** Applies one character of a routine's text. */
  private give(state: State, given: Given): void {
    const { padding } = this;
    const { signal, slot, character } = given;
    if (character !== NEXT && character !== SAME) {
      if (given.joined) this.put(state, given, character, PROTOCOL);
      else this.set(state, signal, character, PROTOCOL);
      padding.characters[signal] = state.characters[signal];
      padding.origins[signal] = given.joined ? state.origins[signal] : PROTOCOL;
      return;
    }
    const { data, first, stride, count, cursor } = this.arguments;
    const own = data[slot];
    const k = character === NEXT ? cursor[slot]++ : 0;
    if (!own || k < 0 || k >= count[slot]) {
      if (!given.joined) this.set(state, signal, padding.characters[signal], padding.origins[signal]);
      return;
    }
    const index = first[slot] + k * stride[slot];
    const origin = this.isData ? own.position + index : PROTOCOL;
    if (given.map || index >= own.joinsFrom) this.giveThroughMap(state, given, own, index, origin);
    else this.set(state, signal, own.characters.charCodeAt(index), origin);
  }

  private giveThroughMap(state: State, given: Given, own: Data, index: number, origin: number): void {
    let taken = own.characters.charCodeAt(index);
    if (given.mapped && given.map) {
      if (own.written) refuseProtocol('data that is mapped twice', own);
      (own.mapped ??= new Map()).set(index, given.map);
      taken = throughMap(given.map, taken);
    }
    const joins = index >= own.joinsFrom && {
      joined: true,
      map: this.definitions.signals.mapOf(own.assignment.target, given.signal),
    };
    this.put(state, joins ? { ...given, ...joins } : given, taken, origin);
  }

  /** A joined character combines with the one in force, as the WFCMap says; where that says nothing, it replaces it. */
  private put(state: State, { signal, joined, map }: Given, character: number, origin: number): void {
    const before = state.characters[signal];
    const result = (joined ? map?.get(String.fromCharCode(before, character)) : undefined) ?? character;
    if (result === character) return this.set(state, signal, character, origin);
    if (result !== before) return this.set(state, signal, result, PROTOCOL);
    // The drive stays, and the output side takes the new character if that compares nothing.
    const output = this.definitions.signals.twin[signal];
    if (output === ONE_WAY || state.table?.signals[output].byCharacter[character]?.value !== UNKNOWN) return;
    state.characters[output] = character;
    state.origins[output] = origin;
  }

  private set(state: State, signal: number, character: number, origin: number): void {
    const held = state.held[signal];
    if (held === UNSET) state.assign(signal, this.definitions.signals.twin[signal], character, origin);
    else if (character !== held) this.contradict(state, signal, character, origin);
  }

  /** Only an N may be given to a signal that F holds at something else. */
  private contradict(state: State, signal: number, character: number, origin: number): void {
    const held = state.held[signal];
    if (state.table?.signals[signal].byCharacter[character]?.value !== UNKNOWN) {
      const [holds, gives] = String.fromCharCode(held, character);
      const message = `F holds ${this.definitions.signals.quoted(signal)} at ${holds}, but it is given ${gives}`;
      fail(StilCode.heldConflict, message, 'Correct the data or the F statement.', this.placeOf(signal));
    }
    if (origin !== PROTOCOL) this.onOpenBit?.(origin, held);
  }

  private placeOf(signal: number): Location {
    const data = this.arguments.data[signal];
    return data && (data.line ?? 0) >= (this.statement.line ?? 0) ? data : this.statement;
  }

  private vector({ table, characters, origins }: State): Vector {
    if (!table) malformed('a vector comes before any W statement', this.statement);
    const { pins } = this.definitions;
    const vector = makeVector(pins, { table, characters, origins }, this.row, this.statement, (s) => this.placeOf(s));
    this.vectors.push(vector);
    return vector;
  }
}
