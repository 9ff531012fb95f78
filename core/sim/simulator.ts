import {
  type Circuit,
  endpointLiteral,
  FALSE,
  inputLiteral,
  NONE,
  stateLiteral,
  TRUE,
  unbuffered,
} from '../design/circuit.ts';
import type { Binding } from '../patterns/binding.ts';
import { CARRIED, FIXED, ONE, type Pattern, PULSE, UNKNOWN, ZERO } from '../patterns/pattern.ts';
import type { Random } from '../platform/random.ts';
import { ClockEvents } from './clock-events.ts';
import { hasLane, WORDS } from './lanes.ts';
import { Machine } from './machine.ts';

/**
 * Three-valued simulation of up to 128 patterns, with one or two frames for each capture cycle. Patterns end together in
 * the last cycle; a shorter one waits, unclocked, through the first. Places ("at") are indices into `machine.ints`.
 */
export class Simulator {
  readonly circuit: Circuit;
  readonly binding: Binding;
  readonly machine: Machine;
  /** The address of each gate's literal. */
  readonly gateLiterals: number;
  readonly fanins: number;
  /** The literals that a test should keep at 0: the scan cells' sets and resets, and contention. */
  readonly guards: number[];
  /** Goes up with every run. */
  runs = 0;
  frames = 2;
  /** Whether in the last run some set or reset was not surely off. */
  forced = false;
  /** The two frames that are being judged. A run puts them ahead of the last two leading edges. */
  window = { before: 0, after: 1 };
  /** The address of each frame, and of one more for after the last edge. */
  readonly frameAddress: number[] = [];
  /** For each frame, the address of the lanes whose patterns have begun. */
  private readonly liveAddress: number[] = [];
  /** Sources alone: the loaded states, and the inputs as they are while shifting. */
  private readonly loaded: number;
  /** For each scan bit, the literal that is 1 where the tester loads a 1, and where it unloads one. */
  private readonly loadLiterals: Int32Array;
  private readonly unloadLiterals: Int32Array;
  private readonly phases: number;
  private readonly events: ClockEvents;
  private readonly tables: Record<'fires' | 'nextStates' | 'gateList' | 'gateValues', number>;
  private readonly clocks: number[];
  private readonly bidirectional: number[];
  private doubts: { frame: number; state: number; lane: number }[] = [];

  constructor(circuit: Circuit, binding: Binding, machine = new Machine()) {
    const { clocking, logic, gates } = circuit;
    this.machine = machine;
    this.gateLiterals = machine.store(gates.literal);
    this.circuit = circuit;
    this.binding = binding;
    this.phases = clocking.phases;
    this.fanins = machine.store(logic.fanins);
    this.tables = {
      fires: machine.store(clocking.fires),
      nextStates: machine.store(clocking.fires.map((_, flop) => endpointLiteral(circuit, flop))),
      gateList: machine.reserve(gates.count + gates.arcFrom.length),
      gateValues: machine.reserve(Math.ceil(gates.count / 4)),
    };
    this.events = new ClockEvents(circuit, machine, this.fanins);
    this.loaded = machine.reserve(2 * WORDS * logic.firstAnd);
    this.loadLiterals = binding.flop.map((flop, bit) => stateLiteral(circuit, flop) ^ binding.loadInverted[bit]);
    this.unloadLiterals = binding.flop.map((flop, bit) => stateLiteral(circuit, flop) ^ binding.unloadInverted[bit]);
    this.clocks = [...clocking.pulse.keys()].filter((input) => clocking.pulse[input] !== NONE);
    this.bidirectional = [...binding.input.keys()].filter((signal) => clocking.driven[binding.input[signal]] !== NONE);
    const guards = new Set([
      ...binding.flop.map((flop) => unbuffered(logic, circuit.flopForced[flop])),
      ...circuit.contention,
    ]);
    this.guards = [...guards].filter((literal) => literal !== FALSE);
    const hold = (literal: number) => this.set(this.loaded, literal, -1);
    hold(TRUE);
    binding.shiftInputs.forEach((value, input) => {
      const level =
        value === PULSE || (value >= UNKNOWN && clocking.pulse[input] !== NONE) ? clocking.idle[input] : value;
      if (level < UNKNOWN) hold(inputLiteral(input) ^ 1 ^ level);
      if (clocking.driven[input] !== NONE) hold(clocking.driven[input] ^ Number(value === UNKNOWN));
    });
    for (const clock of this.clocks) for (const edge of [0, 2]) hold((clocking.pulse[clock] + edge) ^ 1);
    this.clear(2);
  }

  /** The addresses of the window's frames. */
  get before(): number {
    return this.frameAddress[this.window.before];
  }

  get after(): number {
    return this.frameAddress[this.window.after];
  }

  /** The address of the lanes that hold a pattern. */
  get used(): number {
    return this.liveAddress[this.frames - 1];
  }

  /** Where the lanes are in which `literal` is 1. Those in which it is 0 are at this place XOR 4. */
  at(frameAddress: number, literal: number): number {
    return frameAddress / 4 + WORDS * literal;
  }

  /** One word of the lanes in which a literal is 1 in a frame. */
  lanesOf(frame: number, literal: number, word: number): number {
    return this.machine.ints[this.at(this.frameAddress[frame], literal) + word];
  }

  /** The frame that opens a cycle of a pattern with so many. */
  frameOf(cycle: number, cycles: number): number {
    return this.frames - this.phases * (cycles - cycle);
  }

  /** Makes a literal 1 in some lanes of one word, or of all. */
  private set(frameAddress: number, literal: number, lanes: number, word?: number): void {
    const { ints } = this.machine;
    const at = this.at(frameAddress, literal);
    for (let each = word ?? 0; each <= (word ?? WORDS - 1); each++) {
      ints[at + each] |= lanes;
      ints[(at ^ WORDS) + each] &= ~lanes;
    }
  }

  private copy(from: number, to: number, firstLiteral: number, endLiteral: number): void {
    this.machine.ints.copyWithin(this.at(to, firstLiteral), this.at(from, firstLiteral), this.at(from, endLiteral));
  }

  private clear(cycles: number): void {
    const { machine, circuit, loaded } = this;
    const { nodeCount, firstAnd } = circuit.logic;
    this.frames = this.phases * Math.max(2, cycles);
    this.doubts = [];
    while (this.frameAddress.length <= this.frames) {
      this.frameAddress.push(machine.reserve(2 * WORDS * nodeCount));
      this.liveAddress.push(machine.reserve(WORDS));
    }
    machine.ints.fill(
      0,
      this.at(loaded, stateLiteral(circuit, 0)),
      this.at(loaded, circuit.clocking.latches.firstState),
    );
    for (let frame = 0; frame <= this.frames; frame++) {
      this.copy(loaded, this.frameAddress[frame], 0, 2 * firstAnd);
      machine.ints.fill(0, this.liveAddress[frame] / 4, this.liveAddress[frame] / 4 + WORDS);
    }
  }

  /** Where the lanes are in which a stimulus bit is 1. */
  stimulusAt(bit: number, cycles: number): number {
    const { flop, input } = this.binding;
    if (bit < flop.length) return this.at(this.loaded, this.loadLiterals[bit]);
    const frame = this.frameOf(Math.floor((bit - flop.length) / input.length), cycles);
    return this.at(this.frameAddress[frame], inputLiteral(input[(bit - flop.length) % input.length]));
  }

  /** Where the lanes are in which a response bit is 1. */
  private responseAt(bit: number, cycles: number): number {
    const { circuit } = this;
    const { flop, output } = this.binding;
    if (bit < flop.length) return this.at(this.frameAddress[this.frames], this.unloadLiterals[bit]);
    const frame = this.frameOf(Math.floor((bit - flop.length) / output.length), cycles);
    const port = output[(bit - flop.length) % output.length];
    return this.at(this.frameAddress[frame], endpointLiteral(circuit, circuit.flopCount + port));
  }

  private apply({ shape: { cycles, access }, stimulus }: Pattern, word: number, lanes: number): void {
    const { ints } = this.machine;
    const { flop, input } = this.binding;
    const { idle, pulse, driven } = this.circuit.clocking;
    const { loadLiterals } = this;
    const loaded = this.loaded / 4 + word;
    for (let bit = 0; bit < loadLiterals.length; bit++) {
      // Only UNKNOWN has the higher bit, and a branch on a value would be mispredicted.
      const value = stimulus[bit];
      ints[loaded + WORDS * (loadLiterals[bit] ^ (~value & 1))] |= lanes & ((value >> 1) - 1);
    }
    for (let cycle = 0, first = flop.length; cycle < cycles; cycle++, first += input.length) {
      const frame = this.frameAddress[this.frameOf(cycle, cycles)];
      for (let signal = 0; signal < input.length; signal++) {
        const port = input[signal];
        const value = stimulus[first + signal];
        const level = value === PULSE ? idle[port] : value;
        const ones = this.at(frame, inputLiteral(port)) + word;
        ints[ones] = level === ONE ? ints[ones] | lanes : ints[ones] & ~lanes;
        ints[ones + WORDS] = level === ZERO ? ints[ones + WORDS] | lanes : ints[ones + WORDS] & ~lanes;
        if (value === PULSE && pulse[port] !== NONE) this.set(frame, pulse[port], lanes, word);
      }
      for (const signal of this.bidirectional) {
        let given = first + signal;
        while (access[given] === CARRIED) given -= input.length;
        const floats = stimulus[given] === UNKNOWN && access[given] === FIXED;
        this.set(frame, driven[input[signal]] ^ Number(floats), lanes, word);
      }
    }
    for (let frame = this.frameOf(0, cycles); frame <= this.frames; frame++) {
      ints[this.liveAddress[frame] / 4 + word] |= lanes;
    }
  }

  /** Puts each pattern in a lane, and simulates. */
  simulate(patterns: readonly Pattern[]): void {
    this.clear(Math.max(...patterns.map(({ shape }) => shape.cycles)));
    patterns.forEach((pattern, lane) => this.apply(pattern, lane >> 5, 1 << lane));
    this.run();
  }

  /** Puts one pattern in all lanes, to be varied through `stimulusAt` before `run`. */
  broadcast(pattern: Pattern): void {
    this.clear(pattern.shape.cycles);
    for (let word = 0; word < WORDS; word++) this.apply(pattern, word, -1);
  }

  /** Gives some stimulus bits one random value in each lane. */
  scramble(bits: readonly number[], cycles: number, random: Random): void {
    const { ints } = this.machine;
    for (let word = 0; word < WORDS; word++) {
      const lanes = random.bits();
      for (const bit of bits) {
        const at = this.stimulusAt(bit, cycles);
        ints[at + word] = lanes;
        ints[(at ^ WORDS) + word] = ~lanes;
      }
    }
  }

  /** From the next run on, and until new patterns are put in, a state is unknown as a frame begins. */
  doubt(frame: number, state: number, lane: number): void {
    this.doubts.push({ frame, state, lane });
  }

  /** Gives a cycle's second frame its inputs, with the pulsed ones active, and what the latches hold. */
  private activateClocks(rest: number, active: number): void {
    const { circuit } = this;
    const { ints } = this.machine;
    const { pulse, idle, latches } = circuit.clocking;
    this.copy(rest, active, 0, stateLiteral(circuit, 0));
    this.copy(rest, active, latches.firstState, 2 * circuit.logic.firstAnd);
    for (const clock of this.clocks) {
      for (let word = 0; word < WORDS; word++) {
        const lanes = ints[this.at(rest, pulse[clock]) + word];
        for (const literal of [inputLiteral(clock) ^ idle[clock], pulse[clock] ^ 1, pulse[clock] + 2]) {
          this.set(active, literal, lanes, word);
        }
      }
    }
    latches.held.forEach((held, latch) => {
      for (const rail of [0, 1]) {
        const from = this.at(rest, held ^ rail);
        ints.copyWithin(this.at(active, latches.firstState + 2 * latch + rail), from, from + WORDS);
      }
    });
  }

  run(): void {
    const { circuit, frameAddress, liveAddress, tables, events, frames, phases } = this;
    const { ints, kernels } = this.machine;
    const firstState = stateLiteral(circuit, 0);
    this.copy(this.loaded, frameAddress[0], firstState, circuit.clocking.latches.firstState);
    this.forced = false;
    for (let frame = 0; frame <= frames; frame++) {
      const [previous, now, next] = [
        frameAddress[frame - 1] ?? this.loaded,
        frameAddress[frame],
        frameAddress[frame + 1],
      ];
      if (frame % phases === 1) this.activateClocks(previous, now);
      for (const { frame: when, state, lane } of this.doubts) {
        if (when === frame) for (const rail of [0, 1]) ints[this.at(now, state ^ rail) + (lane >> 5)] &= ~(1 << lane);
      }
      // With one phase, nothing that follows the last edge can change a state.
      if (frame === frames && phases === 1) break;
      const forced = events.settle(previous, now, liveAddress[frame], frame > 0);
      this.forced ||= forced;
      if (frame === frames) break;
      kernels.clock(now, next, liveAddress[frame], tables.fires, tables.nextStates, firstState, circuit.flopCount);
      if (forced) events.force(now, next, liveAddress[frame]);
    }
    this.window = { before: frames - 2 * phases, after: frames - phases };
    this.runs++;
  }

  valueAt(at: number, lane: number): number {
    const { ints } = this.machine;
    return hasLane(ints, at, lane) ? ONE : hasLane(ints, at ^ WORDS, lane) ? ZERO : UNKNOWN;
  }

  /** Every response bit of the pattern in a lane, strobed or not. */
  response(lane: number, cycles: number): Uint8Array {
    const response = new Uint8Array(this.binding.flop.length + cycles * this.binding.output.length);
    const { ints } = this.machine;
    for (let bit = 0; bit < response.length; bit++) {
      const at = this.responseAt(bit, cycles);
      const one = hasLane(ints, at, lane);
      response[bit] = one | (UNKNOWN * (1 ^ (one | hasLane(ints, at ^ WORDS, lane))));
    }
    return response;
  }

  /** One word of the lanes in which an endpoint may capture at the window's end. Outputs do while the clocks rest. */
  capturing(endpoint: number, word: number): number {
    const { flopCount, outputCount, clocking } = this.circuit;
    if (endpoint < flopCount) return ~this.lanesOf(this.window.after, clocking.fires[endpoint] ^ 1, word);
    const control = endpoint - flopCount - outputCount;
    return this.window.after % this.phases === 0 || (control >= 0 && !clocking.latched[control]) ? -1 : 0;
  }

  /** For each gate, its values in the window: see `laneValues` in kernels/logic.ts. Valid until the next call, and only for `some`, if given. */
  laneValues(lane: number, some?: ArrayLike<number>): Uint8Array {
    const { count } = this.circuit.gates;
    const { gateList, gateValues } = this.tables;
    if (some) this.machine.ints.set(some, gateList / 4);
    const [list, length] = some ? [gateList, some.length] : [0, count];
    this.machine.kernels.laneValues(this.before, this.after, this.gateLiterals, list, length, lane, gateValues);
    return this.machine.bytes.subarray(gateValues, gateValues + count);
  }

  /** One word of the lanes in which a literal is `value` in some frame of their patterns. */
  everIs(literal: number, value: typeof ONE | typeof UNKNOWN, word: number): number {
    let lanes = 0;
    for (let frame = 0; frame < this.frames; frame++) {
      const high = this.lanesOf(frame, literal, word);
      const found = value === ONE ? high : ~high & ~this.lanesOf(frame, literal ^ 1, word);
      lanes |= found & this.machine.ints[this.liveAddress[frame] / 4 + word];
    }
    return lanes;
  }

  /** Whether two drivers of a net surely fight at some time in a lane's pattern. */
  contends(lane: number): boolean {
    return this.circuit.contention.some((fight) => (this.everIs(fight, ONE, lane >> 5) >>> lane) & 1);
  }

  /** One word of the lanes in which some guards are surely off throughout. */
  keepsOff(guards: readonly number[], word: number): number {
    return guards.reduce(
      (lanes, guard) => lanes & ~this.everIs(guard, ONE, word) & ~this.everIs(guard, UNKNOWN, word),
      -1,
    );
  }

  /** The guards that are surely off throughout the pattern in the first lane. */
  guardsOff(): number[] {
    return this.guards.filter((guard) => this.keepsOff([guard], 0) & 1);
  }
}
