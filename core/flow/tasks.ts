import { findSafeTest } from '../atpg/safe-test.ts';
import { loadSatSolver } from '../atpg/sat.ts';
import { countRandomDetections, findRedundant, surveyFaults } from '../atpg/survey.ts';
import { type PackedPattern, packValues, unpackPattern } from '../patterns/pattern-set.ts';
import { rescueExactly } from '../repair/exact-rescue.ts';
import { fitFaults } from '../repair/fit-faults.ts';
import { refillPattern } from '../repair/methods/refill-pattern.ts';
import { repairParts } from '../repair/parts/repair-parts.ts';
import { repairPattern } from '../repair/repair-pattern.ts';
import type { Engine } from '../safety/engine.ts';
import { judgeBlock } from '../safety/judge-block.ts';
import { gradeBlocks } from '../safety/quality/grade-block.ts';

/** What a worker thread can be asked. A result depends on the model and the argument alone. */
export const TASKS = {
  gradeBlocks,
  repairPattern,
  repairParts,
  refillPattern,
  fitFaults,
  rescueExactly,
  countRandomDetections,
  surveyFaults,
  findRedundant,
  findSafeTest,
  judgeBlock(engine: Engine, block: PackedPattern[]) {
    const judged = judgeBlock(engine, block.map(unpackPattern));
    return { ...judged, patterns: judged.patterns.map((each) => ({ ...each, response: packValues(each.response) })) };
  },
  simulateBlock({ simulator }: Engine, block: PackedPattern[]): Uint8Array[] {
    simulator.simulate(block.map(unpackPattern));
    return block.map(({ shape }, lane) => packValues(simulator.response(lane, shape.cycles)));
  },
  firstDetections(engine: Engine, { block, faults }: { block: PackedPattern[]; faults: Int32Array }) {
    return engine.faults.firstLanes(block.map(unpackPattern), faults);
  },
};

export type TaskName = keyof typeof TASKS;
export type TaskArgument<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[1];
export type TaskResult<Name extends TaskName> = ReturnType<(typeof TASKS)[Name]>;

const NEEDS_SOLVER = new Set<TaskName>([
  'refillPattern',
  'surveyFaults',
  'findRedundant',
  'findSafeTest',
  'rescueExactly',
]);

export async function runTask<Name extends TaskName>(engine: Engine, name: Name, argument: TaskArgument<Name>) {
  if (NEEDS_SOLVER.has(name)) await loadSatSolver();
  return (TASKS[name] as (engine: Engine, argument: TaskArgument<Name>) => TaskResult<Name>)(engine, argument);
}
