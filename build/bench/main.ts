// npm run bench -- [NAME]...   Runs the named benchmarks, or all of them, and prints Markdown tables.
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { Argument, Command } from 'commander';
import { packageRoot } from '../../core/platform/paths.ts';
import { type Context, markdownTable } from './benchmark.ts';
import { BENCHMARKS } from './cases/index.ts';
import { buildLaunchsafe } from './programs.ts';

const WRONG_RESULT = 1;
const CANNOT_RUN = 2;

const shared = path.resolve(packageRoot, '..', 'shared');
const command = new Command('npm run bench --')
  .addArgument(new Argument('[name...]', 'benchmarks to run; all without a name').choices(Object.keys(BENCHMARKS)))
  .option('--data <dir>', 'the reference designs', path.join(shared, 'data'))
  .option('--referee <file>', "the referee's script", path.join(shared, 'referee', 'referee.mjs'))
  .option('--fan <dir>', 'stuck: a FAN_ATPG checkout in which bin/opt/fan is built')
  .option('--kyupy <dir>', 'timing: a kyupy checkout')
  .option('--python <program>', 'timing: a Python that has numba and lark', 'python3')
  .option('--circuits <names>', 'generate, compression, baseline, stuck: only these, with commas between', (text) =>
    text.split(','),
  )
  .option('--cases <names>', 'methods: b15, b15 strict or b14, with commas between', (text) => text.split(','), ['b15'])
  .option('--structures <kinds>', 'compression: such as broadcast:8,ring:20', (text) => text.split(','))
  .option('--sizes <names>', 'scale, kernel: 100k, 250k or 1M, with commas between', (text) => text.split(','))
  .option('--most-patterns <n>', 'scale: leave out the runs with more', Number, 10_000)
  .option('--chips <dir>', 'scale, kernel: keep the large designs here, and use those that are')
  .option('--referee-node <program>', 'speed: also time the referee on this Node')
  .option('--effort <e>', 'methods, generate, compression, baseline, stuck: how hard to try', 'normal')
  .option('--long <l>', 'generate, compression: the threshold for long paths')
  .option('--alpha <a>', 'generate, compression: the threshold for risky paths')
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : CANNOT_RUN))
  .parse();
const options = command.opts<Omit<Context, 'scratch'>>();
for (const [option, place] of Object.entries({
  data: options.data,
  referee: options.referee,
  fan: options.fan,
  kyupy: options.kyupy,
})) {
  if (place !== undefined && !existsSync(place))
    command.error(`${place} does not exist. Give its location with --${option}.`);
}

const scratch = mkdtempSync(path.join(os.tmpdir(), 'launchsafe-bench-'));
try {
  buildLaunchsafe();
  console.log(`${os.cpus()[0]?.model}, ${os.availableParallelism()} cores, ${os.type()}, Node ${process.version}`);
  for (const name of command.args.length > 0 ? command.args : Object.keys(BENCHMARKS)) {
    console.log(`\n## ${BENCHMARKS[name].title}\n`);
    const own = mkdtempSync(path.join(scratch, name));
    const { rows, problems } = await BENCHMARKS[name].run({ ...options, scratch: own });
    rmSync(own, { recursive: true });
    console.log(markdownTable(rows));
    for (const problem of problems) console.error(problem);
    if (problems.length > 0) process.exitCode = WRONG_RESULT;
  }
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = CANNOT_RUN;
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
