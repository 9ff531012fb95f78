import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { makeCompressedFiles } from '../../build/demo/compressed.ts';
import { demoFile } from './demo-files.js';

test('the committed files of the compressed demo are what "npm run demo" makes', () => {
  const committed = (name) => readFileSync(path.join(demoFile('../compression'), name), 'utf8');
  const stale = Object.entries(makeCompressedFiles(demoFile(''))).filter(([name, text]) => committed(name) !== text);
  expect(stale.map(([name]) => name)).toEqual([]);
}, 60_000);
