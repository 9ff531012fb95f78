import os from 'node:os';
import { REGION_KINDS } from '../../design/region-kinds/index.ts';
import { EFFORTS } from '../../flow/effort.ts';
import { DEFAULT_FARM } from '../../flow/long-runs/farm-options.ts';
import { DEFAULT_GENERATION, DEFAULT_SETTINGS, DELAY_SOURCES } from '../../flow/settings.ts';
import { FILLS } from '../../repair/fills/index.ts';
import { METHOD_TABLES } from '../../repair/methods/spec.ts';
import { EXCEPTION_MODES } from '../../safety/exceptions.ts';
import { METRICS } from '../../safety/metrics/index.ts';
import { method } from './method.ts';

const choices = (table: Record<string, { description: string }>) =>
  Object.entries(table).map(([name, { description }]) => ({ name, description }));

const published = (step: keyof typeof METHOD_TABLES) =>
  Object.entries(METHOD_TABLES[step]).map(([name, { description, source }]) => ({ name, description, source }));

export const appMethods = {
  'app.info': method({}, () => ({
    defaults: DEFAULT_SETTINGS,
    generation: DEFAULT_GENERATION,
    farm: DEFAULT_FARM,
    efforts: choices(EFFORTS),
    metrics: choices(METRICS),
    parameters: Object.fromEntries(Object.entries(METRICS).map(([name, { parameters }]) => [name, parameters])),
    fills: choices(FILLS),
    delays: choices(DELAY_SOURCES),
    exceptions: choices(EXCEPTION_MODES),
    regions: choices(REGION_KINDS),
    methods: { free: published('free'), refill: published('refill'), rebuild: published('rebuild') },
    cores: os.availableParallelism(),
  })),
};
