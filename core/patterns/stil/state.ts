import { ONE_WAY, PROTOCOL } from '../tester/vector.ts';
import type { WaveformTable } from '../tester/waveforms.ts';
import { NEXT } from './routines.ts';

/** The waveform table and the characters in force, by signal. */
export class State {
  table: WaveformTable | undefined;
  readonly characters: Uint8Array;
  readonly origins: Float64Array;
  /** The character at which F holds a signal, or UNSET. */
  readonly held: Uint8Array;

  constructor(signalCount: number) {
    this.characters = new Uint8Array(signalCount);
    this.origins = new Float64Array(signalCount).fill(PROTOCOL);
    this.held = new Uint8Array(signalCount);
  }

  assign(signal: number, twin: number, character: number, origin: number): void {
    this.characters[signal] = character;
    this.origins[signal] = origin;
    if (twin === ONE_WAY) return;
    this.characters[twin] = character;
    this.origins[twin] = origin;
  }

  copy(other: State): void {
    this.table = other.table;
    this.characters.set(other.characters);
    this.origins.set(other.origins);
    this.held.set(other.held);
  }

  /** Becomes the state in which a procedure starts when `caller` calls it. */
  enter(caller: State): this {
    this.table = caller.table;
    this.held.set(caller.held);
    this.characters.set(caller.held);
    this.origins.fill(PROTOCOL);
    return this;
  }

  /** Equal at two places in a Pattern block where the same text means the same. No export changes one of `clocks`. */
  context(clocks: Uint8Array): string {
    const { table, characters, origins, held } = this;
    const given = Buffer.from(characters);
    for (let signal = 0; signal < given.length; signal++) {
      if (origins[signal] !== PROTOCOL && clocks[signal] === 0) given[signal] = NEXT;
    }
    return `${given.toString('latin1')}${Buffer.from(held).toString('latin1')}${table?.name}`;
  }
}
