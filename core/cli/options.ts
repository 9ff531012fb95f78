import { type Command, InvalidArgumentError, Option } from 'commander';
import { REGION_KINDS } from '../design/region-kinds/index.ts';
import { EFFORTS } from '../flow/effort.ts';
import type { InputFiles } from '../flow/request.ts';
import { DEFAULT_SETTINGS, DELAY_SOURCES, type Settings } from '../flow/settings.ts';
import { defaultJobs, MOST_JOBS } from '../platform/threads.ts';
import { EXCEPTION_MODES } from '../safety/exceptions.ts';
import { METRICS } from '../safety/metrics/index.ts';

export type DesignOptions = Omit<InputFiles, 'patterns' | 'liberty' | 'netlist' | 'modules'> & {
  netlist: string[];
  liberty?: string[];
};
export type RunOptions = Settings & { jobs: number; out: string; project?: string; quiet?: boolean };

export function decimal(text: string): number {
  if (!/^(\d+\.?\d*|\.\d+)$/.test(text)) throw new InvalidArgumentError('Give a number.');
  return Number(text);
}

/** A time with its unit, in whole picoseconds. */
export function picoseconds(text: string): number {
  const [, amount, unit] = /^([\d.]+)\s*(ps|ns|us)$/.exec(text) ?? [];
  if (!unit) throw new InvalidArgumentError('Give a time with its unit, such as 2.5ns or 800ps.');
  return Math.round(decimal(amount) * 1000 ** ['ps', 'ns', 'us'].indexOf(unit));
}

/** A share of the longest path as it is, or the setting that takes its place. */
function longLimit(text: string): number | Pick<Settings, 'longTime' | 'longSlack'> {
  if (text.startsWith('slack:')) return { longSlack: picoseconds(text.slice('slack:'.length)) };
  return /[a-z]$/i.test(text) ? { longTime: picoseconds(text) } : decimal(text);
}

function parameter(text: string, given: Settings['parameters'] = {}): Settings['parameters'] {
  const [, name, sign, amount] = /^(\w+)=(-?)(.*)$/.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError('Give a name and a number, such as limit=0.3.');
  if (Object.hasOwn(given, name)) throw new InvalidArgumentError(`${name} was given twice.`);
  return { ...given, [name]: sign ? -decimal(amount) : decimal(amount) };
}

function parametersHelp(): string {
  const lines = Object.entries(METRICS).flatMap(([metric, { parameters = {} }]) =>
    Object.entries(parameters).map(
      ([name, own], i) =>
        `  ${(i === 0 ? metric : '').padEnd(15)}${`${name}=${own.default}`.padEnd(20)}${own.description}`,
    ),
  );
  return ['\nParameters for --set, with their defaults:', ...lines].join('\n');
}

function jobCount(text: string): number {
  const jobs = decimal(text);
  if (Number.isInteger(jobs) && jobs >= 1 && jobs <= MOST_JOBS) return jobs;
  throw new InvalidArgumentError(`Give a whole number from 1 to ${MOST_JOBS}.`);
}

/** For a flag that takes one file: a second would otherwise silently replace the first. */
export function once(text: string, previous: string | undefined): string {
  if (previous !== undefined) throw new InvalidArgumentError('This option takes one value, and was given twice.');
  return text;
}

export const repeated = (file: string, files: string[] = []) => [...files, file];

/** An option whose values are the keys of a table of methods. */
export function methodOption(flags: string, what: string, methods: Record<string, { description: string }>): Option {
  const each = Object.entries(methods).map(([name, { description }]) => `${name}: ${description}`);
  return new Option(flags, `${what} (${each.join('; ')})`);
}

export const jobsOption = () =>
  new Option('--jobs <n>', 'threads; results do not depend on it').argParser(jobCount).default(defaultJobs());

export const internalClockOption = () =>
  new Option(
    '--internal-clock <net=cells>',
    'a clock made on the chip, and the scan cell that enables each pulse, as NET=CELL1,CELL2; may be repeated',
  ).argParser<string[]>(repeated);

export function addDesignOptions(command: Command): Command {
  return command
    .optionsGroup('Inputs (any may be gzipped):')
    .requiredOption('--netlist <file>', 'structural Verilog; may be repeated', repeated)
    .option('--liberty <file>', 'cell library; may be repeated', repeated)
    .option('--sdf <file>', "delays; without it the library's tables give them, or each logic cell counts 1", once)
    .option('--sdc <file>', 'clocks, false paths and multicycle paths', once)
    .option('--lef <file>', 'sizes of cells and sites; may be repeated', repeated)
    .option('--codec <file>', 'a description of the decompressor and compactor, to hold against the netlist', once)
    .option('--def <file>', 'placement; without it one is estimated', once);
}

export function addSettingsOptions(command: Command): Command {
  const { alpha, long, regionCells, metric, seed } = DEFAULT_SETTINGS;
  return command
    .optionsGroup('Settings:')
    .option('--top <module>', 'the top module, where several could be', once)
    .option('--alpha <a>', "a long path is risky above this share of its area's switching capacity", decimal, alpha)
    .option(
      '--long <l>',
      'a path is long above this share of the longest structural path, above a time (1.8ns), or under a slack (slack:300ps)',
      longLimit,
      long,
    )
    .option(
      '--period <time>',
      "the test's clock period, such as 2.5ns, for a slack, for SDQL and for --metric droop",
      picoseconds,
    )
    .addOption(methodOption('--delays <d>', 'where delays come from; by default auto', DELAY_SOURCES))
    .addOption(methodOption('--exceptions <e>', "what the SDC's exceptions mean; by default mask", EXCEPTION_MODES))
    .addOption(methodOption('--regions <kind>', 'what the regions are; by default tile', REGION_KINDS))
    .option('--radius <microns>', 'for --regions radius; by default a circle holds --region-cells cells', decimal)
    .option('--region-cells <n>', 'mean number of cells in a region', decimal, regionCells)
    .addOption(methodOption('--metric <m>', 'what counts against a path', METRICS).default(metric))
    .option('--set <name=value>', 'a parameter of the metric, as listed below; may be repeated', parameter)
    .addHelpText('after', parametersHelp)
    .addOption(internalClockOption())
    .option('--all-cycles', 'judge every pair of capture cycles, not only the last')
    .option('--count-gated-clocks', 'count the cells of gated clock trees as switching when they pulse')
    .option('--seed <n>', 'seed of every random choice', decimal, seed)
    .addOption(jobsOption());
}

/** For the commands that write patterns. */
export function addEffortOptions(command: Command): Command {
  return command.addOption(methodOption('--effort <e>', 'how hard to try', EFFORTS).default(DEFAULT_SETTINGS.effort));
}

export function addOutputOptions(command: Command): Command {
  return command
    .optionsGroup('Outputs:')
    .requiredOption('--out <dir>', 'folder for the results', once)
    .option('--project <file>', 'also store the run in this project, which is made if need be', once)
    .option('--quiet', 'show no progress');
}

/** The options that are named in `defaults` or `optional`, over the defaults. */
export function pickOptions<Values extends object>(
  options: Partial<Values>,
  defaults: Values,
  optional: (keyof Values)[],
): Values {
  const isWanted = (name: string) => Object.hasOwn(defaults, name) || optional.includes(name as keyof Values);
  return { ...defaults, ...Object.fromEntries(Object.entries(options).filter(([name]) => isWanted(name))) };
}

export function settingsFrom({
  long = DEFAULT_SETTINGS.long,
  set,
  ...options
}: Partial<Omit<Settings, 'long'> & { long: ReturnType<typeof longLimit>; set: Settings['parameters'] }>): Settings {
  const given = { ...options, ...(set && { parameters: set }), ...(typeof long === 'number' ? { long } : long) };
  return pickOptions<Settings>(given, DEFAULT_SETTINGS, [
    'top',
    'compact',
    'parameters',
    'allCycles',
    'countGatedClocks',
    'clock',
    'internalClock',
    'launchOnShift',
    'free',
    'refill',
    'rebuild',
    'period',
    'longTime',
    'longSlack',
    'delays',
    'exceptions',
    'regions',
    'radius',
  ]);
}
