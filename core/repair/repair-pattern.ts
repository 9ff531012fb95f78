import { Random } from '../platform/random.ts';
import type { Engine } from '../safety/engine.ts';
import { reduceClockStretch } from './clock-stretch.ts';
import { release, rescue, type RescueKind } from './rescue.ts';
import { type Subject, Trial } from './trial.ts';
import { findVariables, type InputHabits } from './variables.ts';

export type RepairStage = RescueKind | 'release' | 'clock';

export interface RepairJob {
  subject: Subject;
  habits: InputHabits;
  stage: RepairStage;
  steps: number;
  /** Everything that makes this job's random choices its own. */
  keys: number[];
}

export function runStage(trial: Trial, stage: RepairStage, steps: number, random: Random): void {
  if (stage === 'release') release(trial, random);
  else if (stage === 'clock') reduceClockStretch(trial, steps, random);
  else rescue(trial, stage, steps, random);
}

/** Runs one stage on one pattern, and returns the stimulus bits to flip. */
export function repairPattern(engine: Engine, { subject, habits, stage, steps, keys }: RepairJob): number[] {
  const trial = new Trial(engine, subject, findVariables(subject.pattern, engine.model.binding, habits));
  runStage(trial, stage, steps, new Random(...keys));
  const { stimulus } = subject.pattern;
  return [...stimulus.keys()].filter((bit) => trial.current.stimulus[bit] !== stimulus[bit]);
}
