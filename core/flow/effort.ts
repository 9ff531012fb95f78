import type { SearchLimits } from '../atpg/cube-builder.ts';
import type { ExactLimits } from '../atpg/safe-test.ts';
import type { RepairStage } from '../repair/repair-pattern.ts';
import type { SafeFillSteps } from '../repair/safe-fill.ts';
import type { FaultKind } from '../sim/fault-simulator.ts';

/** How hard a run tries. Every limit counts work, never seconds, so that results repeat. */
export interface Effort {
  description: string;
  /** A stage comes round again because every pattern that is done takes faults off the others, and so frees their bits. */
  rounds: [stage: RepairStage, steps: number][];
  /** For each lost fault, the existing patterns in which a rescue is attempted. */
  fitAttempts: number;
  safeFill: SafeFillSteps;
  /** The solver takes the faults that stay lost until it has failed to settle this many, with these limits for each. */
  exactFailures: number;
  exact: ExactLimits;
  /** The patterns with masks that the solver is asked about, under the same limits. */
  exactPatterns: number;
  /** How often `--compact` makes the set again. */
  inputCompactionPasses: number;
  /** For a fault on its own, when generating; and when only its class is wanted, if it is. */
  search: SearchLimits;
  classify?: SearchLimits;
  /** How often a generated set is made again to shrink it. A stuck-at set is near its smallest after the first making. */
  compactionPasses: Record<FaultKind, number>;
}

const fast: Effort = {
  description: 'short searches, and no proofs',
  rounds: [
    ['calm', 6],
    ['avoidMask', 8],
    ['release', 0],
    ['clock', 2],
  ],
  fitAttempts: 2,
  safeFill: { rescue: 6, clock: 2 },
  exactFailures: 0,
  exact: { candidates: 0, conflicts: 0 },
  exactPatterns: 0,
  inputCompactionPasses: 2,
  search: { oneEndpoint: 20, allEndpoints: 200, sat: 0 },
  compactionPasses: { transition: 1, stuck: 0 },
};

const normal: Effort = {
  description: 'the solver takes a few leftovers',
  rounds: [
    ['calm', 16],
    ['calm', 32],
    ['avoidMask', 24],
    ['avoidMask', 48],
    ['lastResort', 24],
    ['release', 0],
    ['clock', 12],
  ],
  fitAttempts: 4,
  safeFill: { rescue: 16, clock: 6 },
  exactFailures: 4,
  exact: { candidates: 12, conflicts: 1000 },
  exactPatterns: 16,
  inputCompactionPasses: 5,
  search: { oneEndpoint: 20, allEndpoints: 300, sat: 20_000 },
  classify: { oneEndpoint: 0, allEndpoints: 3, sat: 0 },
  compactionPasses: { transition: 3, stuck: 0 },
};

const max: Effort = {
  description: 'long searches, and the solver for all that is left',
  rounds: [
    ['calm', 32],
    ['calm', 128],
    ['avoidMask', 48],
    ['avoidMask', 128],
    ['avoidMask', 256],
    ['lastResort', 128],
    ['release', 0],
    ['clock', 32],
    ['clock', 32],
  ],
  fitAttempts: 12,
  safeFill: { rescue: 64, clock: 16 },
  exactFailures: Infinity,
  exact: { candidates: 200, conflicts: 10_000 },
  exactPatterns: Infinity,
  inputCompactionPasses: 12,
  search: { oneEndpoint: 20, allEndpoints: 300, sat: 500_000 },
  classify: { oneEndpoint: 20, allEndpoints: 300, sat: 20_000 },
  compactionPasses: { transition: 5, stuck: 5 },
};

export const EFFORTS = { fast, normal, max };
export type EffortName = keyof typeof EFFORTS;
