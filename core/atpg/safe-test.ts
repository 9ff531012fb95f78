import type { Pattern } from '../patterns/pattern.ts';
import type { Engine } from '../safety/engine.ts';
import { FULL_EFFORT } from '../safety/judge.ts';
import { isPlain } from '../safety/model.ts';
import { hasLane, WORDS } from '../sim/lanes.ts';
import { EncodableSolver, entanglementOf } from './encodable.ts';
import { RiskFormula } from './risk-formula.ts';
import { SatSolver } from './sat.ts';
import { builderFor } from './survey.ts';
import { type TestSpace, variableLiteral, variableOf, withCube } from './unrolling.ts';

export interface ExactLimits {
  /** Candidates to try, and the solver's conflicts for each. */
  candidates: number;
  conflicts: number;
}

/**
 * A test that detects a fault at a safe endpoint, or a proof that the space has none. The solver proposes a test;
 * each path that makes it risky is ruled out, with all the activity that would do the same, and it proposes again.
 */
export function findSafeTest(
  engine: Engine,
  job: { space: TestSpace; fault: number; limits: ExactLimits },
): Pattern | 'impossible' | 'aborted' {
  const { space, fault, limits } = job;
  const { simulator, activity, quickJudge, faults, model } = engine;
  const builder = builderFor(engine, space);
  const { state, miter, unrolling } = builder;
  const { graph } = unrolling;
  const conditions = miter.conditions(fault);
  if (!conditions) return 'impossible';
  const nodes = graph.count;
  using sat = new SatSolver(graph);
  try {
    if (!conditions.every((literal) => state.set(literal)) || !state.propagate()) return 'impossible';
    const relied = new Map<number, number>();
    const { detected } = miter.build(
      fault,
      'all',
      (endpoint) => relied.set(endpoint, graph.source()).get(endpoint) ?? 0,
    );
    for (const literal of [...conditions, ...unrolling.constraints, detected]) sat.require(literal);
    const solver = new EncodableSolver(sat, unrolling, entanglementOf(model.binding));
    const formula = new RiskFormula(model, builder);
    const implied = [...state.trail.subarray(0, state.size)].filter((literal) => graph.isSource(literal >> 1));
    // Equal values before and after make for little activity, and all zeros is the nearest that a phase can ask for.
    const quiet = space.variables.map((_, variable) => variableLiteral(variable, 0));
    for (let candidate = 0; candidate < limits.candidates; candidate++) {
      const solution = solver.solve(limits.conflicts);
      // The formula has no unknowns, clock multiplexers or half cycles, so with those it proves nothing.
      if (!Array.isArray(solution)) return candidate > 0 && !isPlain(model) ? 'aborted' : solution;
      const cube = [...quiet, ...implied].filter((literal) => variableOf(literal) < space.variables.length);
      const pattern = {
        ...space.template,
        stimulus: solver.stimulusFor(withCube(space, space.template.stimulus, cube), solution),
      };
      simulator.simulate([pattern]);
      activity.measure();
      const risky = quickJudge.judge(0, FULL_EFFORT).endpoints.filter((long) => long.risky);
      faults.observeEverywhere(pattern);
      for (const { endpoint } of risky) for (let word = 0; word < WORDS; word++) faults.observe(endpoint, word, 0);
      if (hasLane(faults.detect([fault]), 0, 0)) return pattern;
      for (const long of risky) {
        const reliedOn = relied.get(long.endpoint);
        if (reliedOn === undefined || !solution.includes(reliedOn)) continue;
        if (!formula.covers(long)) return 'aborted';
        sat.require(reliedOn ^ 1, formula.risky(long, quickJudge.arrivals.values) ^ 1);
      }
    }
    return 'aborted';
  } finally {
    builder.retract();
    graph.truncate(nodes);
  }
}
