import fs from 'node:fs';
import path from 'node:path';
import { z } from 'zod';
import { DEFAULT_SETTINGS } from '../../flow/settings.ts';
import { listRuns } from '../../project/index.ts';
import { readRecent } from '../recent.ts';
import type { Session } from '../session.ts';
import { orderOf, readSetup, writeSetup } from '../setup.ts';
import { method } from './method.ts';
import { filePath, setup } from './schemas.ts';

const describe = ({ project }: Session) => ({ path: project.name, setup: readSetup(project), runs: listRuns(project) });

export const projectMethods = {
  'project.current': method({}, (_, session) => (session.current ? describe(session) : null)),

  'project.open': method({ path: filePath, create: z.boolean().default(false) }, ({ path, create }, session) => {
    session.open(path, create);
    return describe(session);
  }),

  'project.openDemo': method({ compressed: z.boolean().default(false) }, ({ compressed }, session) => {
    const { demoFolder, dataFolder } = session.host;
    const folder = compressed ? path.join(demoFolder, '..', 'compression') : demoFolder;
    const demo = (extension: string) => path.join(folder, `demo.${extension}`);
    session.open(path.join(dataFolder, `${compressed ? 'compressed-demo' : 'demo'}.launchsafe`), true);
    const files = {
      netlist: demo('v'),
      liberty: [demo('lib')],
      patterns: demo('stil'),
      def: demo('def'),
      ...(compressed ? { codec: demo('codec') } : { sdf: demo('sdf.gz') }),
    };
    writeSetup(session.project, { files, settings: { ...DEFAULT_SETTINGS, ...(compressed && { effort: 'fast' }) } });
    return describe(session);
  }),

  'project.saveSetup': method(setup.shape, (request, { project }) => writeSetup(project, request)),

  'project.summarize': method(setup.shape, (chosen, { importer }) =>
    importer.summarize(orderOf(chosen.generation ? 'generate' : 'check', chosen)),
  ),

  'project.recent': method({}, (_, { host }) =>
    readRecent(host.dataFolder).map((entry) => ({ ...entry, exists: fs.existsSync(entry.path) })),
  ),

  'project.close': method({}, (_, session) => session.closeProject()),
};
