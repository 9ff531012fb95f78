import { readFileSync } from 'node:fs';
import path from 'node:path';
import { Command, CommanderError } from 'commander';
import { FileCode } from '../diagnostics/codes.ts';
import { formatDiagnostic, InputError } from '../diagnostics/diagnostic.ts';
import { packageRoot } from '../platform/paths.ts';
import { registerCalibrate } from './calibrate.ts';
import { registerCompare } from './compare.ts';
import { registerConvert } from './convert.ts';
import { registerDecide } from './decide.ts';
import { registerShard } from './long-runs.ts';
import { Interrupted } from './progress.ts';
import { registerReport } from './report.ts';
import { registerRunCommands } from './run-commands.ts';
import { registerServe } from './serve.ts';
import { registerSign } from './sign.ts';
import { registerVcd } from './vcd.ts';
import { registerVerify } from './verify.ts';

const BAD_INPUT = 2;
const EXIT_STATUS = '\nExit status: 0 safe; 1 risky endpoints are compared; 2 bad usage or input.';

function explain(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_INPUT;
  if (error instanceof InputError || error instanceof Interrupted) {
    console.error(error.message);
    return error instanceof Interrupted ? error.status : BAD_INPUT;
  }
  const message = `Launchsafe failed: ${error instanceof Error ? error.message : String(error)}`;
  const remedy = 'Please report this. Set LAUNCHSAFE_DEBUG=1 to see where it happened.';
  console.error(formatDiagnostic({ code: FileCode.internal, severity: 'error', message, remedy }));
  if (process.env.LAUNCHSAFE_DEBUG) console.error(error);
  return BAD_INPUT;
}

// A reader that has had enough, such as `head`, must change neither the run nor its status.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', ({ code, message }: NodeJS.ErrnoException) => {
    if (code === 'EPIPE') return;
    if (stream === process.stdout) console.error(`launchsafe: cannot write to standard output: ${message}`);
    process.once('exit', () => (process.exitCode = BAD_INPUT));
  });
}

const { version } = JSON.parse(readFileSync(path.join(packageRoot, 'package.json'), 'utf8')) as { version: string };
const program = new Command('launchsafe')
  .description('Signs off at-speed scan patterns against the supply droop that their launch causes.')
  .version(version)
  .exitOverride()
  .showHelpAfterError('Add --help to see the options.')
  .addHelpText('afterAll', EXIT_STATUS);
registerRunCommands(program);
registerCompare(program);
registerCalibrate(program);
registerConvert(program);
registerReport(program);
registerVcd(program);
registerDecide(program);
registerSign(program);
registerVerify(program);
registerServe(program);
registerShard(program);

try {
  await program.parseAsync();
} catch (error) {
  process.exitCode = explain(error);
}
