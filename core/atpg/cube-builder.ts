import { FALSE, stateLiteral } from '../design/circuit.ts';
import type { Compression } from '../patterns/binding.ts';
import { UNKNOWN } from '../patterns/pattern.ts';
import { Random } from '../platform/random.ts';
import type { Model } from '../safety/model.ts';
import { CubeEncoder, EncodableSolver, entanglementOf } from './encodable.ts';
import { Implication } from './implication.ts';
import { Justifier, type Outcome } from './justifier.ts';
import { Miter } from './miter.ts';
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
  private readonly justifier: Justifier;
  /** For each length of the cube, the size of the trail. */
  private readonly trailSizes = [0];
  /** Only where the cube implies further cells through a decompressor. It then holds those too. */
  private encoder?: CubeEncoder;

  constructor(model: Model, space: TestSpace) {
    this.model = model;
    this.unrolling = new Unrolling(model, space);
    this.state = new Implication(this.unrolling.graph);
    this.miter = new Miter(model.circuit, this.unrolling, this.state, model.faultKind);
    this.justifier = new Justifier(this.state);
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
    state.set(literal);
    state.propagate();
    this.trailSizes[this.cube.push(literal)] = state.size;
    return true;
  }

  retract(length = 0): void {
    this.cube.length = length;
    this.state.undo(this.trailSizes[length]);
    const compression = entanglementOf(this.model.binding);
    if (!compression || this.unrolling.space.unconstrained) return;
    this.encoder = new CubeEncoder(compression, this.unrolling.space);
    for (const literal of this.cube) this.encoder.add(literal);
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
    const { graph, constraints } = this.unrolling;
    const { random } = options;
    const [settled, nodes] = [state.size, graph.count];
    conditions.push(...constraints);
    let outcome: Outcome =
      conditions.every((literal) => state.set(literal)) && state.propagate() ? 'aborted' : 'impossible';
    const conditioned = state.size;
    for (const wide of [false, true]) {
      const limit = wide ? limits.allEndpoints : limits.oneEndpoint;
      if (outcome !== 'aborted' || limit === 0) continue;
      const { detected, complete } = miter.build(
        fault,
        wide ? 'all' : random ? (count) => random.below(count) : 'nearest',
      );
      const goals = [...conditions, detected];
      if (!through) outcome = this.justify(goals, settled, limit, random);
      if (outcome === 'impossible' && !complete) outcome = 'aborted';
      if (outcome === 'aborted' && wide && limits.sat > 0)
        outcome = this.solveBySat(goals, settled, limits.sat, through);
      if (Array.isArray(outcome) && options.avoidCaptureConflicts) outcome = this.calm(goals, settled, outcome, limit);
      state.undo(conditioned);
      graph.truncate(nodes);
    }
    state.undo(settled);
    return outcome;
  }

  private justify(goals: number[], settled: number, limit: number, random?: Random, given: number[] = []): Outcome {
    const { state } = this;
    const start = state.size;
    state.fit();
    state.focusOn(goals, settled);
    const possible = [...goals, ...given].every((literal) => state.set(literal));
    const outcome = possible ? this.justifier.solve(goals, settled, limit, random) : 'impossible';
    state.undo(start);
    state.unfocus();
    return outcome;
  }

  private solveBySat(goals: number[], settled: number, limit: number, through?: Compression): Outcome {
    using sat = new SatSolver(this.unrolling.graph);
    for (const literal of [...goals, ...this.cube]) sat.require(literal);
    const solution = new EncodableSolver(sat, this.unrolling, through, this.cube).solve(limit);
    // With every source given, the structural search only picks out those that matter.
    return Array.isArray(solution) ? this.justify(goals, settled, 0, undefined, solution) : solution;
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
  private calm(goals: number[], settled: number, first: number[], limit: number): number[] {
    const tried = new Set<number>([FALSE]);
    let [best, conflicts] = [first, this.captureConflicts(first, settled)];
    for (let tries = 0; tries < CAPTURE_CONFLICTS_TRIED; tries++) {
      const conflict = conflicts.find(([early]) => !tried.has(early));
      if (!conflict) break;
      tried.add(conflict[0]);
      const [early, late] = conflict.map((literal) => this.state.simplified(literal));
      const steady = this.unrolling.graph.xor(early, late) ^ 1;
      const outcome = this.justify([...goals, steady], settled, limit);
      if (!Array.isArray(outcome)) continue;
      const remaining = this.captureConflicts(outcome, settled);
      if (remaining.length >= conflicts.length) continue;
      [best, conflicts] = [outcome, remaining];
      goals.push(steady);
    }
    return best;
  }
}
