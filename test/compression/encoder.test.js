import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Encoder } from '../../core/compression/encoder.ts';
import { Parities } from '../../core/compression/parities.ts';

// The channel bits in use straddle two words.
const [BITS, OFFSET] = [6, 29];
const rows = fc.array(fc.subarray([...Array(BITS).keys()]), { minLength: 1, maxLength: 10 });
const choices = fc.array(fc.tuple(fc.nat(), fc.nat(1)), { maxLength: 8 });

test('free and implied bits are what trying every load gives', () => {
  const holds = (terms, given) => {
    const firstTerm = Int32Array.from([...terms, []], (_, cell) => terms.slice(0, cell).flat().length);
    const encoder = new Encoder({
      channels: 1,
      shifts: OFFSET + BITS,
      firstTerm,
      terms: Int32Array.from(terms.flat(), (bit) => bit + OFFSET),
    });
    const loadOf = (bitAt) => terms.map((row) => row.reduce((sum, bit) => sum ^ bitAt(bit), 0));
    let loads = Array.from({ length: 1 << BITS }, (_, bits) => loadOf((bit) => (bits >> bit) & 1));
    const wanted = given.map(([cell, value]) => [cell % terms.length, value]);
    wanted.forEach(([cell, value], done) => {
      const rest = wanted.slice(done);
      expect(encoder.admits(rest)).toBe(loads.some((load) => rest.every(([at, bit]) => load[at] === bit)));
      encoder.decide(cell, value);
      if (loads.some((load) => load[cell] === value)) loads = loads.filter((load) => load[cell] === value);
      const values = terms.map((_, at) => (loads.every((load) => load[at] === loads[0][at]) ? loads[0][at] : 2));
      expect(terms.map((_, at) => encoder.valueOf(at))).toEqual(values);
    });
    const channelBits = encoder.channelBits();
    expect(loads).toContainEqual(loadOf((bit) => channelBits[bit + OFFSET]));
    expect(loads).toContainEqual(
      Array.from(
        encoder.complete(() => 0b10),
        (lanes) => (lanes >> 1) & 1,
      ),
    );
  };
  fc.assert(fc.property(rows, choices, holds), { seed: 1, numRuns: 100 });
});

test('the parities allow just the values that some load gives', () => {
  const holds = (terms, fixedCount, seed) => {
    const firstTerm = Int32Array.from([...terms, []], (_, cell) => terms.slice(0, cell).flat().length);
    const loadOf = (bits) => terms.map((row) => row.reduce((sum, bit) => sum ^ ((bits >> bit) & 1), 0));
    const fixed = loadOf(seed).slice(0, fixedCount);
    const keepsFixed = (load) => fixed.every((value, cell) => load[cell] === value);
    const parities = new Parities({ firstTerm, terms: Int32Array.from(terms.flat()) });
    const found = terms.flatMap((_, cell) => parities.add(cell, fixed[cell]) ?? []);
    const allowed = Array.from({ length: 1 << terms.length }, (_, bits) => terms.map((_, cell) => (bits >> cell) & 1))
      .filter(keepsFixed)
      .filter((load) => found.every(({ cells, value }) => cells.reduce((sum, cell) => sum ^ load[cell], 0) === value));
    const loads = Array.from({ length: 1 << BITS }, (_, bits) => loadOf(bits)).filter(keepsFixed);
    expect(new Set(allowed.map(String))).toEqual(new Set(loads.map(String)));
  };
  fc.assert(fc.property(rows, fc.nat(3), fc.nat((1 << BITS) - 1), holds), { seed: 1, numRuns: 100 });
});
