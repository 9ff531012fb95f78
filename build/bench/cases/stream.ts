import { statSync } from 'node:fs';
import path from 'node:path';
import { finalFigures } from '../../../core/flow/summary.ts';
import { type Benchmark, showEarly } from '../benchmark.ts';
import { buildRegisters, BYTES_PER_PATTERN } from '../large/registers.ts';
import { inputArguments, runLaunchsafe } from '../programs.ts';

/** Beyond what 31 bits can count. */
const LARGE_BYTES = 2.2e9;
/** No path is long, so the time goes to the file. */
const SETTINGS = ['--effort', 'fast', '--long', '1'];

export const stream: Benchmark = {
  title: 'Sign-off of a pattern file above 2 GB',
  run({ data, scratch }) {
    const problems: string[] = [];
    const rows = [LARGE_BYTES / 10, LARGE_BYTES].map((bytes) => {
      const count = bytes / BYTES_PER_PATTERN;
      const files = buildRegisters(data, scratch, count);
      const out = path.join(scratch, `signed-${count}`);
      const { summary, seconds, peakBytes } = runLaunchsafe('signoff', [...inputArguments(files), ...SETTINGS], out);
      const { patterns, comparedBits } = finalFigures(summary);
      if (patterns !== count || comparedBits !== (count * BYTES_PER_PATTERN) / 2)
        problems.push(`${count} patterns became ${patterns}, with ${comparedBits} compared bits`);
      const megabytes = (file: string) => Math.round(statSync(file).size / 1e6);
      return showEarly({
        patterns,
        'input (MB)': megabytes(files.patterns),
        'export (MB)': megabytes(path.join(out, 'patterns.stil')),
        seconds: seconds.toFixed(1),
        'peak memory (MB)': Math.round(peakBytes / 1e6),
      });
    });
    return { rows, problems };
  },
};
