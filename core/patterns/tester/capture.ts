import type { Location } from '../../diagnostics/diagnostic.ts';
import { unsupported } from '../../formats/stil/codes.ts';
import { CARRIED, FIXED, UNKNOWN, WRITABLE } from '../pattern.ts';
import { CycleBits, type Site } from './bits.ts';
import {
  compares,
  levelOf,
  ONE_WAY,
  type Pins,
  PROTOCOL,
  pulses,
  quotedSignal,
  refuseProtocol,
  type Vector,
} from './vector.ts';

export const MAX_CYCLES = 64;

export interface Cycle {
  vectors: Vector[];
  inputs: CycleBits;
  access: Uint8Array;
  outputs: CycleBits;
  /** Where later vectors of the cycle give an input again. `bit` is the input. */
  echoes: Site[];
  /** Inputs that an export must leave alone, because only they tell this cycle from its neighbour. */
  pinned: number[];
  pulsed: boolean;
  /** It gives nothing new: it only lets the clocks rest. */
  idle: boolean;
}

export function refuseLongCapture(at: Location): never {
  const remedy = 'Check ScanLength, and give each shift one vector with the same clocks and levels.';
  return unsupported(`more than ${MAX_CYCLES} capture cycles in a pattern`, remedy, at);
}

/** Groups the vectors between a load and the next scan operation into capture cycles. */
export class Capture {
  readonly cycles: Cycle[] = [];
  /** Closing vectors that are no cycle. */
  readonly rests: Vector[];
  private readonly pins: Pins;
  private readonly firstPosition: number;

  /** Data ahead of `firstPosition` belongs to the load, or to earlier patterns. */
  constructor(pins: Pins, vectors: Vector[], firstPosition: number, shiftInputs: Uint8Array) {
    this.pins = pins;
    this.firstPosition = firstPosition;
    // Counting a closing rest as a cycle would hide the real launch and capture from the check.
    const atSpeed = vectors.reduce((sum, vector) => sum + (pulses(vector) ? vector.turns : 0), 0) >= 2;
    const end = atSpeed ? vectors.findLastIndex((vector) => !this.isRestRow(vector)) + 1 : vectors.length;
    this.rests = vectors.slice(end);
    for (const vector of vectors.slice(0, end)) {
      if (!pulses(vector) || vector.turns === 1) this.add(vector);
      else for (let turn = 0; turn < vector.turns; turn++) this.add({ ...vector, turns: 1 });
    }
    if (this.cycles.at(-1)?.idle) this.rests.unshift(...(this.cycles.pop()?.vectors ?? []));
    if (this.cycles.length > 0) return;
    // A load that is unloaded at once gets a cycle in which nothing happens.
    const quiet = (value: number, input: number) => (value < UNKNOWN ? value : pins.idle[input]);
    const undriven = (input: number) => pins.twin[input] !== ONE_WAY && shiftInputs[input] === UNKNOWN;
    const { inputs } = this.addCycle(true);
    inputs.values.set(shiftInputs.map((value, input) => (undriven(input) ? UNKNOWN : quiet(value, input))));
  }

  /** The femtoseconds between the last two pulses, where the timing gives them. */
  get period(): number | undefined {
    const edges: number[] = [];
    let now = 0;
    for (const { vectors } of this.cycles) {
      for (const vector of vectors) {
        if (pulses(vector)) edges.push(now + vector.firstRise);
        now += (vector.table.period ?? NaN) * vector.turns;
      }
    }
    const period = (edges.at(-1) ?? NaN) - (edges.at(-2) ?? NaN);
    return period > 0 ? period : undefined;
  }

  private isRestRow(vector: Vector): boolean {
    const { clocks, idle } = this.pins;
    const resting = idle.every((level, input) => clocks[input] === 0 || vector.values[input] === level);
    return vector.row && resting && !compares(this.pins, vector);
  }

  private add(vector: Vector): void {
    const { clocks, inputs } = this.pins;
    const { at, table } = vector;
    const cycle = this.cycleFor(vector);
    const isFirst = cycle.vectors.push(vector) === 1;
    let settled = -Infinity;
    for (let signal = 0; signal < inputs.length; signal++) {
      const value = vector.values[signal];
      if (clocks[signal] === 1) {
        if (value === UNKNOWN) refuseProtocol(`an unknown level on the clock ${quotedSignal(this.pins, signal)}`, at);
        cycle.inputs.values[signal] = value;
      } else if (isFirst && !cycle.idle) settled = Math.max(settled, table.signals[signal].latest);
    }
    if (pulses(vector)) {
      if (vector.lastRise !== vector.firstRise) refuseProtocol('clocks that rise at different times in one cycle', at);
      if (settled >= vector.firstRise) refuseProtocol('inputs that change with or after the capture pulse', at);
      cycle.pulsed = true;
      cycle.idle = false;
    }
    this.readCompares(cycle, vector, settled);
  }

  /** The cycle that a vector joins or starts. */
  private cycleFor(vector: Vector): Cycle {
    const { pins } = this;
    const last = this.cycles.at(-1);
    const before = last?.vectors.at(-1);
    if (!last || !before) return this.startCycle(vector, undefined, false);
    const restated: number[] = [];
    const changed: number[] = [];
    const restates = vector.row && vector.table === before.table;
    for (let input = 0; input < pins.inputs.length; input++) {
      const was = before.origins[input];
      const is = vector.origins[input];
      const same = levelOf(pins, vector.values, input) === levelOf(pins, before.values, input);
      if (was === is && same) continue;
      const isEcho = was !== is && was !== PROTOCOL && is !== PROTOCOL && (restates || pins.twin[input] !== ONE_WAY);
      if (!isEcho) return this.startCycle(vector, before, false);
      (same ? restated : changed).push(input);
    }
    if (last.pulsed) return this.startCycle(vector, before, restated.length + changed.length === 0);
    if (changed.length > 0) {
      const cycle = this.startCycle(vector, before, false);
      this.pin(changed.find((input) => Math.max(vector.values[input], before.values[input]) < UNKNOWN) ?? changed[0]);
      return cycle;
    }
    for (const input of restated) {
      const position = vector.origins[input];
      last.echoes.push({ bit: input, count: 1, position, stride: 1, waveforms: vector.table.signals[input] });
    }
    return last;
  }

  /** Were an export to make the last two cycles' inputs equal, they would read as one cycle. */
  private pin(input: number): void {
    const [last, ...earlier] = this.cycles.toReversed();
    last.pinned.push(input);
    for (const cycle of earlier) {
      cycle.pinned.push(input);
      if (cycle.access[input] !== CARRIED) break;
    }
  }

  private addCycle(idle: boolean): Cycle {
    const { inputs, outputs } = this.pins;
    const access = new Uint8Array(inputs.length).fill(FIXED);
    const cycle: Cycle = {
      vectors: [],
      inputs: new CycleBits(inputs.length),
      access,
      outputs: new CycleBits(outputs.length),
      echoes: [],
      pinned: [],
      pulsed: false,
      idle,
    };
    this.cycles.push(cycle);
    return cycle;
  }

  private startCycle({ values, origins, table, at }: Vector, before: Vector | undefined, idle: boolean): Cycle {
    if (this.cycles.length === MAX_CYCLES) refuseLongCapture(at);
    const cycle = this.addCycle(idle);
    const { inputs, access } = cycle;
    for (let signal = 0; signal < access.length; signal++) {
      const origin = origins[signal];
      inputs.values[signal] = values[signal];
      if (origin === PROTOCOL) continue;
      const carried = before?.origins[signal] === origin && before.values[signal] === values[signal];
      if (!carried && this.isTaken(origin, 'inputs', signal)) {
        const name = quotedSignal(this.pins, signal);
        refuseProtocol(`a capture in which ${name} keeps its value from the load or from other earlier data`, at);
      }
      inputs.origins[signal] = origin;
      inputs.waveforms[signal] = table.signals[signal];
      access[signal] = carried ? CARRIED : WRITABLE;
    }
    return cycle;
  }

  /** Whether a character already stands for a bit ahead of the last cycle. An export could not change one alone. */
  private isTaken(origin: number, side: 'inputs' | 'outputs', index: number): boolean {
    const { cycles } = this;
    for (let cycle = 0; cycle < cycles.length - 1; cycle++) {
      const { origins } = side === 'inputs' ? cycles[cycle].inputs : cycles[cycle].outputs;
      if (origins[index] === origin) return true;
    }
    return origin < this.firstPosition;
  }

  private readCompares(cycle: Cycle, vector: Vector, settled: number): void {
    const { outputs } = cycle;
    const inputCount = this.pins.inputs.length;
    const refuse = (signal: number, why: string) => {
      const remedy = 'Export patterns that measure the outputs once in a cycle, ahead of its pulse, or mask them.';
      unsupported(`a compare on ${quotedSignal(this.pins, signal)} ${why}`, remedy, vector.at);
    };
    for (let output = 0; output < outputs.values.length; output++) {
      const signal = inputCount + output;
      const value = vector.values[signal];
      const origin = vector.origins[signal];
      if (origin === PROTOCOL) {
        if (value !== UNKNOWN) refuse(signal, 'that is not part of the pattern data');
        continue;
      }
      if (this.isTaken(origin, 'outputs', output)) refuse(signal, 'that stays in force in a later cycle');
      const waveforms = vector.table.signals[signal];
      const repeated = outputs.origins[output] === origin;
      if (waveforms.latest >= vector.firstRise || waveforms.earliest <= settled) {
        const when = waveforms.latest >= vector.firstRise ? 'after the capture pulse' : 'before the inputs are applied';
        if (value !== UNKNOWN || repeated) refuse(signal, when);
      } else if (outputs.origins[output] === PROTOCOL || (!repeated && value !== UNKNOWN)) {
        if (outputs.values[output] !== UNKNOWN) refuse(signal, 'that is made twice in one cycle');
        outputs.values[output] = value;
        outputs.origins[output] = origin;
        outputs.waveforms[output] = waveforms;
        cycle.idle = false;
      }
    }
  }
}
