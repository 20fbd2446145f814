import fc from 'fast-check';
import { expect, test } from 'vitest';
import { NameTable } from '../../src/files/name-table';
import { compareNaturally, sortNaturally } from '../../src/files/natural-order';

const name = fc.string({ unit: fc.constantFrom('a', 'B', 'é', '0', '1', '9', '.', '/', ' ', '😀'), maxLength: 5 });

test('a table finds the first of equal names', () => {
  const property = fc.property(fc.array(name, { maxLength: 200, size: 'max' }), fc.array(name), (names, others) => {
    const table = NameTable.of(names);
    for (const wanted of [...names, ...others]) expect(table.indexOf(wanted)).toBe(names.indexOf(wanted));
  });
  fc.assert(property, { seed: 1 });
});

test.for([
  ['', 'aA01./'],
  ['Track ', 'aA01./語'],
  ['', '0'],
] as const)('thousands of shuffled names are sorted, and equal ones keep their order: %s%s', ([start, letters]) => {
  const ends = fc.sample(fc.string({ unit: fc.constantFrom(...letters.split('')), maxLength: 4 }), {
    seed: 1,
    numRuns: 2100,
  });
  const items = ends.map((end, at) => ({ at, text: start + end }));
  const expected = items.toSorted((one, other) => compareNaturally(one.text, other.text));
  expect(sortNaturally(items, ({ text }) => text).map(({ at }) => at)).toEqual(expected.map(({ at }) => at));
});

test('sorting agrees with comparing', () => {
  const property = fc.property(fc.array(name, { maxLength: 60, size: 'max' }), (names) => {
    expect(sortNaturally(names, String)).toEqual(names.toSorted(compareNaturally));
  });
  fc.assert(property, { seed: 1 });
});
