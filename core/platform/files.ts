import { createHash, randomBytes } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { crc32 } from 'node:zlib';
import { FileCode } from '../diagnostics/codes.ts';
import { fail } from '../diagnostics/diagnostic.ts';

const CHUNK_BYTES = 1 << 18;

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EISDIR: 'it is a folder',
  ENOTDIR: 'part of the path is not a folder',
  EEXIST: 'a file is in the way',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'it would be larger than the disk or a limit allows',
  EROFS: 'the file system is read-only',
};

/** Runs file-system calls, and turns their failure into a message about `file`. */
export function accessing<T>(file: string, verb: 'read' | 'write', action: () => T): T {
  try {
    return action();
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    if (code === undefined || syscall === undefined) throw error;
    const message = `cannot ${verb} this: ${CAUSES[code] ?? code}`;
    return verb === 'read'
      ? fail(FileCode.unreadable, message, 'Check the path and its permissions.', { file })
      : fail(FileCode.unwritable, message, 'Choose another place, or make room there.', { file });
  }
}

/** A file's bytes as they are on disk. */
export function* fileChunks(file: string, chunkBytes = CHUNK_BYTES): Generator<Buffer, void> {
  const descriptor = accessing(file, 'read', () => fs.openSync(file, 'r'));
  try {
    for (;;) {
      const chunk = Buffer.allocUnsafe(chunkBytes);
      const length = accessing(file, 'read', () => fs.readSync(descriptor, chunk));
      if (length === 0) return;
      yield chunk.subarray(0, length);
    }
  } finally {
    fs.closeSync(descriptor);
  }
}

export function digestFile(file: string): { sha256: string; bytes: number } {
  const hash = createHash('sha256');
  let bytes = 0;
  for (const chunk of fileChunks(file)) {
    hash.update(chunk);
    bytes += chunk.length;
  }
  return { sha256: hash.digest('hex'), bytes };
}

/** Stops if writing `output` would replace one of `inputs`, under whatever name or link. */
export function refuseToOverwrite(output: string, inputs: readonly string[]): void {
  const identify = (file: string) => {
    try {
      const { dev, ino } = fs.statSync(file, { bigint: true });
      return `${dev}:${ino}`;
    } catch {
      return path.resolve(file);
    }
  };
  const target = identify(output);
  if (inputs.some((input) => identify(input) === target)) {
    fail(FileCode.overwritesInput, 'this output would replace an input', 'Write to another place.', { file: output });
  }
}

export type Sink = (data: string | Uint8Array) => void;

/** In a staged file's name, with the process, so that its writer can be looked for. */
const HOST = crc32(os.hostname()).toString(16);

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ESRCH';
  }
}

/** Removes the staged files that killed processes of this machine left in a folder, as far as it may. */
export function removeAbandoned(folder: string): void {
  const staged = new RegExp(`^\\..+\\.${HOST}-(\\d+)-[0-9a-f]{8}\\.partial$`);
  try {
    for (const name of fs.readdirSync(folder)) {
      const [, pid] = staged.exec(name) ?? [];
      if (pid && !isRunning(Number(pid))) fs.rmSync(path.join(folder, name), { force: true });
    }
  } catch {
    // They only take up room.
  }
}

/** An output that is written beside its destination under a hidden name, and appears there only on `commit`. */
export class StagedFile {
  readonly destination: string;
  readonly path: string;

  constructor(destination: string, produce: (write: Sink) => void) {
    this.destination = destination;
    const folder = path.dirname(destination);
    const mark = `${HOST}-${process.pid}-${randomBytes(4).toString('hex')}`;
    this.path = path.join(folder, `.${path.basename(destination)}.${mark}.partial`);
    accessing(folder, 'write', () => fs.mkdirSync(folder, { recursive: true }));
    // Found only at `commit`, this would come after other outputs of the same run had appeared.
    if (accessing(destination, 'write', () => fs.lstatSync(destination, { throwIfNoEntry: false }))?.isDirectory()) {
      fail(FileCode.unwritable, `cannot write this: ${CAUSES.EISDIR}`, 'Choose another place.', { file: destination });
    }
    const descriptor = accessing(destination, 'write', () => fs.openSync(this.path, 'wx'));
    try {
      this.fill(descriptor, produce);
    } catch (error) {
      try {
        fs.closeSync(descriptor);
      } catch {
        // A full network drive fails here too, which would hide the first error.
      }
      this.discard();
      throw error;
    }
    accessing(destination, 'write', () => fs.closeSync(descriptor));
  }

  /** Stops now if `destination` could not be written later. */
  static probe(destination: string): void {
    new StagedFile(destination, () => {}).discard();
  }

  private fill(descriptor: number, produce: (write: Sink) => void): void {
    let pending: Buffer[] = [];
    let pendingBytes = 0;
    const flush = () => {
      accessing(this.destination, 'write', () => fs.writeFileSync(descriptor, Buffer.concat(pending)));
      pending = [];
      pendingBytes = 0;
    };
    produce((data) => {
      const copy = Buffer.from(data);
      pending.push(copy);
      pendingBytes += copy.length;
      if (pendingBytes >= CHUNK_BYTES) flush();
    });
    flush();
    accessing(this.destination, 'write', () => fs.fsyncSync(descriptor));
  }

  commit(): void {
    accessing(this.destination, 'write', () => fs.renameSync(this.path, this.destination));
  }

  /** Harmless after `commit`. */
  discard(): void {
    fs.rmSync(this.path, { force: true });
  }
}

/** Writes a file so that it appears whole or not at all. */
export function writeWhole(file: string, produce: (write: Sink) => void): void {
  const staged = new StagedFile(file, produce);
  try {
    staged.commit();
  } finally {
    staged.discard();
  }
}
