import { runs } from './001-runs.ts';
import { decisions } from './002-decisions.ts';
import { floorplan } from './003-floorplan.ts';
import { slack } from './004-slack.ts';
import { calibrations } from './005-calibrations.ts';
import { channels } from './006-channels.ts';
import { chainMasks } from './007-chain-masks.ts';
import { executions } from './008-executions.ts';

/** The SQL that takes format N to format N + 1. A released migration is never edited: add a file and a line. */
export const MIGRATIONS: readonly string[] = [
  runs,
  decisions,
  floorplan,
  slack,
  calibrations,
  channels,
  chainMasks,
  executions,
];
