import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../core/diagnostics/diagnostic.ts';
import { sniffKind } from '../../core/formats/sniff.ts';
import { fileSource, textSource } from '../../core/formats/text/source.ts';
import { Random } from '../../core/platform/random.ts';
import { refusal, scratchFolder } from '../support/files.js';
import { mutate, SAMPLES } from './samples.js';

const scratch = scratchFolder();

describe.each(Object.entries(SAMPLES))('%s', (kind, { text, read }) => {
  const file = scratch.path(kind);

  test.each([
    ['CRLF', text.replaceAll('\n', '\r\n')],
    ['CR', text.replaceAll('\n', '\r')],
    ['a byte-order mark', `\ufeff${text}`],
    ['UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['gzip', gzipSync(text)],
    ['a final newline', `${text}\n`],
  ])('is recognised and read the same with %s', (_, content) => {
    const source = fileSource(scratch.write(kind, content));
    expect(sniffKind(source)).toBe(kind);
    expect(read(source)).toEqual(read(textSource(file, text)));
  });

  test('reads the same when every byte is a chunk of its own', () => {
    function* chunks() {
      for (const byte of Buffer.from(text)) yield Uint8Array.of(byte);
    }
    expect(read({ file, chunks })).toEqual(read(textSource(file, text)));
  });

  test('says that the file ends early, wherever it is cut', () => {
    for (let length = 0; length < text.length; length++) {
      const cut = text.slice(0, length);
      expect(refusal(() => read(textSource(file, cut))).message, cut.slice(-30)).toContain('ends early');
    }
  });

  test('spells out an invisible character that it stumbles on', () => {
    expect(refusal(() => read(textSource(file, `\u00a0 ${text}`))).message).toContain('<U+00A0>');
  });

  test('answers damage with located errors only', () => {
    const random = new Random(7);
    let refused = 0;
    for (let run = 0; run < 3000; run++) {
      let damaged = text;
      for (let edits = random.below(3); edits >= 0; edits--) damaged = mutate(damaged, random);
      try {
        read(textSource(file, damaged));
      } catch (error) {
        if (!(error instanceof InputError && error.diagnostic.line > 0 && error.diagnostic.remedy)) throw error;
        refused++;
      }
    }
    expect(refused).toBeGreaterThan(1000);
  });
});

test.each([
  ['// by a tool\nSTIL 1.0 { Design 2005; }', 'patterns'],
  ['VERSION 5.8 ;\nBUSBITCHARS "[]" ;\nMACRO inv', 'lef'],
  ['/* module m; */ hello', undefined],
  ['', undefined],
])('sniffs %j as %s', (text, kind) => {
  expect(sniffKind(textSource('t', text))).toBe(kind);
});
