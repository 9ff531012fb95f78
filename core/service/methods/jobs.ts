import { z } from 'zod';
import { DEFAULT_FARM, validateFarm } from '../../flow/long-runs/farm-options.ts';
import { checkProjectUsable } from '../../project/index.ts';
import { orderOf, writeSetup } from '../setup.ts';
import { method } from './method.ts';
import { index, setup, threadCount } from './schemas.ts';

const TITLES = { check: 'Checking', signoff: 'Signing off', generate: 'Generating' };

export const jobMethods = {
  'jobs.run': method(
    {
      kind: z.enum(['check', 'signoff', 'generate']),
      ...setup.shape,
      jobs: threadCount,
      onFarm: z.boolean().optional(),
      resume: z.boolean().optional(),
    },
    ({ kind, jobs: threads, onFarm, resume, ...chosen }, { jobs, importer, project }) => {
      jobs.requireIdle();
      const farm = onFarm ? (chosen.farm ?? DEFAULT_FARM) : undefined;
      if (farm) validateFarm(farm);
      const checkpoint = { file: `${project.name}.${kind}.checkpoint`, resume };
      const request = { ...orderOf(kind, chosen), jobs: threads, farm, checkpoint };
      checkProjectUsable(project.name);
      writeSetup(project, chosen);
      void importer.cancel();
      jobs.start('run', { request, project: project.name }, TITLES[request.kind]);
      return jobs.state;
    },
  ),

  /** Answers when the state is no longer revision `seen`. The window asks again at once, and so follows the job. */
  'jobs.watch': method({ seen: index.optional() }, ({ seen }, { jobs }) => jobs.watch(seen)),

  'jobs.cancel': method({}, (_, { jobs }) => jobs.cancel()),
};
