import type { Evaluation } from './evaluate.ts';
import type { Unavoidable } from './exact-rescues.ts';
import type { Listener, Loaded } from './load.ts';
import type { Outputs } from './outputs.ts';
import type { Pool } from './pool.ts';
import type { LostFault, PatternResult } from './result.ts';
import type { Summary } from './summary.ts';

/** What every kind of run works with. */
export interface Session {
  pool: Pool;
  outputs: Outputs;
  listener: Listener;
}

/** What a kind of run finds out. At least one of `before` and `after` is there, here and in the summary. */
export interface Findings {
  loaded: Loaded;
  before?: Evaluation;
  after?: Evaluation;
  unavoidable?: Unavoidable;
  patterns: PatternResult[];
  lostFaults: LostFault[];
  summary: Omit<Summary, 'kind' | 'verdict' | 'settings' | 'inputs' | 'design' | 'lostFaults' | 'notices'>;
}
