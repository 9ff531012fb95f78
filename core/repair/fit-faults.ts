import type { SearchLimits } from '../atpg/cube-builder.ts';
import { entanglementOf } from '../atpg/encodable.ts';
import { careCube } from '../atpg/relaxation.ts';
import { builderFor } from '../atpg/survey.ts';
import { type TestSpace, variableOf, withCube } from '../atpg/unrolling.ts';
import { nearestEncodable } from '../compression/encoder.ts';
import type { Pattern } from '../patterns/pattern.ts';
import { Random } from '../platform/random.ts';
import type { Engine } from '../safety/engine.ts';
import { hasLane, WORDS } from '../sim/lanes.ts';
import { rescueFully } from './safe-fill.ts';
import { Trial } from './trial.ts';

const LIMITS: SearchLimits = { oneEndpoint: 10, allEndpoints: 10, sat: 0 };

/** A safe pattern that may take more faults. */
export interface Host {
  pattern: Pattern;
  space: TestSpace;
  /** The faults that rely on it, in rising order. */
  faults: number[];
}

export interface FitJob {
  hosts: Host[];
  /** In rising order. */
  faults: number[];
  /** Rescues to attempt for each fault, and the steps of each. */
  attempts: number;
  steps: number;
  keys: number[];
}

/** Fits safe detections of some faults into the free bits of existing patterns. Returns each host's stimulus. */
export function fitFaults(engine: Engine, { hosts, faults, attempts, steps, keys }: FitJob): Uint8Array[] {
  const random = new Random(...keys);
  const states = hosts.map((host): Host & { cube?: number[] } => ({ ...host }));
  const fitted = new Set<number>();
  for (const fault of faults) {
    let tried = 0;
    for (const host of states) {
      if (fitted.has(fault) || tried === attempts) break;
      const { space, pattern } = host;
      const builder = builderFor(engine, space);
      host.cube ??= careCube(engine, builder, pattern, host.faults, random);
      builder.extend(host.cube);
      const more = builder.findTest(fault, LIMITS, { random: tried > 0 ? random : undefined });
      if (!Array.isArray(more)) continue;
      tried++;
      const compression = entanglementOf(engine.model.binding);
      const needed = () => [...builder.cube, ...more].map((literal) => space.variables[variableOf(literal)][0]);
      const changed = withCube(space, pattern.stimulus, more);
      const stimulus = compression ? nearestEncodable(compression, changed, needed()).stimulus : changed;
      const wanted = Int32Array.from([...host.faults, fault]).sort();
      const trial = new Trial(
        engine,
        { pattern: { ...pattern, stimulus }, first: stimulus, faults: wanted, targets: [] },
        space.variables,
      );
      rescueFully(trial, steps, random);
      if (trial.current.lost.length > 0 || trial.current.endpoints.some(({ risky }) => risky)) continue;
      host.pattern = { ...pattern, stimulus: trial.current.stimulus };
      engine.simulator.simulate([host.pattern]);
      engine.faults.observeCompared([host.pattern]);
      const lanes = engine.faults.detect(faults);
      const gained = faults.filter((each, i) => hasLane(lanes, WORDS * i, 0) && !fitted.has(each));
      for (const each of gained) fitted.add(each);
      host.faults = [...host.faults, ...gained].sort((a, b) => a - b);
      host.cube = undefined;
    }
  }
  return states.map(({ pattern }) => pattern.stimulus);
}
