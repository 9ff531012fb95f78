import type { Benchmark } from '../benchmark.ts';
import { baseline } from './baseline.ts';
import { compression } from './compression.ts';
import { generate } from './generate.ts';
import { kernel } from './kernel.ts';
import { methods } from './methods.ts';
import { metrics } from './metrics.ts';
import { scale } from './scale.ts';
import { signoff } from './signoff.ts';
import { speed } from './speed.ts';
import { stream } from './stream.ts';
import { stuck } from './stuck.ts';
import { timing } from './timing.ts';
import { windowCosts } from './window.ts';

export const BENCHMARKS: Record<string, Benchmark> = {
  speed,
  scale,
  stream,
  kernel,
  signoff,
  methods,
  generate,
  compression,
  baseline,
  stuck,
  timing,
  metrics,
  window: windowCosts,
};
