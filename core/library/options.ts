// The shapes of the library's options. The flow judges their values. A name that is not known is refused, since a
// misspelt limit would otherwise sign off at the default.
import { z } from 'zod';
import { FileCode } from '../diagnostics/codes.ts';
import { fail } from '../diagnostics/diagnostic.ts';
import { DEFAULT_SETTINGS } from '../flow/settings.ts';
import { defaultJobs, MOST_JOBS } from '../platform/threads.ts';
import { filePath, generation, runId, settings } from '../service/methods/schemas.ts';
import type { Progress } from './index.ts';

const { shape } = settings;
const filePaths = z.preprocess((given) => (typeof given === 'string' ? [given] : given), z.array(filePath));

const work = z.strictObject({
  jobs: z.int().min(1).max(MOST_JOBS).default(defaultJobs),
  signal: z.instanceof(AbortSignal).optional(),
  onProgress: z
    .custom<(progress: Progress) => void>((given) => typeof given === 'function', 'expected a function')
    .optional(),
  out: filePath,
});

export const runOptions = work.extend({
  netlist: filePaths.refine((files) => files.length > 0, 'expected at least one file'),
  liberty: filePaths.default([]),
  lef: filePaths.optional(),
  codec: filePath.optional(),
  sdf: filePath.optional(),
  def: filePath.optional(),
  sdc: filePath.optional(),
  project: filePath.optional(),
  top: shape.top,
  alpha: shape.alpha.default(DEFAULT_SETTINGS.alpha),
  long: shape.long.default(DEFAULT_SETTINGS.long),
  regionCells: shape.regionCells.default(DEFAULT_SETTINGS.regionCells),
  metric: shape.metric.default(DEFAULT_SETTINGS.metric),
  parameters: shape.parameters,
  periodPs: shape.period,
  seed: shape.seed.default(DEFAULT_SETTINGS.seed),
});

const effort = shape.effort.default(DEFAULT_SETTINGS.effort);

export const checkOptions = runOptions.extend({ patterns: filePath, fill: shape.fill.default(DEFAULT_SETTINGS.fill) });

export const signoffOptions = checkOptions.extend({ effort, compact: shape.compact });

export const generateOptions = runOptions.extend({
  effort,
  protocol: filePath.optional(),
  chains: generation.shape.chains,
  compression: generation.shape.compression,
  chainMasks: generation.shape.chainMasks,
});

export const reportOptions = work.extend({
  project: filePath,
  run: runId.optional(),
  format: z.enum(['html', 'pdf', 'xlsx', 'csv', 'json']),
  redact: z.boolean().default(false),
});

export function parseOptions<Schema extends z.ZodType>(schema: Schema, options: unknown): z.output<Schema> {
  const { data, error } = schema.safeParse(options);
  if (!error) return data;
  const problems = error.issues.map(({ path, message }) => `${path.join('.') || 'options'}: ${message}`);
  return fail(FileCode.usage, problems.join('; '), "Correct the call. The package's declarations list its options.");
}
