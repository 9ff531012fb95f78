// A journal of task results. The flow is deterministic, so a run resumes by starting again and looking its tasks up.
import fs from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { counted, fail, listSome, type Notify, warning } from '../../diagnostics/diagnostic.ts';
import { accessing, refuseToOverwrite, StagedFile, writeWhole } from '../../platform/files.ts';
import { requireUnchanged } from '../load.ts';
import type { GenerateRequest, RunRequest } from '../request.ts';
import type { InputRecord } from '../summary.ts';
import { decode, encode } from './codec.ts';
import { LongRunCode } from './codes.ts';
import { programIdentity } from './program.ts';
import { frame, RecordFile } from './records.ts';
import type { CheckpointOptions } from './types.ts';

export const CHECKPOINT_AFTER_SECONDS = 5;
const MAGIC = 'Launchsafe checkpoint\n';
/** How far a file server's clock may be behind ours. */
const CLOCK_SKEW_MS = 60_000;
/** The verdict on an export comes from the file that this very run wrote, never from a checkpoint. */
const ALWAYS_DONE = /^Verifying /;

interface Identity {
  program: string;
  kind: string;
  /** The hashes of each role's files. */
  inputs: Record<string, unknown>;
  settings: Record<string, unknown>;
}

/** One stage's part of the journal, by the numbers of its items. */
export interface StageJournal {
  find(index: number): { result: unknown } | undefined;
  save(index: number, result: unknown): void;
}

function identityOf(request: RunRequest | GenerateRequest, inputs: InputRecord[]): Identity {
  const hashes: Record<string, string[]> = {};
  for (const { role, sha256 } of inputs) (hashes[role] ??= []).push(sha256);
  return {
    program: programIdentity('worker', 'cli'),
    kind: request.compare ? 'compare' : request.kind,
    inputs: hashes,
    settings: { ...request.settings, ...request.compare, ...('generation' in request && request.generation) },
  };
}

function misfit(saved: Identity, ours: Identity): string | undefined {
  const changed = (part: 'inputs' | 'settings') =>
    Object.keys({ ...saved[part], ...ours[part] }).filter(
      (key) => !isDeepStrictEqual(saved[part][key], ours[part][key]),
    );
  if (saved.program !== ours.program) return `it was made by Launchsafe ${saved.program}, and this is ${ours.program}`;
  if (saved.kind !== ours.kind) return `it was made by ${saved.kind}`;
  const [part] = (['inputs', 'settings'] as const).filter((each) => changed(each).length > 0);
  return part && `it was made with other ${part} (${listSome(changed(part))})`;
}

const isCheckpoint = (file: RecordFile) => MAGIC.startsWith(file.bytesAt(0, MAGIC.length).toString('latin1'));

/** Spares an output or a project that has taken its name meanwhile. */
export function removeCheckpoint(file: string): void {
  if (!fs.existsSync(file)) return;
  using found = new RecordFile(file, 'r');
  if (isCheckpoint(found)) accessing(file, 'write', () => fs.rmSync(file));
}

export class Checkpoint implements Disposable {
  private readonly options: CheckpointOptions;
  private readonly inputs: InputRecord[];
  private readonly notify: Notify;
  private readonly identity: () => string;
  private readonly startedAt: number;
  /** Where each result is that an earlier run saved. */
  private readonly saved = new Map<string, number>();
  private journal?: RecordFile;
  private inputsConfirmed = false;
  private stages = 0;

  /** `startedAt` is the time before the inputs were hashed. */
  constructor(
    options: CheckpointOptions,
    run: { request: RunRequest | GenerateRequest; inputs: InputRecord[]; startedAt: number },
    notify: Notify,
  ) {
    const { file, resume } = options;
    this.options = options;
    this.inputs = run.inputs;
    this.startedAt = run.startedAt;
    this.notify = notify;
    this.identity = () => JSON.stringify(identityOf(run.request, run.inputs));
    refuseToOverwrite(
      file,
      run.inputs.map(({ path }) => path),
    );
    StagedFile.probe(file);
    if (fs.existsSync(file)) this.open();
    else if (resume) {
      fail(LongRunCode.checkpointMisfit, 'there is no checkpoint to resume', 'Leave out --resume.', { file });
    }
  }

  private open(): void {
    const { file, resume } = this.options;
    const reason = this.load();
    if (resume === false) return removeCheckpoint(file);
    if (reason === undefined) {
      const message = `resuming from this checkpoint, which holds ${counted(this.saved.size, 'result')}`;
      return this.notify({ code: LongRunCode.resuming, severity: 'note', message, file });
    }
    const message = `this checkpoint does not fit the run: ${reason}`;
    if (resume) fail(LongRunCode.checkpointMisfit, message, 'Run as before, or leave out --resume.', { file });
    const remedy = 'The run starts from the beginning, and will replace the checkpoint.';
    this.notify(warning(LongRunCode.checkpointMisfit, message, remedy, { file }));
  }

  /** Returns why the file cannot be used, if it cannot. */
  private load(): string | undefined {
    const { file, resume } = this.options;
    using old = new RecordFile(file, 'r');
    if (!isCheckpoint(old)) {
      const remedy = 'Move it away, or name another file with --checkpoint. It has not been changed.';
      fail(LongRunCode.notACheckpoint, 'this file is where the checkpoint belongs, but is none', remedy, { file });
    }
    const header = old.recordAt(MAGIC.length);
    if (!header) return 'its beginning is damaged';
    const reason = misfit(JSON.parse(header.payload.toString()), JSON.parse(this.identity()));
    if (reason !== undefined || resume === false) return reason;
    let whole = header.end;
    for (const { label, start, end } of old.records(whole)) {
      this.saved.set(label, start);
      whole = end;
    }
    this.journal = new RecordFile(file, 'a+');
    this.journal.truncate(whole);
    return undefined;
  }

  /** Call for every stage, in order. The count is in the key because other `jobs` may cut the same work otherwise. */
  stage(title: string, task: string, count: number): StageJournal | undefined {
    const key = `${this.stages++} ${title} ${task} ${count}`;
    if (ALWAYS_DONE.test(title)) return undefined;
    return {
      find: (index) => {
        const start = this.saved.get(`${key} ${index}`);
        const record = start === undefined ? undefined : this.journal?.recordAt(start);
        return record?.label === `${key} ${index}` ? { result: decode(record.payload) } : undefined;
      },
      save: (index, result) => this.writable()?.append(`${key} ${index}`, encode(result)),
    };
  }

  private writable(): RecordFile | undefined {
    const { file, after = CHECKPOINT_AFTER_SECONDS } = this.options;
    if (!this.journal && Date.now() - this.startedAt < 1000 * after) return undefined;
    if (!this.inputsConfirmed) {
      // Results from an input that changed between hashing and reading would be filed under the wrong hash.
      const changedAt = (path: string) => fs.statSync(path, { throwIfNoEntry: false })?.ctimeMs ?? Infinity;
      requireUnchanged(this.inputs.filter(({ path }) => changedAt(path) > this.startedAt - CLOCK_SKEW_MS));
      this.inputsConfirmed = true;
    }
    if (!this.journal) {
      writeWhole(file, (write) => [MAGIC, frame('run', Buffer.from(this.identity()))].forEach((part) => write(part)));
      this.journal = new RecordFile(file, 'a+');
    }
    return this.journal;
  }

  private close(): void {
    this.journal?.[Symbol.dispose]();
    this.journal = undefined;
  }

  discard(): void {
    this.close();
    removeCheckpoint(this.options.file);
  }

  succeed(): void {
    if (this.options.keep) this.close();
    else this.discard();
  }

  [Symbol.dispose](): void {
    if (!this.journal) return;
    this.close();
    const [message, remedy] = ['the work so far is saved in this checkpoint', 'Start the same run again to resume.'];
    this.notify({ code: LongRunCode.checkpointKept, severity: 'note', message, remedy, file: this.options.file });
  }
}
