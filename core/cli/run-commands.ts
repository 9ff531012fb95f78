import { type Command, Option } from 'commander';
import { formatDiagnostic } from '../diagnostics/diagnostic.ts';
import { netlistFiles } from '../flow/input-files.ts';
import { removeCheckpoint } from '../flow/long-runs/checkpoint.ts';
import type { GenerateRequest, RunRequest } from '../flow/request.ts';
import type { RunResult } from '../flow/result.ts';
import { runFlow } from '../flow/run.ts';
import { DEFAULT_GENERATION, DEFAULT_SETTINGS, type GenerateSettings } from '../flow/settings.ts';
import { FILLS } from '../repair/fills/index.ts';
import { METHOD_TABLES } from '../repair/methods/spec.ts';
import { comparisonText } from './comparison-text.ts';
import { addLongRunOptions, checkpointFrom, farmFrom, type LongRunFlags } from './long-runs.ts';
import {
  addDesignOptions,
  addEffortOptions,
  decimal,
  pickOptions,
  addOutputOptions,
  addSettingsOptions,
  type DesignOptions,
  methodOption,
  once,
  type RunOptions,
  settingsFrom,
} from './options.ts';
import { terminalHooks } from './progress.ts';
import { summaryText } from './summary-text.ts';

type Options = DesignOptions & RunOptions & LongRunFlags;

async function runInTerminal(request: RunRequest | GenerateRequest, quiet?: boolean): Promise<RunResult> {
  using hooks = terminalHooks(quiet);
  return await runFlow(request, hooks);
}

export async function run(request: RunRequest | GenerateRequest, options: Options): Promise<void> {
  const { out, project, quiet } = options;
  const store = project === undefined ? undefined : { file: project, ...(await import('../project/index.ts')) };
  store?.checkProjectUsable(store.file);
  const [checkpoint, farm] = [checkpointFrom(options), farmFrom(options)];
  const earlier = store?.earlierTimeline(store.file, { ...request, farm });
  const result = await runInTerminal(
    { ...request, farm, earlier, checkpoint: checkpoint && { ...checkpoint, keep: true } },
    quiet,
  );
  const { summary } = result;
  for (const notice of summary.notices) console.error(formatDiagnostic(notice));
  console.log(
    `${summary.comparison ? comparisonText(summary.comparison) : summaryText(summary)}\nResults are in ${out}`,
  );
  if (store) console.log(`Stored as run ${store.storeRun(store.file, result)} of ${store.file}`);
  if (checkpoint) removeCheckpoint(checkpoint.file);
  process.exitCode = summary.kind === 'check' && !summary.comparison && summary.verdict === 'risky' ? 1 : 0;
}

export const designFiles = ({ netlist, liberty = [], sdf, def, sdc, lef, codec }: DesignOptions) => ({
  ...netlistFiles(netlist),
  liberty,
  sdf,
  def,
  sdc,
  lef,
  codec,
});
const common = (options: Options) => ({ settings: settingsFrom(options), jobs: options.jobs, outDir: options.out });

export type JudgingOptions = Options & { patterns: string; launch?: GenerateSettings['launch'] };

export function judgingRequest(kind: RunRequest['kind'], options: JudgingOptions): RunRequest {
  const given = { ...options, ...(options.launch === 'shift' && { launchOnShift: true }) };
  return { kind, files: { ...designFiles(options), patterns: options.patterns }, ...common(given) };
}

export function addJudgingOptions(command: Command): Command {
  addDesignOptions(command).requiredOption('--patterns <file>', 'STIL or WGL patterns', once);
  const launch = new Option('--launch <by>', "with shift, the load's last shift launches each pattern of one cycle");
  addSettingsOptions(command).addOption(launch.choices(['capture', 'shift']));
  return command.addOption(methodOption('--fill <f>', 'values for N bits', FILLS).default(DEFAULT_SETTINGS.fill));
}

export function addRepairOptions(command: Command): Command {
  return addEffortOptions(command)
    .option('--compact', 'make the patterns again, fewer of them, for the same faults')
    .option('--keep-x', 'compare nothing that the input leaves as X')
    .option('--no-top-up', 'do not win back the faults that masks cost, and never add a pattern');
}

function registerJudging(program: Command, kind: RunRequest['kind'], description: string): void {
  const command = addJudgingOptions(program.command(kind).description(description));
  if (kind === 'signoff') {
    addRepairOptions(command)
      .optionsGroup('Published methods, in place of the default rescue:')
      .addOption(methodOption('--free <method>', 'how bits are freed', METHOD_TABLES.free).argParser(once))
      .addOption(methodOption('--refill <method>', 'how freed bits are filled', METHOD_TABLES.refill).argParser(once))
      .addOption(methodOption('--rebuild <method>', 'how the set is rebuilt', METHOD_TABLES.rebuild).argParser(once));
  }
  addOutputOptions(addLongRunOptions(command)).action((options: JudgingOptions) =>
    run(judgingRequest(kind, options), options),
  );
}

function registerGenerate(program: Command): void {
  const command = program
    .command('generate')
    .description('make safe patterns from nothing; inserts scan if there is none');
  addDesignOptions(command).option(
    '--protocol <file>',
    'STIL or SPF; without it the protocol is traced from the netlist',
    once,
  );
  addEffortOptions(addSettingsOptions(command))
    .optionsGroup('Generation:')
    .option(
      '--clock <input>',
      'a clock, where the netlist leaves doubt; may be repeated',
      (name, names: string[] = []) => [...names, name],
    )
    .option(
      '--safety <on|off>',
      'off is the conventional baseline: judged, but neither rescued nor masked',
      DEFAULT_GENERATION.safety,
    )
    .option('--faults <model>', 'transition or stuck', DEFAULT_GENERATION.faults)
    .option('--launch <capture|shift>', 'what launches a transition', DEFAULT_GENERATION.launch)
    .option('--hold-inputs', 'inputs keep their values from launch to capture')
    .option('--mask-outputs', 'compare no output port')
    .option(
      '--constrain <name=value>',
      'hold an input or a scan cell at 0 or 1, or never compare a cell or output (X); may be repeated',
      (entry, entries: string[] = []) => [...entries, entry],
    )
    .option('--guide-compaction', 'add faults to a cube only while it can stay safe, and away from its busiest area')
    .option('--avoid-capture-conflicts', 'backtrack when a cube makes a flip-flop toggle at the launch')
    .option('--chains <n>', 'chains to make when inserting scan', decimal)
    .option(
      '--compression <kind:n>',
      'insert broadcast:N, xor:N or ring:N: each chain becomes a channel of N chains',
      once,
    )
    .option('--chain-masks', 'with --compression, also insert a mask for each chain')
    .option('--expanded', 'also write the compressed patterns as plain scan, to expanded.stil')
    .option(
      '--peak-wsa <n>',
      "keep each pattern's WSA on the whole die under this, where its free bits allow",
      decimal,
    );
  addOutputOptions(addLongRunOptions(command)).action(
    (options: Options & GenerateSettings & { protocol?: string; constrain?: string[] }) => {
      const generation = pickOptions({ ...options, constraints: options.constrain ?? [] }, DEFAULT_GENERATION, [
        'chains',
        'compression',
        'chainMasks',
        'expanded',
        'peakWsa',
      ]);
      const files = { ...designFiles(options), protocol: options.protocol };
      return run({ kind: 'generate', files, generation, ...common(options) }, options);
    },
  );
}

export function registerRunCommands(program: Command): void {
  registerJudging(program, 'check', 'judge patterns, and change nothing');
  registerJudging(program, 'signoff', 'judge, repair, verify and export patterns');
  registerGenerate(program);
}
