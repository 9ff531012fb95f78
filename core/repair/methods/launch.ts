import type { CubeBuilder } from '../../atpg/cube-builder.ts';
import { builderFor } from '../../atpg/survey.ts';
import { literalIn, variableLiteral, withCube } from '../../atpg/unrolling.ts';
import { inputLiteral, stateLiteral } from '../../design/circuit.ts';
import { UNKNOWN } from '../../patterns/pattern.ts';
import type { FillTask } from './method.ts';

const CONFLICTS = 4;

/** A flip-flop or an input, as its literals on both sides of the launch. `bit` is its first stimulus bit. */
export interface LaunchPair {
  bit: number;
  early: number;
  late: number;
}

/** The literal that is true when `literal` has `value`. */
export const having = (literal: number, value: number) => literal ^ 1 ^ value;

/** A cube that is being filled, with all that its decided bits imply on both sides of the launch. */
export class Launch {
  readonly builder: CubeBuilder;
  /** In the order of the scan bits. */
  readonly flops: LaunchPair[];
  readonly inputs: LaunchPair[];
  private readonly cube: Uint8Array;
  private readonly conflicts: number;

  constructor({ trial, cube, effort }: Pick<FillTask, 'trial' | 'cube' | 'effort'>) {
    const { engine, variables, subject, current } = trial;
    const { circuit, binding } = engine.model;
    // What is compared has no bearing here, so patterns can share one unrolling.
    const response = subject.pattern.response.map(() => UNKNOWN);
    const template = { shape: subject.pattern.shape, stimulus: current.stimulus, response };
    this.builder = builderFor(engine, { template, variables });
    this.cube = cube;
    this.conflicts = CONFLICTS * effort;
    this.builder.extend(
      variables.flatMap(([bit], variable) => (cube[bit] === UNKNOWN ? [] : [variableLiteral(variable, cube[bit])])),
    );
    const { before, after } = this.builder.unrolling;
    const pair = (bit: number, literal: number) => ({
      bit,
      early: literalIn(before, literal),
      late: literalIn(after, literal),
    });
    this.flops = Array.from(binding.flop, (flop, bit) => pair(bit, stateLiteral(circuit, flop)));
    this.inputs = Array.from(binding.input, (port, signal) => pair(binding.flop.length + signal, inputLiteral(port)));
  }

  value(literal: number): number {
    return this.builder.state.value[literal];
  }

  /** Decides free bits so that some literals are true, if a short search finds how. */
  justify(goals: number[]): boolean {
    const { builder } = this;
    const { state, unrolling } = builder;
    if (goals.some((goal) => this.value(goal ^ 1) === 1)) return false;
    const open = goals.filter((goal) => this.value(goal) === UNKNOWN);
    if (open.length === 1 && unrolling.graph.isSource(open[0] >> 1)) builder.extend(open);
    else if (open.length > 0) {
      const found = state.justify(open, { settled: state.size, conflicts: this.conflicts });
      if (!Array.isArray(found)) return false;
      builder.extend(found);
    }
    return true;
  }

  /** Gives the chance that a literal is 1, with the undecided bits at one half and every AND's inputs independent. */
  probabilities(): (literal: number) => number {
    const { graph } = this.builder.unrolling;
    const { value } = this.builder.state;
    const chances = new Float64Array(2 * graph.count);
    for (let literal = 0; literal < chances.length; literal += 2) {
      const open = graph.isSource(literal >> 1)
        ? 0.5
        : chances[graph.fanins[literal]] * chances[graph.fanins[literal + 1]];
      chances[literal] = value[literal] === UNKNOWN ? open : value[literal];
      chances[literal + 1] = 1 - chances[literal];
    }
    return (literal) => chances[literal];
  }

  get stimulus(): Uint8Array {
    return withCube(this.builder.unrolling.space, this.cube, this.builder.cube);
  }
}
