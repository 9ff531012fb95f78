import { type Command, InvalidArgumentError, Option } from 'commander';
import { REPORT_FORMATS, type ReportFormat } from '../report/formats.ts';
import { jobsOption, once } from './options.ts';
import { terminalHooks } from './progress.ts';

interface Options {
  project: string;
  format: ReportFormat;
  redact?: boolean;
  run?: number;
  jobs: number;
  out: string;
  quiet?: boolean;
}

function runNumber(text: string): number {
  if (!/^[1-9]\d{0,14}$/.test(text)) throw new InvalidArgumentError('Give the number of a run, from 1.');
  return Number(text);
}

async function report({ project: file, format, redact = false, run, jobs, out, quiet }: Options): Promise<void> {
  const { reportOnProject } = await import('../report/index.ts');
  using hooks = terminalHooks(quiet);
  const id = await reportOnProject(file, { run, format, redact, jobs, hooks }, out);
  console.log(`Wrote ${redact ? 'a redacted' : 'a'} report on run ${id} to ${out}`);
}

export function registerReport(program: Command): void {
  const formats = new Option('--format <f>', 'what to write').choices(Object.keys(REPORT_FORMATS));
  program
    .command('report')
    .description('write a report on a stored run')
    .requiredOption('--project <file>', 'the project that holds the run', once)
    .addOption(formats.makeOptionMandatory())
    .option('--redact', 'withhold names, file paths, free text and the layout')
    .option('--run <n>', 'the run; the latest by default', runNumber)
    .requiredOption('--out <file>', 'the file to write', once)
    .addOption(jobsOption())
    .option('--quiet', 'show no progress')
    .action(report);
}
