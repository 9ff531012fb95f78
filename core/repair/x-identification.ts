import { entanglementOf } from '../atpg/encodable.ts';
import { relax, type Requirement } from '../atpg/relaxation.ts';
import { variableOf } from '../atpg/unrolling.ts';
import { WORDS } from '../sim/lanes.ts';
import type { Trial } from './trial.ts';
import { sensitizedLanes, type Witness } from './witnesses.ts';

/** Those of `wanted`, earliest first, that can all be unknown while the pattern detects its faults and sensitizes `paths`. */
function relaxed(trial: Trial, wanted: number[], paths: readonly Witness[]): number[] {
  const { engine, current, subject, variables } = trial;
  const lost = new Set(current.lost);
  const safelyDetected = subject.faults.filter((fault) => !lost.has(fault));
  const risky = current.endpoints.filter((long) => long.risky);
  const pattern = { ...subject.pattern, stimulus: current.stimulus };
  const requirement: Requirement = (require) => {
    require(trial.keepsPinned());
    trial.observe(risky);
    require(engine.faults.detect(safelyDetected));
    if (current.hidden.length > 0) {
      trial.observe();
      require(engine.faults.detect(current.hidden));
    }
    for (const path of paths) require(Array.from({ length: WORDS }, (_, word) => sensitizedLanes(engine, path, word)));
  };
  const traced = subject.trace?.(
    current.stimulus,
    safelyDetected,
    paths.flatMap(({ rising }) => [...rising]),
  );
  const needed = new Set(traced?.map(variableOf));
  const others = wanted.filter((variable) => !needed.has(variable));
  return relax(engine.simulator, pattern, variables, others, requirement, traced !== undefined);
}

/**
 * The same, but only those that the decompressor leaves free too. It also makes the trial's flips of these keep every
 * bit that is needed, which makes the JP-fill a compressible one: an implied bit is never assigned. With `implied`,
 * the bits that only follow the free ones are returned too.
 */
export function findFreeVariables(
  trial: Trial,
  wanted: number[],
  paths: readonly Witness[],
  implied = false,
): number[] {
  if (!entanglementOf(trial.engine.model.binding)) return relaxed(trial, wanted, paths);
  const all = [...new Set([...wanted, ...trial.variables.keys()])];
  const free = new Set(relaxed(trial, all, paths));
  trial.prefer([...all.filter((variable) => !free.has(variable)), ...free]);
  return wanted.filter((variable) => free.has(variable) && (implied || trial.flipsOf(variable).length > 0));
}
