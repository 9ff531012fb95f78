// Slurm's commands. Everything reaches them as a list of arguments, and no shell ever sees it as code.
import { execFile, spawn, spawnSync } from 'node:child_process';
import path from 'node:path';
import { fail } from '../../diagnostics/diagnostic.ts';
import { writeWhole } from '../../platform/files.ts';
import { LongRunCode } from './codes.ts';
import type { FarmOptions } from './types.ts';

const COMMAND_TIMEOUT_MS = 120_000;
const CANCEL_TIMEOUT_MS = 20_000;
const JOB_SCRIPT = '#!/bin/sh\nexec "$@"\n';
/** Its input ends without a line only if the run's process is gone, by whatever means. */
const WATCHDOG =
  'read -r _ && exit; folder=$1; shift; scancel "$@"; rm -rf -- "$folder" || { sleep 5; rm -rf -- "$folder"; }';

const ENDED = 'BOOT_FAIL CANCELLED COMPLETED DEADLINE FAILED NODE_FAIL OUT_OF_MEMORY PREEMPTED TIMEOUT'.split(' ');
/** Still in the queue, but only a person would start it again. */
const STUCK = /REQUEUE_HOLD|SPECIAL_EXIT|JobHoldMaxRequeue|requeued.held/i;

export interface JobState {
  state: string;
  /** Why it waits. */
  reason: string;
  /** How often Slurm has requeued it. */
  restarts: number;
  over: boolean;
}

/** A user's defaults for these two commands would hide jobs from us, or ask questions. */
const environment = () =>
  Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(SQUEUE|SCANCEL)_/.test(name)));

/** The jobs of one run. They have the name of its folder, by which they are found and cancelled. */
export class Slurm {
  private readonly options: FarmOptions;
  private readonly folder: string;
  private readonly signal?: AbortSignal;
  private readonly ours: string[];

  constructor(options: FarmOptions, folder: string, signal?: AbortSignal) {
    this.options = options;
    this.folder = folder;
    this.signal = signal;
    this.ours = [`--name=${path.basename(folder)}`, `--user=${process.getuid?.()}`];
  }

  private async call(command: string, args: string[]): Promise<string> {
    const settings = { env: environment(), signal: this.signal, timeout: COMMAND_TIMEOUT_MS, maxBuffer: 1 << 26 };
    const { error, stdout, stderr } = await new Promise<{ error: Error | null; stdout: string; stderr: string }>(
      (resolve) => execFile(command, args, settings, (error, stdout, stderr) => resolve({ error, stdout, stderr })),
    );
    this.signal?.throwIfAborted();
    if (!error) return stdout;
    if ('code' in error && error.code === 'ENOENT') {
      fail(LongRunCode.noSlurm, `Slurm's ${command} was not found`, 'Run on a submit host, with Slurm on the PATH.');
    }
    const said = stderr.trim().split('\n').slice(-3).join('; ') || 'it gave no answer';
    return fail(
      LongRunCode.slurmRefused,
      `${command} failed: ${said}`,
      'Check the Slurm options, and that Slurm is up.',
    );
  }

  private sbatch(own: string[], command: string[]): Promise<string> {
    const { partition, account, time, memory: mem, cpus, sbatch = [] } = this.options;
    const wanted = Object.entries({ partition, account, time, mem, 'cpus-per-task': cpus });
    return this.call('sbatch', [
      ...['--ntasks=1', '--requeue'],
      ...wanted.flatMap(([name, value]) => (value === undefined ? [] : [`--${name}=${value}`])),
      ...sbatch,
      ...['--parsable', '--open-mode=append', `--job-name=${path.basename(this.folder)}`, `--chdir=${this.folder}`],
      ...own,
      path.join(this.folder, 'job.sh'),
      ...command,
    ]);
  }

  /** Fails now, and not an hour into the run, if Slurm would not take the jobs. */
  async prepare(): Promise<void> {
    writeWhole(path.join(this.folder, 'job.sh'), (write) => write(JOB_SCRIPT));
    await this.sbatch(['--test-only', `--array=0-${this.options.shards - 1}`], ['true']);
  }

  /** `log` is a name in the folder, with %a for the shard. Returns the array's number. */
  async submit(shards: number[], log: string, command: string[]): Promise<string> {
    // Slurm expands % in the whole path.
    const output = path.join(this.folder.replaceAll('%', '%%'), log);
    const answer = await this.sbatch([`--array=${shards.join(',')}`, `--output=${output}`], command);
    const [, job] = /^(\d+)(;.*)?$/m.exec(answer) ?? [];
    const remedy = 'If sbatch is a wrapper, it must pass on what --parsable prints.';
    return job ?? fail(LongRunCode.slurmRefused, `sbatch gave no job number, but "${answer.trim()}"`, remedy);
  }

  /** By ARRAY_SHARD. Slurm forgets a job some minutes after its end. */
  async states(): Promise<Map<string, JobState>> {
    const format = '--Format=ArrayJobID:24,ArrayTaskID:24,State:24,RestartCnt:12,Reason:80';
    const listing = await this.call('squeue', [...this.ours, '--all', '--states=all', '--array', '--noheader', format]);
    const states = new Map<string, JobState>();
    for (const line of listing.split('\n').filter(Boolean)) {
      const [job, shard, state, restarts, ...words] = line.trim().split(/\s+/);
      const reason = words.join(' ');
      const over = ENDED.includes(state) || STUCK.test(`${state} ${reason}`);
      states.set(`${job}_${shard}`, { state, reason, restarts: Number(restarts) || 0, over });
    }
    return states;
  }

  /** All of the run's jobs, or those that `only` selects. */
  cancel(...only: string[]): void {
    spawnSync('scancel', [...this.ours, ...only], { env: environment(), stdio: 'ignore', timeout: CANCEL_TIMEOUT_MS });
  }

  /** Until what this returns is called, the death of this process cancels the jobs and removes the folder. */
  guard(): () => void {
    const watchdog = spawn('/bin/sh', ['-c', WATCHDOG, 'launchsafe-watchdog', this.folder, ...this.ours], {
      detached: true,
      env: environment(),
      stdio: ['pipe', 'ignore', 'ignore'],
    });
    // Without its watchdog a run still works, and cleans up itself unless it is killed.
    watchdog.on('error', () => {}).unref();
    watchdog.stdin.on('error', () => {});
    return () => void watchdog.stdin.end('\n');
  }
}
