// A file that only grows, of records that each prove themselves whole: a killed writer spoils only the last.
import fs from 'node:fs';
import { crc32 } from 'node:zlib';
import { accessing } from '../../platform/files.ts';

/** A checksum of all that follows it, the payload's length and the label's. */
const HEAD_BYTES = 12;
const SYNC_EVERY_MS = 5000;

export interface StoredRecord {
  label: string;
  payload: Buffer;
  start: number;
  end: number;
}

function checksum(head: Buffer, ...body: Uint8Array[]): number {
  // zlib starts afresh when it is given no memory, as an empty array may have.
  return body.reduce((sum, part) => (part.length > 0 ? crc32(part, sum) : sum), crc32(head.subarray(4)));
}

export function frame(label: string, payload: Uint8Array): Buffer {
  const [head, name] = [Buffer.alloc(HEAD_BYTES), Buffer.from(label)];
  head.writeUInt32LE(payload.length, 4);
  head.writeUInt32LE(name.length, 8);
  head.writeUInt32LE(checksum(head, name, payload), 0);
  return Buffer.concat([head, name, payload]);
}

export class RecordFile implements Disposable {
  readonly path: string;
  private readonly descriptor: number;
  private synced = performance.now();

  /** To read, to make anew, or to read and add to. */
  constructor(path: string, mode: 'r' | 'wx' | 'a+') {
    this.path = path;
    this.descriptor = accessing(path, mode === 'r' ? 'read' : 'write', () => fs.openSync(path, mode));
  }

  get size(): number {
    return accessing(this.path, 'read', () => fs.fstatSync(this.descriptor).size);
  }

  /** Fewer than `length` at the end of the file. */
  bytesAt(start: number, length: number): Buffer {
    const bytes = Buffer.allocUnsafe(length);
    let filled = 0;
    while (filled < length) {
      const read = () => fs.readSync(this.descriptor, bytes, filled, length - filled, start + filled);
      const count = accessing(this.path, 'read', read);
      if (count === 0) break;
      filled += count;
    }
    return bytes.subarray(0, filled);
  }

  /** Undefined if no whole record starts there. */
  recordAt(start: number): StoredRecord | undefined {
    const head = this.bytesAt(start, HEAD_BYTES);
    if (head.length < HEAD_BYTES) return undefined;
    const labelBytes = head.readUInt32LE(8);
    const length = labelBytes + head.readUInt32LE(4);
    const end = start + HEAD_BYTES + length;
    if (end > this.size) return undefined;
    const body = this.bytesAt(start + HEAD_BYTES, length);
    if (checksum(head, body) !== head.readUInt32LE(0)) return undefined;
    return { label: body.toString('utf8', 0, labelBytes), payload: body.subarray(labelBytes), start, end };
  }

  /** Up to the first that is not whole. */
  *records(start = 0): Generator<StoredRecord, void> {
    for (let record = this.recordAt(start); record; record = this.recordAt(record.end)) yield record;
  }

  append(label: string, payload: Uint8Array): void {
    accessing(this.path, 'write', () => fs.writeFileSync(this.descriptor, frame(label, payload)));
    if (performance.now() - this.synced > SYNC_EVERY_MS) this.sync();
  }

  truncate(size: number): void {
    accessing(this.path, 'write', () => fs.ftruncateSync(this.descriptor, size));
  }

  /** A network drive may show the records to others, or admit that it is full, only now. */
  sync(): void {
    accessing(this.path, 'write', () => fs.fdatasyncSync(this.descriptor));
    this.synced = performance.now();
  }

  [Symbol.dispose](): void {
    try {
      fs.closeSync(this.descriptor);
    } catch {
      // It only repeats a failed write, which `sync` reports to whoever depends on it.
    }
  }
}
