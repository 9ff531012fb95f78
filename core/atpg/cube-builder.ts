import { FALSE, stateLiteral } from '../design/circuit.ts';
import type { Compression } from '../patterns/binding.ts';
import { UNKNOWN } from '../patterns/pattern.ts';
import { Random } from '../platform/random.ts';
import type { Model } from '../safety/model.ts';
import { CubeEncoder, EncodableSolver, entanglementOf } from './encodable.ts';
import { Implication, type Justification, type Outcome } from './implication.ts';
import { Miter, roomForMiter } from './miter.ts';
import { SatSolver } from './sat.ts';
import { literalIn, type TestSpace, Unrolling } from './unrolling.ts';

const CAPTURE_CONFLICTS_TRIED = 12;
/** Other tests to try for a fault whose first test the decompressor cannot give. */
const ENCODINGS_TRIED = 8;
/** The share of the channel bits that a cube leaves to the fill, and so to a rescue. */
const ROOM_KEPT = 0.2;

/** Limits on conflicts, for each way of searching in turn. 0 leaves a way out. */
export interface SearchLimits {
  /** The structural search toward one endpoint, then toward all. */
  oneEndpoint: number;
  allEndpoints: number;
  sat: number;
  /** Gives up proofs for speed: see Justification. */
  narrow?: boolean;
}

export interface SearchOptions {
  /** Varies the endpoint and the choices, so that a second try gives another test. */
  random?: Random;
  /** Avoid cubes that themselves make flip-flops toggle at the launch. */
  avoidCaptureConflicts?: boolean;
}

/** Grows a test cube, one fault at a time. A cube is a list of source literals. */
export class CubeBuilder {
  readonly unrolling: Unrolling;
  readonly state: Implication;
  readonly miter: Miter;
  readonly cube: number[] = [];
  private readonly model: Model;
  /** For each length of the cube, the size of the trail. */
  private readonly trailSizes = [0];
  /** Only where the cube implies further cells through a decompressor. It then holds those too. */
  encoder?: CubeEncoder;

  constructor(model: Model, space: TestSpace) {
    this.model = model;
    this.unrolling = new Unrolling(model, space);
    this.state = new Implication(this.unrolling.graph, roomForMiter(model.circuit));
    this.miter = new Miter(model.circuit, this.unrolling, this.state, model.faultKind);
    this.retract();
  }

  get isFull(): boolean {
    return this.cube.length === this.unrolling.space.variables.length || (this.encoder?.room ?? 1) < ROOM_KEPT;
  }

  /** Adds source literals that the cube does not contradict. */
  extend(literals: Iterable<number>): void {
    for (const literal of literals) {
      if (this.add(literal)) for (const implied of this.encoder?.add(literal) ?? []) this.add(implied);
    }
  }

  private add(literal: number): boolean {
    const { state } = this;
    if (state.value[literal] !== UNKNOWN) return false;
    state.kernel.simulate(literal);
    this.trailSizes[this.cube.push(literal)] = state.size;
    return true;
  }

  retract(length = 0): void {
    const isEncoded = this.encoder && length === this.cube.length;
    this.cube.length = length;
    this.state.undo(this.trailSizes[length]);
    this.state.kernel.unblock();
    const compression = entanglementOf(this.model.binding);
    if (isEncoded || !compression || this.unrolling.space.unconstrained) return;
    this.encoder = new CubeEncoder(compression, this.unrolling.space);
    for (const literal of this.cube) this.encoder.add(literal);
  }

  /**
   * Forgets what earlier searches have learned, and says whether later ones are to learn from each other. That settles
   * neighbouring faults far sooner, but makes each result depend on the searches before it.
   */
  resetLemmas(keep: boolean): void {
    this.state.kernel.resetLemmas(keep);
  }

  /** What must be added to the cube for it to detect a fault. 'impossible' is a proof that nothing will do. */
  findTest(fault: number, limits: SearchLimits, options: SearchOptions = {}): Outcome {
    const { encoder } = this;
    const outcome = this.search(fault, limits, options);
    if (!encoder || !Array.isArray(outcome) || encoder.admits(outcome)) return outcome;
    for (let tries = 0; limits.allEndpoints > 0 && tries < ENCODINGS_TRIED; tries++) {
      const other = this.search(fault, limits, { random: options.random ?? new Random(fault, tries) });
      if (Array.isArray(other) && encoder.admits(other)) return other;
    }
    const compression = entanglementOf(this.model.binding);
    if (limits.sat === 0 || !compression) return 'aborted';
    return this.search(fault, { ...limits, oneEndpoint: 0 }, {}, compression);
  }

  /** With `through`, only the solver searches, and among the loads that the decompressor can give. */
  private search(fault: number, limits: SearchLimits, options: SearchOptions, through?: Compression): Outcome {
    const { state, miter } = this;
    const conditions = miter.conditions(fault);
    if (!conditions) return 'impossible';
    const { random } = options;
    const { narrow } = limits;
    const settled = state.size;
    conditions.push(...this.unrolling.constraints);
    let outcome: Outcome = state.kernel.assume(state.send(conditions), !narrow) ? 'aborted' : 'impossible';
    for (const wide of [false, true]) {
      const conflicts = wide ? limits.allEndpoints : limits.oneEndpoint;
      if (outcome !== 'aborted' || conflicts === 0) continue;
      const question = miter.ask(fault, wide ? 'all' : (random ?? 'nearest'));
      if (!question) continue;
      const goals = [...conditions, question.detected];
      if (!through)
        outcome = state.justify(goals, {
          settled,
          conflicts,
          random,
          narrow: narrow || (!wide && limits.allEndpoints > 0),
        });
      if (outcome === 'impossible' && !question.complete) outcome = 'aborted';
      if (outcome === 'aborted' && wide && limits.sat > 0)
        outcome = this.solveBySat(goals, settled, limits.sat, through);
      if (Array.isArray(outcome) && options.avoidCaptureConflicts)
        outcome = this.calm(goals, outcome, { settled, conflicts });
    }
    state.undo(settled);
    return outcome;
  }

  private solveBySat(goals: number[], settled: number, limit: number, through?: Compression): Outcome {
    const { state } = this;
    const { graph } = this.unrolling;
    const nodes = graph.count;
    using sat = new SatSolver(graph);
    const published = goals.map(state.publish(() => FALSE));
    for (const literal of [...published, ...this.cube]) sat.require(literal);
    const solution = new EncodableSolver(sat, this.unrolling, through, this.cube).solve(limit);
    graph.truncate(nodes);
    if (!Array.isArray(solution)) return solution;
    // With every source given, the structural search only picks out those that matter.
    return state.justify(goals, { settled, conflicts: 0, given: solution.filter((literal) => literal < 2 * nodes) });
  }

  /** For each flip-flop that a cube makes toggle at the launch: its literals before and after. */
  private captureConflicts(added: number[], settled: number): [number, number][] {
    const { state } = this;
    const { before, after } = this.unrolling;
    const start = state.size;
    for (const literal of added) state.set(literal);
    state.propagate();
    const conflicts: [number, number][] = [];
    for (let flop = 0; flop < this.model.circuit.flopCount; flop++) {
      const [early, late] = [before, after].map((frame) => literalIn(frame, stateLiteral(this.model.circuit, flop)));
      const isNew = Math.max(state.place[early >> 1], state.place[late >> 1]) >= settled;
      if (state.value[early] + state.value[late] === 1 && isNew) conflicts.push([early, late]);
    }
    state.undo(start);
    return conflicts;
  }

  /**
   * Backtracking on capture conflicts (Fukuzawa et al.): a flip-flop that the cube makes toggle counts as a conflict, and
   * is put up with only if the search finds no test without it.
   */
  private calm(goals: number[], first: number[], how: Justification): number[] {
    const { settled } = how;
    const tried = new Set<number>([FALSE]);
    let [best, conflicts] = [first, this.captureConflicts(first, settled)];
    for (let tries = 0; tries < CAPTURE_CONFLICTS_TRIED; tries++) {
      const conflict = conflicts.find(([early]) => !tried.has(early));
      if (!conflict) break;
      tried.add(conflict[0]);
      const [early, late] = conflict.map((literal) => this.state.simplified(literal));
      const steady = this.state.kernel.xor(early, late) ^ 1;
      if (this.state.kernel.overflowed.value) break;
      const outcome = this.state.justify([...goals, steady], how);
      if (!Array.isArray(outcome)) continue;
      const remaining = this.captureConflicts(outcome, settled);
      if (remaining.length >= conflicts.length) continue;
      [best, conflicts] = [outcome, remaining];
      goals.push(steady);
    }
    return best;
  }
}
