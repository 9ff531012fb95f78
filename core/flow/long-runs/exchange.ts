// What a run and its shards leave for each other in a stage's folder.
import fs from 'node:fs';
import path from 'node:path';
import { fail } from '../../diagnostics/diagnostic.ts';
import { accessing } from '../../platform/files.ts';
import { decode, encode, type SharedBuffers } from './codec.ts';
import { LongRunCode } from './codes.ts';
import { RecordFile } from './records.ts';

const PIECE_BYTES = 1 << 24;

/** In JSON, which any version can read far enough to refuse it. */
export interface StageOrder {
  program: string;
  task: string;
  threads: number;
  /** The path of a parcel. */
  model: string;
}

export const orderFile = (folder: string) => path.join(folder, 'order.json');
/** A parcel with the shared memory that the arguments view. */
export const sharedFile = (folder: string) => path.join(folder, 'shared');
/** Records of arguments, labelled with their items' numbers. */
export const argumentsFile = (folder: string, shard: number) => path.join(folder, `${shard}.arguments`);
/** Records of results. Each start of a shard has its own file, since the last one's process may yet be alive. */
export const resultsFile = (folder: string, shard: number, start: string) =>
  path.join(folder, `${shard}.${start}.results`);

export function listResults(folder: string): { shard: number; file: string }[] {
  const names = accessing(folder, 'read', () => fs.readdirSync(folder)).filter((name) => name.endsWith('.results'));
  return names.map((name) => ({ shard: parseInt(name), file: path.join(folder, name) }));
}

export const failDamaged = (file: string) =>
  fail(LongRunCode.damagedExchange, 'this file is damaged or incomplete', 'Check the shared file system.', { file });

function* piecesOf(buffers: Iterable<SharedArrayBuffer>): Generator<Uint8Array, void> {
  for (const buffer of buffers) {
    for (let at = 0; at < buffer.byteLength; at += PIECE_BYTES)
      yield new Uint8Array(buffer).subarray(at, at + PIECE_BYTES);
  }
}

/** A value, with the shared buffers that it views and those that are already in `shared`. */
export function writeParcel(file: string, value: unknown, shared: SharedBuffers = new Map()): void {
  using parcel = new RecordFile(file, 'wx');
  parcel.append('value', encode(value, shared));
  parcel.append('sizes', encode([...shared.keys()].map(({ byteLength }) => byteLength)));
  for (const piece of piecesOf(shared.keys())) parcel.append('piece', piece);
  parcel.sync();
}

export function readParcel(file: string): { value: unknown; shared: SharedArrayBuffer[] } {
  using parcel = new RecordFile(file, 'r');
  const records = parcel.records();
  const next = () => (records.next().value ?? failDamaged(file)).payload;
  const value = next();
  const shared = (decode(next()) as number[]).map((size) => new SharedArrayBuffer(size));
  for (const piece of piecesOf(shared)) piece.set(next());
  return { value: decode(value, shared), shared };
}
