// One stage's shards, from their submission until every result is in.
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { counted, fail, InputError } from '../../diagnostics/diagnostic.ts';
import { StagedFile } from '../../platform/files.ts';
import { decode } from './codec.ts';
import { LongRunCode } from './codes.ts';
import { listResults } from './exchange.ts';
import { RecordFile } from './records.ts';
import type { JobState, Slurm } from './slurm.ts';
import type { FarmUse } from './types.ts';

/** A network drive may show one machine's files to another this much later. */
const FILE_LAG_MS = 90_000;
/** Jobs outlive a restart of Slurm's controller, so the run does too. */
const OUTAGE_MS = 600_000;
const LOG_TAIL_BYTES = 600;
const ROOM_TO_WRITE = 1 << 20;
const GONE: JobState = { state: 'gone from the queue', reason: '', restarts: 0, over: true };

export interface ArrayPlan {
  stage: string;
  /** The stage's folder, in the run's. */
  folder: string;
  command: string[];
  /** The items of each shard. */
  shares: number[][];
  retries: number;
  /** The run's figures, which this adds to. */
  use: FarmUse;
  accept(result: unknown, index: number): void;
  /** Throws if the run was cancelled. `steady` once results are coming. */
  report(detail: string, steady: boolean): void;
}

interface Shard {
  number: number;
  missing: Set<number>;
  /** Its latest job, and what was last heard of that. */
  job?: string;
  seen?: JobState;
  completedAt?: number;
  failures: number;
}

const clamp = (value: number, least: number, most: number) => Math.min(most, Math.max(least, value));

function endOf(log: string): string {
  if (!fs.existsSync(log)) return 'There is no log, so the node may not see the shared folder.';
  using file = new RecordFile(log, 'r');
  const tail = file.bytesAt(Math.max(0, file.size - LOG_TAIL_BYTES), LOG_TAIL_BYTES);
  const lines = tail.toString().trim().split('\n').slice(-3);
  return tail.length === 0 ? 'This log is empty.' : `This log ends:${lines.map((line) => `\n    ${line}`).join('')}`;
}

export class JobArray {
  private readonly slurm: Slurm;
  private readonly plan: ArrayPlan;
  private readonly shards: Shard[];
  /** How far each file of results has been read. */
  private readonly read = new Map<string, number>();
  private answeredAt = performance.now();

  constructor(slurm: Slurm, plan: ArrayPlan) {
    this.slurm = slurm;
    this.plan = plan;
    this.shards = plan.shares.map((share, number) => ({ number, missing: new Set(share), failures: 0 }));
  }

  private get open(): Shard[] {
    return this.shards.filter(({ missing }) => missing.size > 0);
  }

  private logOf(shard: number | '%a'): string {
    return `${this.plan.folder}-shard-${shard}.log`;
  }

  async run(): Promise<void> {
    const startedAt = performance.now();
    let askedAt = startedAt;
    await this.submit(this.shards);
    while (this.open.length > 0) {
      this.report();
      // The longer a stage lasts, the less a late answer matters, and the controller serves everyone.
      const age = performance.now() - startedAt;
      await sleep(clamp(age / 50, 50, 1000));
      this.collect();
      if (this.open.length === 0 || performance.now() - askedAt < clamp(age / 10, 500, 30_000)) continue;
      await this.review();
      askedAt = performance.now();
    }
    // A shard can be waiting to start again although its last start left every result.
    this.slurm.cancel('--state=PENDING');
  }

  private async submit(shards: Shard[]): Promise<void> {
    const numbers = shards.map(({ number }) => number);
    const job = await this.slurm.submit(numbers, path.basename(this.logOf('%a')), this.plan.command);
    this.plan.use.jobs.push(job);
    for (const shard of shards) Object.assign(shard, { job, seen: undefined, completedAt: undefined });
  }

  private report(): void {
    const { open, shards } = this;
    const waiting = open.filter(({ seen }) => seen?.state !== 'RUNNING');
    const reason = waiting.find(({ seen }) => seen?.state === 'PENDING' && seen.reason !== 'None')?.seen?.reason;
    const counts = `${shards.length - open.length} of ${counted(shards.length, 'shard')} done`;
    const detail = `Slurm: ${counts}, ${open.length - waiting.length} running${reason ? `, waiting for ${reason}` : ''}`;
    this.plan.report(detail, this.read.size > 0);
  }

  private collect(): void {
    for (const { shard, file } of listResults(this.plan.folder)) {
      const { missing } = this.shards[shard];
      if (missing.size === 0) continue;
      // Opened anew each time, which is what makes a network drive look for more.
      using results = new RecordFile(file, 'r');
      for (const { label, payload, end } of results.records(this.read.get(file))) {
        this.read.set(file, end);
        if (missing.delete(Number(label))) this.plan.accept(decode(payload), Number(label));
      }
    }
  }

  private async askSlurm(): Promise<Map<string, JobState> | undefined> {
    try {
      const states = await this.slurm.states();
      this.answeredAt = performance.now();
      return states;
    } catch (error) {
      const mayPass = error instanceof InputError && error.diagnostic.code === LongRunCode.slurmRefused;
      if (mayPass && performance.now() - this.answeredAt < OUTAGE_MS) return undefined;
      throw error;
    }
  }

  /** Submits again the shards that have ended without all their results. */
  private async review(): Promise<void> {
    const states = await this.askSlurm();
    if (!states) return;
    // After asking, so that a shard that has just finished is not taken for a failure.
    this.collect();
    const again: Shard[] = [];
    for (const shard of this.shards) {
      const id = `${shard.job}_${shard.number}`;
      const seen = states.get(id) ?? GONE;
      const requeues = seen.restarts - (shard.seen?.restarts ?? 0);
      shard.seen = seen;
      if (seen.state === 'COMPLETED') shard.completedAt ??= performance.now();
      const lagging = shard.completedAt !== undefined && performance.now() - shard.completedAt < FILE_LAG_MS;
      const failed = shard.missing.size > 0 && seen.over && !lagging;
      if (requeues > 0) this.countFailures(shard, requeues, 'requeued');
      if (!failed) continue;
      this.countFailures(shard, 1, seen.state);
      this.slurm.cancel(id);
      again.push(shard);
    }
    if (again.length > 0) await this.submit(again);
  }

  private countFailures(shard: Shard, count: number, how: string): void {
    const { stage, folder, retries, use } = this.plan;
    use.retries += count;
    shard.failures += count;
    if (shard.missing.size === 0) return;
    // A shard on a full disk cannot say so in its log.
    new StagedFile(path.join(folder, 'room'), (write) => write(new Uint8Array(ROOM_TO_WRITE))).discard();
    if (shard.failures <= retries) return;
    const file = this.logOf(shard.number);
    const last = `job ${shard.job}_${shard.number}, ${how}`;
    const message = `shard ${shard.number} of "${stage}" failed ${counted(shard.failures, 'time')} (${last}). ${endOf(file)}`;
    const remedy = 'Put that right, or give the shards more time, memory or retries. Then start the run again.';
    fail(LongRunCode.shardFailed, message, remedy, { file });
  }
}
