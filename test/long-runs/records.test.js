import fs from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decode, encode } from '../../core/flow/long-runs/codec.ts';
import { readParcel, writeParcel } from '../../core/flow/long-runs/exchange.ts';
import { frame, RecordFile } from '../../core/flow/long-runs/records.ts';
import { sharedBytes, sharedInts } from '../../core/platform/shared.ts';
import { refusal, scratchFolder } from '../support/files.js';

const scratch = scratchFolder();

test('a value comes back as it would from another thread', () => {
  const anything = fc.anything({ withMap: true, withSet: true, withTypedArray: true, withSparseArray: true });
  const same = (value) => void expect(decode(encode(value))).toEqual(structuredClone(value));
  fc.assert(fc.property(anything, same), { seed: 1 });
  const shape = { cycles: 2 };
  const [first, second, copied] = decode(encode([shape, shape, sharedInts([1, 2, 3]).subarray(1)]));
  expect(first).toBe(second);
  expect(copied).toEqual(Int32Array.of(2, 3));
});

test('shared memory is written once for all the values that view it, and is shared again when read', () => {
  const page = sharedBytes((1 << 24) + 9);
  page.set([7, 8, 9], page.length - 3);
  const shared = new Map();
  const values = [page.subarray(-3), new Int32Array(page.buffer, 4, 2), sharedBytes(0)].map((view) =>
    encode({ view }, shared),
  );
  expect(Math.max(...values.map(({ length }) => length))).toBeLessThan(50);
  const file = scratch.path('parcel');
  writeParcel(file, undefined, shared);
  expect(fs.statSync(file).size).toBeLessThan(page.length + 200);
  const parcel = readParcel(file);
  const [tail, ints, none] = values.map((bytes) => decode(bytes, parcel.shared).view);
  expect([[...tail], ints.byteOffset, ints.length, none.length]).toEqual([[7, 8, 9], 4, 2, 0]);
  expect(tail.buffer).toBeInstanceOf(SharedArrayBuffer);
  expect(tail.buffer === ints.buffer).toBe(true);
  fs.truncateSync(file, page.length);
  expect(refusal(() => readParcel(file))).toMatchObject({ file, message: expect.stringContaining('damaged') });
});

test('a file that is cut or damaged at any byte gives just the records before that byte', () => {
  const frames = ['one', '', 'three'].map((text, i) => frame(String(i), Buffer.from(text)));
  const whole = Buffer.concat(frames);
  const labelsOf = (bytes) => {
    const file = new RecordFile(scratch.write('records', bytes), 'r');
    const labels = [...file.records()].map(({ label }) => label);
    file[Symbol.dispose]();
    return labels;
  };
  expect(labelsOf(Buffer.concat([whole, Buffer.alloc(64)]))).toEqual(['0', '1', '2']);
  for (let at = 0; at < whole.length; at++) {
    const before = ['0', '1', '2'].filter((_, i) => Buffer.concat(frames.slice(0, i + 1)).length <= at);
    expect(labelsOf(whole.subarray(0, at))).toEqual(before);
    expect(labelsOf(whole.map((byte, i) => (i === at ? byte ^ 0x81 : byte)))).toEqual(before);
  }
});
