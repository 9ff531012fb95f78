import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { FileCode } from '../../core/diagnostics/codes.ts';
import { grouped } from '../../core/diagnostics/diagnostic.ts';
import { ABSENT, NameTable } from '../../core/formats/text/name-table.ts';
import { fileSource } from '../../core/formats/text/source.ts';
import { Random } from '../../core/platform/random.ts';
import { refusal, scratchFolder } from '../support/files.js';

const scratch = scratchFolder();

test('a name table agrees with a Map as it grows', () => {
  const check = (given) => {
    const [names, map] = [[], new Map()];
    const table = new NameTable(names);
    for (const name of given) {
      expect(table.enter(name, names.length)).toBe(map.get(name) ?? ABSENT);
      map.set(name, names.push(name) - 1);
    }
    for (const name of [...given, 'never given']) expect(table.find(name)).toBe(map.get(name) ?? ABSENT);
    expect(table.size).toBe(map.size);
  };
  fc.assert(fc.property(fc.array(fc.string({ maxLength: 2 }), { maxLength: 300, size: 'max' }), check), {
    seed: 1,
    numRuns: 20,
  });
});

test.each([0, 999, 1000, -1234567, '1234.5678'])('%s is grouped in threes', (value) => {
  expect(grouped(value)).toBe(Number(value).toLocaleString('en-US', { maximumFractionDigits: 4 }));
});

describe('a gzip file of many steps', () => {
  const random = new Random(3);
  const text = Buffer.from(Uint8Array.from({ length: 400_000 }, () => 97 + random.below(16)));
  const packed = gzipSync(text);
  const read = (bytes) => Buffer.concat([...fileSource(scratch.write('text.gz', bytes)).chunks()]);
  const flipped = (at) => packed.map((byte, index) => (index === at ? byte ^ 1 : byte));

  test('is read whole, with all its members', () => {
    expect(read(Buffer.concat([packed, packed])).equals(Buffer.concat([text, text]))).toBe(true);
  });

  test.each([
    ['cut in its data', packed.subarray(0, 100_000)],
    ['cut in its checksum', packed.subarray(0, -6)],
    ['cut in a second member', Buffer.concat([packed, packed.subarray(0, 20)])],
    ['with a wrong bit in its data', flipped(150_000)],
    ['with a wrong checksum', flipped(packed.length - 6)],
    ['followed by other text', Buffer.concat([packed, text])],
  ])('is refused when %s', (_, bytes) => {
    expect(refusal(() => read(bytes)).code).toBe(FileCode.damagedGzip);
  });
});
