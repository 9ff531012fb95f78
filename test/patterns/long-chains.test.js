// Long runs of scan data are read in blocks, and an export may use the outline from reading its input.
import { expect, test } from 'vitest';
import { textSource } from '../../core/formats/text/source.ts';
import { readStil } from '../../core/patterns/stil/read.ts';
import { rewriteStil } from '../../core/patterns/stil/rewrite.ts';
import { Random } from '../../core/platform/random.ts';
import { refusal } from '../support/files.js';

function fileOf(loads, unload) {
  const patterns = loads.map(
    (load, at) => `Call "load" { ${at > 0 ? `"so"=${unload}; ` : ''}"si"=${load}; } Call "go";`,
  );
  return `STIL 1.0;
Signals { "ck" In; "si" In; "so" Out; }
Timing { WaveformTable "t" { Period '10ns'; Waveforms {
  "ck" { 0 { '0ns' D; } P { '0ns' D; '5ns' U; '7ns' D; } }
  "si" { 01NZ { '0ns' D/U/N/Z; } } "so" { LHX { '0ns' X; '4ns' L/H/X; } } } } }
ScanStructures { ScanChain "c" { ScanLength ${unload.length}; ScanIn "si"; ScanOut "so"; } }
Procedures {
  "load" { W "t"; C { "ck"=0; } Shift { V { "ck"=P; "si"=#; "so"=#; } } }
  "go" { W "t"; V { "ck"=P; "si"=0; "so"=X; } } }
Pattern "p" {
${patterns.join('\n')}
Call "load" { "so"=${unload}; } }`;
}

const read = (text) => readStil(textSource('long.stil', text), () => {});
const randomText = (alphabet, length, random) => Array.from({ length }, () => random.pick(alphabet)).join('');
const valuesOf = (text, alphabet) => [...text].reverse().map((character) => alphabet.indexOf(character));

test.each([63, 64, 67, 4096, 9001])('a chain of %i cells is read, changed and appended to', (cells) => {
  const random = new Random(cells);
  const [first, second, wanted] = [0, 1, 2].map(() => randomText('01N', cells, random));
  const unload = randomText('LHX', cells, random);
  const text = fileOf([first, second], unload);
  const { patterns, outline } = read(text);
  const last = patterns.get(1);
  expect([...last.stimulus.subarray(0, cells)]).toEqual(valuesOf(second, '01N'));
  expect([...last.response.subarray(0, cells)]).toEqual(valuesOf(unload, 'LHX'));

  patterns.add(patterns.get(1));
  last.stimulus.set(valuesOf(wanted, '01N'));
  patterns.set(1, last);
  for (const known of [outline, undefined]) {
    let written = '';
    rewriteStil(textSource('long.stil', text), patterns, (data) => (written += Buffer.from(data)), known);
    expect(written).toBe(fileOf([first, wanted, second], unload));
  }
});

test.each([0, 4099, 9000])('high impedance at character %i of a long load is refused', (at) => {
  const load = [...'0'.repeat(9001)].with(at, 'Z').join('');
  expect(refusal(() => read(fileOf([load], 'X'.repeat(9001)))).message).toContain('high impedance in scan data');
});
