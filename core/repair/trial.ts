import { entanglementOf } from '../atpg/encodable.ts';
import type { Tracer } from '../atpg/generator.ts';
import { nearestEncodable } from '../compression/encoder.ts';
import { endpointCount, NONE } from '../design/circuit.ts';
import { responseBit } from '../patterns/binding.ts';
import { type Pattern, UNKNOWN } from '../patterns/pattern.ts';
import type { Engine } from '../safety/engine.ts';
import { type LongEndpoint, QUICK_EFFORT } from '../safety/judge.ts';
import { judgesWholePatterns } from '../safety/metrics/parameters.ts';
import { hasLane, LANES, lowestBit, WORDS } from '../sim/lanes.ts';
import type { Goal } from './goals.ts';
import { toWitness, type Witness, Witnesses } from './witnesses.ts';

const FORBIDDEN = 1e9;

/** The variables that a candidate flips. */
export type Move = readonly number[];

/** One pattern under repair, and what it must keep. */
export interface Subject {
  /** Its response is UNKNOWN where it may not be compared. */
  pattern: Pattern;
  /** Its stimulus ahead of any repair. */
  first: Uint8Array;
  /** The faults that rely on this pattern, in rising order. */
  faults: Int32Array;
  /** Its long endpoints ahead of any repair. */
  targets: number[];
  /** No change may raise the whole die's WSA above this. */
  peakWsa?: number;
  /** Literals that must keep their values in every cycle. */
  pinned?: number[];
  /** Finds the needed bits far sooner than simulation does, though not the fewest. */
  trace?: Tracer;
}

/** A stimulus, judged in full. */
export interface Candidate {
  stimulus: Uint8Array;
  endpoints: LongEndpoint[];
  witnesses: Witness[];
  /** The subject's faults that no safe endpoint detects, and those of them that a risky one does. */
  lost: number[];
  hidden: number[];
}

/** Tries variations of one pattern, 128 at a time. */
export class Trial {
  readonly engine: Engine;
  readonly subject: Subject;
  readonly variables: number[][];
  current: Candidate;
  private readonly witnesses: Witnesses;
  private readonly targets: Set<number>;
  private readonly comparable: Uint8Array;
  /** The sets, resets and contentions that the pattern keeps off. So must every candidate. */
  private readonly guards: number[];
  /** For each frame, the pinned literals as they are 1 there. */
  private readonly pinned: number[][];
  private moves: Move[] = [[]];
  /** Under a decompressor that entangles cells: for each cell that can flip, all the cells that then do. */
  private encodableFlips?: Map<number, number[]>;

  constructor(engine: Engine, subject: Subject, variables: number[][]) {
    const { shape, response, stimulus } = subject.pattern;
    this.engine = engine;
    this.subject = subject;
    this.variables = variables;
    this.witnesses = new Witnesses(engine);
    this.targets = new Set(judgesWholePatterns(engine.model.limits.metric) ? [] : subject.targets);
    this.comparable = Uint8Array.from({ length: endpointCount(engine.model.circuit) }, (_, endpoint) => {
      const bit = responseBit(engine.model.binding, endpoint, shape.cycles);
      return Number(bit !== NONE && response[bit] !== UNKNOWN);
    });
    this.current = { stimulus, endpoints: [], witnesses: [], lost: [], hidden: [] };
    this.load();
    engine.simulator.run();
    this.guards = engine.simulator.guardsOff();
    const asItIs = (frame: number) => (literal: number) =>
      [literal, literal ^ 1].filter((each) => engine.simulator.lanesOf(frame, each, 0) & 1);
    this.pinned = Array.from(
      { length: engine.simulator.frames },
      (_, frame) => subject.pinned?.flatMap(asItIs(frame)) ?? [],
    );
    [this.current] = this.judge([0]);
  }

  /** The stimulus bits that flip with a variable. None, if the decompressor leaves it no choice. */
  flipsOf(variable: number): number[] {
    const bits = this.variables[variable];
    const { binding } = this.engine.model;
    if (bits[0] >= binding.flop.length || !entanglementOf(binding)) return bits;
    if (!this.encodableFlips) this.prefer([]);
    return this.encodableFlips?.get(bits[0]) ?? [];
  }

  /**
   * Spends the decompressor's freedom on some variables, in their order. One that the earlier ones imply cannot flip,
   * and flipping any other leaves the earlier ones as they are.
   */
  prefer(order: number[]): void {
    const compression = entanglementOf(this.engine.model.binding);
    const cells = order.map((variable) => this.variables[variable][0]);
    if (compression) this.encodableFlips = nearestEncodable(compression, this.current.stimulus, cells).encoder.moves();
  }

  /** The lanes of the last run in which every pinned literal surely has its value. */
  keepsPinned(): Int32Array {
    const { simulator } = this.engine;
    const lanes = new Int32Array(WORDS).fill(-1);
    this.pinned.forEach((literals, frame) => {
      for (const literal of literals)
        for (let word = 0; word < WORDS; word++) lanes[word] &= simulator.lanesOf(frame, literal, word);
    });
    return lanes;
  }

  /** Puts a stimulus in every lane, ready to be varied. */
  load(stimulus = this.current.stimulus): void {
    this.engine.simulator.broadcast({ ...this.subject.pattern, stimulus });
  }

  /** Where the lanes are in which a stimulus bit is 1. */
  bitAt(bit: number): number {
    return this.engine.simulator.stimulusAt(bit, this.subject.pattern.shape.cycles);
  }

  isChanged(variable: number, stimulus = this.current.stimulus): boolean {
    const [bit] = this.variables[variable];
    return stimulus[bit] !== this.subject.first[bit];
  }

  /** Observes, in every lane, each endpoint that may be compared and is not among `masked`. */
  observe(masked: readonly LongEndpoint[] = []): void {
    const { faults } = this.engine;
    for (let word = 0; word < WORDS; word++) {
      for (let endpoint = 0; endpoint < this.comparable.length; endpoint++) {
        faults.observe(endpoint, word, -this.comparable[endpoint]);
      }
      for (const { endpoint } of masked) faults.observe(endpoint, word, 0);
    }
  }

  private addMisses(faults: ArrayLike<number>, cost: number, costs: Float64Array): void {
    if (faults.length === 0 || cost === 0) return;
    const detected = this.engine.faults.detect(faults);
    for (let at = 0; at < detected.length; at++) {
      for (let lanes = ~detected[at]; lanes !== 0; lanes &= lanes - 1)
        costs[32 * (at % WORDS) + lowestBit(lanes)] += cost;
    }
  }

  /** Simulates a move in each lane, and estimates from the known paths what each costs. */
  estimate(moves: Move[], goal: Goal): Float64Array {
    const { simulator, faults, model } = this.engine;
    const { ints } = simulator.machine;
    const costs = new Float64Array(LANES);
    this.moves = moves;
    this.load();
    moves.forEach((move, lane) => {
      for (const variable of move) {
        costs[lane] += this.isChanged(variable) ? -goal.changed : goal.changed;
        for (const bit of this.flipsOf(variable)) {
          const at = this.bitAt(bit) + (lane >> 5);
          ints[at] ^= 1 << lane;
          ints[at ^ WORDS] ^= 1 << lane;
        }
      }
    });
    simulator.run();
    this.observe();
    this.addMisses(this.current.hidden, goal.undetected, costs);
    const alpha = model.limits.alpha / 1000;
    this.witnesses.survey((endpoint, load, clockWsa) => {
      const givenUp = this.targets.has(endpoint) ? goal.desensitized : 0;
      for (let word = 0; word < WORDS; word++) {
        let risky = 0;
        for (let lane = 32 * word; lane < 32 * word + 32; lane++) {
          costs[lane] += load[lane] === -Infinity ? givenUp : goal.clock * clockWsa[lane];
          if (load[lane] <= alpha) continue;
          costs[lane] += 1 + goal.excess * (load[lane] - alpha);
          risky |= 1 << lane;
        }
        faults.observe(endpoint, word, -this.comparable[endpoint] & ~risky);
      }
    });
    this.addMisses(this.subject.faults, goal.lost, costs);
    const allowed = this.keepsPinned();
    for (let lane = 0; lane < LANES; lane++) if (!hasLane(allowed, 0, lane)) costs[lane] = FORBIDDEN;
    return costs.subarray(0, moves.length);
  }

  /** Judges some lanes of the last estimate in full. One that turns on a guard or moves what is pinned is left out. */
  judge(lanes: number[]): Candidate[] {
    const { simulator, activity, quickJudge, faults } = this.engine;
    const undetected = (list: ArrayLike<number>, lane: number) => {
      const detected = faults.detect(list);
      return Array.from(list).filter((_, i) => !hasLane(detected, WORDS * i, lane));
    };
    activity.measure();
    const calm = this.keepsPinned().map((lanes, word) => lanes & simulator.keepsOff(this.guards, word));
    const { peakWsa } = this.subject;
    const wsa = peakWsa && activity.sum([...this.engine.model.regions.capacity.keys()]);
    const isQuiet = (lane: number) => !wsa || wsa[lane] <= Math.max(peakWsa, wsa[0]);
    const usable = lanes.filter((lane) => hasLane(calm, 0, lane) && isQuiet(lane));
    return usable.map((lane) => {
      const stimulus = this.current.stimulus.slice();
      for (const variable of this.moves[lane]) for (const bit of this.flipsOf(variable)) stimulus[bit] ^= 1;
      const { endpoints } = quickJudge.judge(lane, QUICK_EFFORT);
      const witnesses = endpoints.map((long) => toWitness(this.engine, long, quickJudge.arrivals.values));
      endpoints.forEach(({ endpoint }, i) => this.witnesses.add(endpoint, witnesses[i]));
      this.observe(endpoints.filter(({ risky }) => risky));
      const lost = undetected(this.subject.faults, lane);
      if (lost.length === 0) return { stimulus, endpoints, witnesses, lost, hidden: [] };
      this.observe();
      const gone = new Set(undetected(lost, lane));
      return { stimulus, endpoints, witnesses, lost, hidden: lost.filter((fault) => !gone.has(fault)) };
    });
  }

  /** Puts the current candidate's paths first again, so that newer ones never push them out. */
  refresh(): void {
    this.current.endpoints.forEach(({ endpoint }, i) => this.witnesses.add(endpoint, this.current.witnesses[i]));
  }

  cost({ stimulus, endpoints, lost, hidden }: Candidate, goal: Goal): number {
    const alpha = this.engine.model.limits.alpha / 1000;
    let cost = goal.lost * lost.length + goal.undetected * (lost.length - hidden.length);
    cost += goal.desensitized * this.targets.size;
    for (const { endpoint, risky, load, clockWsa } of endpoints) {
      if (this.targets.has(endpoint)) cost -= goal.desensitized;
      cost += goal.clock * clockWsa + (risky ? 1 + goal.excess * Math.max(0, load - alpha) : 0);
    }
    for (let variable = 0; goal.changed > 0 && variable < this.variables.length; variable++) {
      if (this.isChanged(variable, stimulus)) cost += goal.changed;
    }
    return cost;
  }

  /** Whether a candidate makes nothing risky, and gives up no long endpoint of the input and no fault. */
  givesUpNothing({ endpoints, lost }: Candidate): boolean {
    const { current } = this;
    const riskyNow = new Set(current.endpoints.filter(({ risky }) => risky).map(({ endpoint }) => endpoint));
    const long = new Set(endpoints.map(({ endpoint }) => endpoint));
    return (
      endpoints.every(({ endpoint, risky }) => !risky || riskyNow.has(endpoint)) &&
      current.endpoints.every(({ endpoint }) => long.has(endpoint) || !this.targets.has(endpoint)) &&
      lost.every((fault) => current.lost.includes(fault))
    );
  }
}
