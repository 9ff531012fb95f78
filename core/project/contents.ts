// The bytes of inputs and outputs, stored once for each hash.
import { createHash } from 'node:crypto';
import { FileCode } from '../diagnostics/codes.ts';
import { fail } from '../diagnostics/diagnostic.ts';
import type { FileRecord } from '../flow/summary.ts';
import { fileChunks, type Sink } from '../platform/files.ts';
import { deflate, inflate } from './blobs.ts';
import { failDamaged, type Project } from './database.ts';

const CHUNK_BYTES = 1 << 20;

export function storeContent(project: Project, { path, sha256, bytes }: FileRecord): void {
  if (project.prepare('INSERT OR IGNORE INTO contents VALUES (?, ?)').run(sha256, bytes).changes === 0) return;
  const insert = project.prepare('INSERT INTO chunks VALUES (?, ?, ?)');
  const hash = createHash('sha256');
  let sequence = 0;
  let gzipped: boolean | undefined;
  for (const chunk of fileChunks(path, CHUNK_BYTES)) {
    gzipped ??= chunk[0] === 0x1f && chunk[1] === 0x8b;
    hash.update(chunk);
    insert.run(sha256, sequence++, gzipped ? deflate(chunk, 0) : deflate(chunk));
  }
  if (hash.digest('hex') !== sha256) {
    fail(FileCode.changedDuringRun, 'this file changed during the run, so the run was not stored', 'Run again.', {
      file: path,
    });
  }
}

/** Streams stored content, and fails at the end if it is not what was stored: write it with `writeWhole`. */
export function readContent(project: Project, sha256: string, write: Sink): void {
  const hash = createHash('sha256');
  const chunks = project.prepare<[string], Buffer>('SELECT deflated FROM chunks WHERE sha256 = ? ORDER BY sequence');
  for (const deflated of chunks.pluck().iterate(sha256)) {
    const chunk = inflate(project, deflated);
    hash.update(chunk);
    write(chunk);
  }
  if (hash.digest('hex') !== sha256) failDamaged(project.name, 'a stored file does not match its SHA-256');
}
