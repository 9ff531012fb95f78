import { type Command, Option } from 'commander';
import { DEFAULT_SPEC, METHOD_STEPS, METHOD_TABLES } from '../repair/methods/spec.ts';
import { addLongRunOptions } from './long-runs.ts';
import { addOutputOptions, repeated } from './options.ts';
import { addJudgingOptions, addRepairOptions, type JudgingOptions, judgingRequest, run } from './run-commands.ts';

export function registerCompare(program: Command): void {
  const names = METHOD_STEPS.map((step) => `${step}: ${Object.keys(METHOD_TABLES[step]).join(', ')}`).join('; ');
  const command = program
    .command('compare')
    .description('sign off with several repair methods, and compare the results');
  addRepairOptions(addJudgingOptions(command))
    .addOption(
      new Option('--method <spec...>', `${DEFAULT_SPEC}, or up to one name of each kind joined by + (${names})`)
        .argParser(repeated)
        .makeOptionMandatory(),
    )
    .option('--no-sdql', 'save the time that SDQL takes');
  addOutputOptions(addLongRunOptions(command)).action((options: JudgingOptions & { method: string[]; sdql: boolean }) =>
    run({ ...judgingRequest('check', options), compare: { methods: options.method, sdql: options.sdql } }, options),
  );
}
