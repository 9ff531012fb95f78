import { EncodableSolver, entanglementOf } from '../atpg/encodable.ts';
import { RiskFormula } from '../atpg/risk-formula.ts';
import type { ExactLimits } from '../atpg/safe-test.ts';
import { SatSolver } from '../atpg/sat.ts';
import { builderFor } from '../atpg/survey.ts';
import { variableLiteral, variableOf } from '../atpg/unrolling.ts';
import type { Engine } from '../safety/engine.ts';
import { FULL_EFFORT } from '../safety/judge.ts';
import { isPlain } from '../safety/model.ts';
import { KEEP_FAULTS } from './goals.ts';
import { variablesReaching } from './rescue.ts';
import { takeBest } from './search.ts';
import { type Subject, Trial } from './trial.ts';
import { findVariables, type InputHabits } from './variables.ts';
import { findFreeVariables } from './x-identification.ts';

export interface ExactRescueJob {
  subject: Subject;
  habits: InputHabits;
  limits: ExactLimits;
  /** The job ends once the solver has failed to settle this many endpoints. */
  failures: number;
}

export interface ExactRescue {
  stimulus: Uint8Array;
  /** The endpoints that no setting of the free bits makes safe. */
  unavoidable: number[];
  unsettled: number;
}

/**
 * A setting of the free variables under which an endpoint is safe, as the variables to flip; or a proof that there is
 * none. The solver proposes one, each path that makes it risky is ruled out, and it proposes again. Once the endpoint is
 * known to be rescuable, the endpoints that were safe must stay so too, and a failure then proves nothing.
 */
export function solveEndpoint(
  trial: Trial,
  endpoint: number,
  free: number[],
  limits: ExactLimits,
): number[] | 'impossible' | 'aborted' {
  const { engine, variables, current, subject } = trial;
  const { simulator, activity, quickJudge } = engine;
  const space = { template: { ...subject.pattern, stimulus: current.stimulus }, variables };
  const literalNow = (variable: number) => variableLiteral(variable, current.stimulus[variables[variable][0]]);
  const builder = builderFor(engine, space);
  const isFree = new Set(free);
  builder.extend(
    variables
      .keys()
      .filter((variable) => !isFree.has(variable))
      .map(literalNow),
  );
  const { graph, constraints } = builder.unrolling;
  const nodes = graph.count;
  using sat = new SatSolver(graph);
  try {
    for (const literal of constraints) sat.require(builder.state.simplified(literal));
    for (const literal of builder.cube) sat.require(literal);
    const solver = new EncodableSolver(sat, builder.unrolling, entanglementOf(engine.model.binding), builder.cube);
    const formula = new RiskFormula(engine.model, builder);
    const tolerated = new Set(current.endpoints.filter((long) => long.risky).map((long) => long.endpoint));
    let [stimulus, rescuable, provable] = [current.stimulus, false, isPlain(engine.model)];
    for (let candidate = 0; candidate <= limits.candidates; candidate++) {
      simulator.simulate([{ ...subject.pattern, stimulus }]);
      // The formula keeps every set and reset off, so it says nothing about a pattern that has one on.
      provable &&= !simulator.forced;
      activity.measure();
      const risky = quickJudge.judge(0, FULL_EFFORT).endpoints.filter((long) => long.risky);
      rescuable ||= risky.every((long) => long.endpoint !== endpoint);
      const objections = risky.filter(
        (long) => long.endpoint === endpoint || (rescuable && !tolerated.has(long.endpoint)),
      );
      if (objections.length === 0)
        return free.filter((variable) => stimulus[variables[variable][0]] !== current.stimulus[variables[variable][0]]);
      if (objections.some((long) => !formula.covers(long))) return 'aborted';
      for (const long of objections) sat.require(formula.risky(long, quickJudge.arrivals.values) ^ 1);
      for (const variable of free) sat.prefer(literalNow(variable));
      const solution = solver.solve(limits.conflicts);
      if (!Array.isArray(solution)) return rescuable || !provable ? 'aborted' : solution;
      stimulus = solver.stimulusFor(
        current.stimulus,
        solution.filter((literal) => isFree.has(variableOf(literal))),
      );
    }
    return 'aborted';
  } finally {
    builder.retract();
    graph.truncate(nodes);
  }
}

/** Asks the solver about each risky endpoint of a pattern, and takes the rescues that it finds. */
export function rescueExactly(engine: Engine, { subject, habits, limits, failures }: ExactRescueJob): ExactRescue {
  const trial = new Trial(engine, subject, findVariables(subject.pattern, engine.model.binding, habits));
  const { endpoints, witnesses } = trial.current;
  const { movable } = variablesReaching(
    trial,
    witnesses.filter((_, i) => endpoints[i].risky).map(({ area }) => area),
  );
  // The other bits stay as they are throughout, so a proof still holds after a later rescue.
  const free = findFreeVariables(trial, [...new Set([...movable, ...trial.variables.keys()])], [], true);
  const unavoidable: number[] = [];
  let unsettled = 0;
  const isRisky = (endpoint: number) =>
    trial.current.endpoints.some((long) => long.endpoint === endpoint && long.risky);
  for (const { endpoint } of endpoints) {
    if (!isRisky(endpoint) || unsettled >= failures) continue;
    const outcome = solveEndpoint(trial, endpoint, free, limits);
    if (outcome === 'impossible') unavoidable.push(endpoint);
    else if (outcome === 'aborted' || !takeBest(trial, [outcome], KEEP_FAULTS)) unsettled++;
  }
  return { stimulus: trial.current.stimulus, unavoidable, unsettled };
}
