// Sends a stage's tasks to Slurm. Only pure tasks travel: whatever is decided from their results is decided here.
import fs from 'node:fs';
import path from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { fail, InputError } from '../../diagnostics/diagnostic.ts';
import { accessing, writeWhole } from '../../platform/files.ts';
import { entryPoint } from '../../platform/paths.ts';
import type { Model } from '../../safety/model.ts';
import { encode, type SharedBuffers } from './codec.ts';
import { LongRunCode } from './codes.ts';
import { argumentsFile, orderFile, sharedFile, type StageOrder, writeParcel } from './exchange.ts';
import { validateFarm } from './farm-options.ts';
import { type ArrayPlan, JobArray } from './job-array.ts';
import { programIdentity } from './program.ts';
import { RecordFile } from './records.ts';
import { Slurm } from './slurm.ts';
import type { FarmOptions, FarmUse } from './types.ts';

export interface FarmWork extends Pick<ArrayPlan, 'stage' | 'accept' | 'report'> {
  task: string;
  /** The numbers of the items that are left. */
  indices: number[];
  argumentAt(index: number): unknown;
}

function launcherOf({ launcher }: FarmOptions): string[] {
  // A bare name is for the node's PATH to find.
  if (launcher) return [launcher.includes('/') ? path.resolve(launcher) : launcher];
  if (process.versions.electron) {
    const remedy = 'Install the same version for the command line where the nodes see it, and give it as the launcher.';
    fail(LongRunCode.noSlurm, 'the desktop app cannot itself run on the nodes of a farm', remedy);
  }
  return [process.execPath, entryPoint('cli')];
}

function remove(file: string): void {
  try {
    fs.rmSync(file, { recursive: true, force: true, maxRetries: 3 });
  } catch {
    // A network drive keeps a file that a dying shard has open. That must not cost the run, or hide its error.
  }
}

export class Farm implements Disposable {
  readonly use: FarmUse;
  private readonly options: FarmOptions;
  private readonly launcher: string[];
  private readonly program = programIdentity('worker');
  private readonly folder: string;
  private readonly slurm: Slurm;
  private readonly release: () => void;
  private written?: { model: Model; file: string };
  private keepsLogs = false;

  private constructor(options: FarmOptions, signal?: AbortSignal) {
    validateFarm(options);
    this.options = options;
    this.launcher = launcherOf(options);
    const { partition, account } = options;
    this.use = { partition, account, stages: 0, shards: 0, tasks: 0, retries: 0, jobs: [] };
    const shared = path.resolve(options.folder);
    // Only this user can read it: it holds the design.
    this.folder = accessing(shared, 'write', () => {
      fs.mkdirSync(shared, { recursive: true });
      return fs.mkdtempSync(path.join(shared, 'launchsafe-'));
    });
    this.slurm = new Slurm(options, this.folder, signal);
    this.release = this.slurm.guard();
  }

  static async open(options: FarmOptions, signal?: AbortSignal): Promise<Farm> {
    const farm = new Farm(options, signal);
    try {
      await farm.slurm.prepare();
      return farm;
    } catch (error) {
      farm[Symbol.dispose]();
      throw error;
    }
  }

  /** Whether tasks that are left are worth the queue. `secondsEach` is 0 until one has been done here. */
  wants(tasks: number, threads: number, secondsEach: number): boolean {
    const { above } = this.options;
    return tasks > threads && (above === 0 || (tasks * secondsEach) / threads > above);
  }

  async run(model: Model, work: FarmWork): Promise<void> {
    const { use, options } = this;
    const folder = path.join(this.folder, `stage-${++use.stages}`);
    // Dealt out in turn, because neighbouring items tend to cost alike.
    const count = Math.min(options.shards, Math.ceil(work.indices.length / options.cpus));
    const shares = Array.from({ length: count }, (): number[] => []);
    work.indices.forEach((index, at) => shares[at % count].push(index));
    await this.writeStage(folder, model, work, shares);
    use.shards += count;
    use.tasks += work.indices.length;
    const command = [...this.launcher, 'shard', folder];
    try {
      await new JobArray(this.slurm, { ...work, folder, command, shares, retries: options.retries, use }).run();
    } catch (error) {
      this.keepsLogs = error instanceof InputError && error.diagnostic.code === LongRunCode.shardFailed;
      throw error;
    }
    remove(folder);
  }

  private async writeStage(folder: string, model: Model, work: FarmWork, shares: number[][]): Promise<void> {
    if (this.written?.model !== model) {
      this.written = { model, file: path.join(this.folder, `model-${this.use.stages}`) };
      writeParcel(this.written.file, model);
    }
    const { program } = this;
    const order: StageOrder = { program, task: work.task, threads: this.options.cpus, model: this.written.file };
    writeWhole(orderFile(folder), (write) => write(JSON.stringify(order)));
    const shared: SharedBuffers = new Map();
    for (const [shard, share] of shares.entries()) {
      using file = new RecordFile(argumentsFile(folder, shard), 'wx');
      for (const index of share) {
        file.append(String(index), encode(work.argumentAt(index), shared));
        await setImmediate();
        work.report('writing the shards for Slurm', false);
      }
      file.sync();
    }
    writeParcel(sharedFile(folder), undefined, shared);
  }

  [Symbol.dispose](): void {
    if (this.use.stages > 0) this.slurm.cancel();
    if (this.keepsLogs) {
      for (const name of fs.readdirSync(this.folder)) if (!name.endsWith('.log')) remove(path.join(this.folder, name));
    } else remove(this.folder);
    this.release();
  }
}
