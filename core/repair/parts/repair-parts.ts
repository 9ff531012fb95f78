import { type PackedPattern, unpackPattern } from '../../patterns/pattern-set.ts';
import type { Pattern } from '../../patterns/pattern.ts';
import { Random } from '../../platform/random.ts';
import { Engine } from '../../safety/engine.ts';
import { Machine } from '../../sim/machine.ts';
import { type RepairStage, runStage } from '../repair-pattern.ts';
import { type Subject, Trial } from '../trial.ts';
import { findVariables } from '../variables.ts';
import { ConeCutter } from './cone.ts';
import { Part } from './part.ts';
import type { Partition } from './partition.ts';
import { pick } from './selection.ts';

/** A pattern to repair in some parts. The rest is as in Subject, for the whole design. */
export interface PartsSubject {
  index: number;
  pattern: PackedPattern;
  first: PackedPattern;
  faults: Int32Array;
  targets: number[];
  parts: number[];
}

export interface PartsJob {
  partition: Partition;
  /** Up to 128. */
  subjects: PartsSubject[];
  stage: RepairStage;
  steps: number;
  keys: number[];
}

const workbenches = new WeakMap<Engine, { cutter: ConeCutter; machine: Machine }>();

/** A fault at the part's edge may be detected in another part alone, where no change here can lose it. */
function openTrial(engine: Engine, subject: Subject): Trial {
  const { binding } = engine.model;
  const held = new Uint8Array(binding.input.length).fill(1);
  const variables = findVariables(subject.pattern, binding, { held, steady: held });
  const trial = new Trial(engine, subject, variables);
  const elsewhere = new Set(trial.current.lost).difference(new Set(trial.current.hidden));
  if (elsewhere.size === 0) return trial;
  return new Trial(engine, { ...subject, faults: subject.faults.filter((fault) => !elsewhere.has(fault)) }, variables);
}

/** For each pattern, the WSA that other parts' cells give the part's regions. `lanes` are the patterns' in the whole. */
function findBackgrounds(whole: Engine, lanes: number[], part: Part, engine: Engine, patterns: Pattern[]) {
  engine.simulator.simulate(patterns);
  engine.activity.measure();
  return lanes.map((lane, at) =>
    part.regions.map((region, own) => whole.activity.wsaOf(region, lane) - engine.activity.wsaOf(own, at)),
  );
}

/** Runs one stage on a block of patterns, part by part. Returns for each pattern the stimulus bits to flip. */
export function repairParts(whole: Engine, { partition, subjects, stage, steps, keys }: PartsJob): number[][] {
  const bench = workbenches.get(whole) ?? { cutter: new ConeCutter(whole.model.circuit), machine: new Machine() };
  workbenches.set(whole, bench);
  const block = subjects.map(({ pattern }) => unpackPattern(pattern));
  whole.simulator.simulate(block);
  whole.activity.measure();
  const flips = subjects.map((): number[] => []);
  for (const id of new Set(subjects.flatMap(({ parts }) => parts))) {
    const part = new Part(whole.model, bench.cutter, partition, id);
    const engine = new Engine(part.model, bench.machine.reset());
    const lanes = [...subjects.keys()].filter((lane) => subjects[lane].parts.includes(id));
    const patterns = lanes.map((lane) => part.patternOf(block[lane], whole.simulator, lane));
    const backgrounds = findBackgrounds(whole, lanes, part, engine, patterns);
    lanes.forEach((lane, at) => {
      const [subject, pattern] = [subjects[lane], patterns[at]];
      const first = pattern.stimulus.slice();
      first.set(pick(unpackPattern(subject.first).stimulus, part.scanBits));
      const [faults, targets] = [part.faultsOf(subject.faults), part.endpointsOf(subject.targets)];
      engine.activity.background.set(backgrounds[at]);
      const trial = openTrial(engine, { pattern, first, faults, targets, pinned: part.pinnedStates });
      runStage(trial, stage, steps, new Random(...keys, subject.index, id));
      flips[lane].push(...part.scanBits.filter((_, bit) => trial.current.stimulus[bit] !== pattern.stimulus[bit]));
    });
  }
  return flips.map((bits) => bits.sort((a, b) => a - b));
}
