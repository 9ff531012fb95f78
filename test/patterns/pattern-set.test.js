import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PatternSet } from '../../core/patterns/pattern-set.ts';

function patternOf(stimulus, response) {
  const shape = { cycles: 2, access: new Uint8Array(stimulus.length), strobed: new Uint8Array(response.length) };
  return { shape, stimulus: Uint8Array.from(stimulus), response: Uint8Array.from(response) };
}

test('values of any length come back as they were stored', () => {
  const values = fc.array(fc.integer({ min: 0, max: 3 }), { maxLength: 70, size: 'max' });
  const property = fc.property(values, values, (stimulus, response) => {
    const pattern = patternOf(stimulus, response);
    expect(PatternSet.of([pattern]).get(0)).toEqual(pattern);
  });
  fc.assert(property, { seed: 1 });
});

test('a copy changes apart from its original, and shares what stays the same', () => {
  const original = PatternSet.of([patternOf([0, 1, 2], [1, 1])]);
  const copy = original.copy();
  const pattern = copy.get(0);
  pattern.stimulus[0] = 1;
  copy.set(0, pattern);
  copy.add(pattern);
  expect([...original]).toEqual([patternOf([0, 1, 2], [1, 1])]);
  expect([...copy]).toEqual([pattern, pattern]);
  expect(copy.packed([0])[0].response).toBe(original.packed([0])[0].response);
});
