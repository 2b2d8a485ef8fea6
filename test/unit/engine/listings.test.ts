import { expect, it } from 'vitest';
import { listingsOfCount } from '../../../src/engine/repeats/listings';

function listed(count, traits) {
  const { first, advance } = listingsOfCount(count).find((listing) => listing.traits === traits);
  const own = first();
  return Array.from({ length: count }, (_, at) => (at > 0 && advance(own), [...own]));
}

// As itertools.product, combinations and permutations list them.
it.each([
  ['sign flips', 8, 6, 2, '000 001 010 011 100 101 110 111'],
  ['subsets', 20, 6, 6, '012 013 014 015 023 024 025 034 035 045 123 124 125 134 135 145 234 235 245 345'],
  ['orders', 6, 9, 3, '012 021 102 120 201 210'],
])('lists %s in lexicographic order', (_, count, traits, choices, expected) => {
  const words = listed(count, traits).map((own) => own.map((trait) => trait % choices).join(''));
  expect(words.join(' ')).toBe(expected);
});

it('lists each of 120 orders once, ascending', () => {
  const words = listed(120, 25).map((own) => own.map((trait, place) => trait - 5 * place).join(''));
  expect(words).toEqual([...new Set(words)].sort());
  expect(words.every((word) => [...word].sort().join('') === '01234')).toBe(true);
});
