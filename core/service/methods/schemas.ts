import path from 'node:path';
import { z } from 'zod';
import { REGION_KINDS } from '../../design/region-kinds/index.ts';
import { EFFORTS } from '../../flow/effort.ts';
import type { FarmOptions } from '../../flow/long-runs/types.ts';
import { DELAY_SOURCES, type GenerateSettings, type Settings } from '../../flow/settings.ts';
import { FILLS } from '../../repair/fills/index.ts';
import { EXCEPTION_MODES } from '../../safety/exceptions.ts';
import { METRICS } from '../../safety/metrics/index.ts';

const MOST_ROWS = 1000;
const MOST_THREADS = 1024;

export const keyOf = <Key extends string>(table: Record<Key, unknown>) => z.enum(Object.keys(table) as Key[]);

export const index = z.int().nonnegative();
export const runId = z.int().positive();
export const threadCount = z.int().min(1).max(MOST_THREADS);
export const person = z.string().max(200);
export const limit = z.int().min(1).max(MOST_ROWS);

export const filePath = z
  .string()
  .regex(/^[^\0]+$/, 'expected a path')
  .transform((text) => path.resolve(text));

export const page = <Column extends string>(columns: readonly Column[]) => ({
  run: runId,
  offset: index,
  limit,
  sort: z.enum(columns).optional(),
  descending: z.boolean().optional(),
});

/** Only the shape: `validateSettings` judges the values. */
export const settings = z.strictObject({
  alpha: z.number(),
  long: z.number(),
  longTime: z.number().optional(),
  longSlack: z.number().optional(),
  delays: keyOf(DELAY_SOURCES).optional(),
  exceptions: keyOf(EXCEPTION_MODES).optional(),
  regions: keyOf(REGION_KINDS).optional(),
  radius: z.number().optional(),
  regionCells: z.number(),
  metric: keyOf(METRICS),
  parameters: z.record(z.string().max(40), z.number()).optional(),
  fill: keyOf(FILLS),
  seed: z.number(),
  keepX: z.boolean(),
  topUp: z.boolean(),
  compact: z.boolean().optional(),
  free: z.string().optional(),
  refill: z.string().optional(),
  rebuild: z.string().optional(),
  effort: keyOf(EFFORTS),
  period: z.number().optional(),
  allCycles: z.boolean().optional(),
  countGatedClocks: z.boolean().optional(),
  clock: z.array(z.string()).optional(),
  internalClock: z.array(z.string()).optional(),
  launchOnShift: z.boolean().optional(),
  top: z.string().min(1).optional(),
}) satisfies z.ZodType<Settings>;

/** Only the shape: `validateGeneration` judges the values. */
export const generation = z.strictObject({
  safety: z.enum(['on', 'off']),
  faults: z.enum(['transition', 'stuck']),
  launch: z.enum(['capture', 'shift']),
  holdInputs: z.boolean(),
  maskOutputs: z.boolean(),
  constraints: z.array(z.string()),
  guideCompaction: z.boolean(),
  avoidCaptureConflicts: z.boolean(),
  chains: z.number().optional(),
  compression: z.string().max(40).optional(),
  chainMasks: z.boolean().optional(),
  expanded: z.boolean().optional(),
  peakWsa: z.number().optional(),
}) satisfies z.ZodType<GenerateSettings>;

export const inputFiles = z.strictObject({
  netlist: filePath,
  modules: z.array(filePath).optional(),
  liberty: z.array(filePath),
  patterns: filePath,
  sdf: filePath.optional(),
  def: filePath.optional(),
  sdc: filePath.optional(),
  lef: z.array(filePath).optional(),
  codec: filePath.optional(),
});

const word = z.string().regex(/^[^\0]+$/, 'expected text');

/** Only the shape: `validateFarm` judges the values. */
const farm = z.strictObject({
  folder: word.or(z.literal('')).default(''),
  shards: z.number(),
  cpus: z.number(),
  retries: z.number(),
  above: z.number(),
  partition: word.optional(),
  account: word.optional(),
  time: word.optional(),
  memory: word.optional(),
  sbatch: z.array(word).optional(),
  launcher: word.optional(),
}) satisfies z.ZodType<FarmOptions>;

/** The files and settings for the next run, while they are still being chosen. With `generation`, it makes its patterns. */
export const setup = z.strictObject({
  files: inputFiles.partial({ netlist: true, patterns: true }).extend({ protocol: filePath.optional() }),
  settings,
  generation: generation.optional(),
  /** Used only by a run that asks for it, so that a project from elsewhere starts nothing unseen. */
  farm: farm.optional(),
});
export type Setup = z.output<typeof setup>;
