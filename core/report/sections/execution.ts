import type { Execution } from '../../flow/long-runs/types.ts';
import { executionFacts } from '../../flow/long-runs/wording.ts';
import { facts, paragraph } from '../blocks.ts';
import { pick, type SectionDefinition } from '../section.ts';

const FIGURES = ['seconds', 'threads', 'tasks', 'resumedTasks'] as const;

export const execution: SectionDefinition<Omit<Execution, 'timeline'>> = {
  title: 'How it was run',
  read: ({ run }) => (run.execution ? pick(run.execution, [...FIGURES, 'farm']) : null),
  // A partition, an account or a job's number tells of the site.
  redact: (data) => ({
    ...pick(data, FIGURES),
    farm: data.farm && { ...pick(data.farm, ['stages', 'shards', 'tasks', 'retries']), jobs: [] },
  }),
  present: (data) => [paragraph('None of this changes a result.'), facts(executionFacts(data))],
};
