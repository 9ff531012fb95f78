import fs from 'node:fs';
import path from 'node:path';
import type { Timeline } from '../flow/long-runs/types.ts';
import type { GenerateRequest, RunRequest } from '../flow/request.ts';
import { withProject } from './database.ts';

type Like = Pick<RunRequest | GenerateRequest, 'kind' | 'files' | 'settings' | 'compare' | 'farm'>;

const LATEST_ALIKE = `
SELECT execution -> 'timeline' FROM runs
WHERE kind = :kind AND settings ->> 'effort' = :effort AND settings ->> 'metric' = :metric
  AND coalesce(settings ->> 'compact', 0) = :compact AND summary -> 'comparison' IS NULL
  AND execution ->> 'resumedTasks' = 0 AND (execution -> 'farm' IS NOT NULL) = :farm
  AND id IN (SELECT run FROM files WHERE role = 'netlist' AND path = :netlist)
ORDER BY id DESC`;

/** How long the stages took in the latest unbroken run of the same kind on the same netlist file, if there is one. */
export function earlierTimeline(file: string, { kind, files, settings, compare, farm }: Like): Timeline | undefined {
  if (compare || !fs.existsSync(file) || fs.statSync(file).size === 0) return undefined;
  const { effort, metric, compact } = settings;
  const like = {
    kind,
    effort,
    metric,
    compact: compact ? 1 : 0,
    farm: farm ? 1 : 0,
    netlist: path.resolve(files.netlist),
  };
  const json = withProject(file, (project) => project.prepare<[object], string>(LATEST_ALIKE).pluck().get(like));
  return json ? JSON.parse(json) : undefined;
}
