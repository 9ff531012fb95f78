// The options for checkpoints and the farm, and the command that the farm's nodes run.
import path from 'node:path';
import type { Command } from 'commander';
import { FileCode } from '../diagnostics/codes.ts';
import { fail } from '../diagnostics/diagnostic.ts';
import { CHECKPOINT_AFTER_SECONDS } from '../flow/long-runs/checkpoint.ts';
import { DEFAULT_FARM } from '../flow/long-runs/farm-options.ts';
import type { CheckpointOptions, FarmOptions } from '../flow/long-runs/types.ts';
import { decimal, once, repeated } from './options.ts';
import { terminalHooks } from './progress.ts';

const CHECKPOINT_NAME = 'launchsafe.checkpoint';

export interface LongRunFlags {
  checkpoint?: string | false;
  checkpointAfter?: number;
  resume?: boolean;
  slurm?: string;
  slurmArg?: string[];
}

export function addLongRunOptions(command: Command): Command {
  const { shards, cpus, retries, above } = DEFAULT_FARM;
  return command
    .optionsGroup('Checkpoints (the same command resumes a run that was stopped or killed):')
    .option('--checkpoint <file>', `where the work so far is kept; by default ${CHECKPOINT_NAME} in --out`, once)
    .option('--no-checkpoint', 'neither read nor write one')
    .option('--checkpoint-after <seconds>', `start saving after this; by default ${CHECKPOINT_AFTER_SECONDS}`, decimal)
    .option('--resume', 'fail unless there is a checkpoint that fits')
    .option('--no-resume', 'discard the checkpoint, and start from the beginning')
    .optionsGroup('Slurm (results do not depend on it):')
    .option('--slurm <dir>', 'send long stages to Slurm as job arrays, through this folder that all nodes see', once)
    .option('--slurm-partition <name>', "sbatch's --partition", once)
    .option('--slurm-account <name>', "sbatch's --account", once)
    .option('--slurm-time <limit>', "sbatch's --time, for each shard", once)
    .option('--slurm-memory <size>', "sbatch's --mem, for each shard", once)
    .option('--slurm-shards <n>', `the most shards for a stage; by default ${shards}`, decimal)
    .option('--slurm-cpus <n>', `threads in each shard; by default ${cpus}`, decimal)
    .option('--slurm-retries <n>', `how often a shard may be started again; by default ${retries}`, decimal)
    .option('--slurm-above <seconds>', `shorter stages stay on this machine; by default ${above}`, decimal)
    .option('--slurm-arg <option>', 'one more argument for sbatch, such as --qos=long; may be repeated', repeated)
    .option('--slurm-launcher <file>', 'the launchsafe command on the nodes; by default this very program', once);
}

export function checkpointFrom(flags: LongRunFlags & { out: string }): CheckpointOptions | undefined {
  const { checkpoint = path.join(flags.out, CHECKPOINT_NAME), checkpointAfter: after, resume } = flags;
  if (checkpoint !== false) return { file: checkpoint, after, resume };
  if (resume) fail(FileCode.usage, '--resume needs a checkpoint', 'Leave out --no-checkpoint.');
  return undefined;
}

export function farmFrom({ slurm: folder, slurmArg: sbatch, ...flags }: LongRunFlags): FarmOptions | undefined {
  const given = Object.entries(flags).flatMap(([name, value]) =>
    name.startsWith('slurm') ? [[name.slice('slurm'.length).toLowerCase(), value]] : [],
  );
  if (folder !== undefined) return { ...DEFAULT_FARM, ...Object.fromEntries(given), folder, sbatch };
  if (given.length > 0 || sbatch) {
    fail(FileCode.usage, 'the Slurm options have no effect without --slurm', 'Name the shared folder with --slurm.');
  }
  return undefined;
}

export function registerShard(program: Command): void {
  program.command('shard <folder>', { hidden: true }).action(async (folder: string) => {
    const shard = process.env.SLURM_ARRAY_TASK_ID ?? '';
    if (!/^\d+$/.test(shard)) fail(FileCode.usage, 'only Slurm starts a shard', 'Give --slurm to a run.');
    const { runShard } = await import('../flow/long-runs/shard.ts');
    using hooks = terminalHooks();
    await runShard(folder, Number(shard), hooks);
  });
}
