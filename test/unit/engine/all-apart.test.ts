import { expect, it } from 'vitest';
import { createRandom } from '../../../src/engine/random';
import { areAllApart } from '../../../src/engine/repeats/all-apart';
import { RepeatFinder } from '../../../src/engine/repeats/repeat-finder';

const { normal, uniform } = createRandom(6);
const nullsOf = (count, length) => Array.from({ length: count }, () => new Float64Array(length).map(() => normal()));

it('never misses a pair that differs by rounding, also across the edge of a cell', () => {
  for (let trial = 0; trial < 1000; trial++) {
    const nulls = nullsOf(4, 30);
    expect(areAllApart(nulls)).toBe(true);
    for (const values of nulls) {
      const others = values.subarray(0, 29);
      values[29] = values[3] + 2.9e-5 * (Math.max(...others) - Math.min(...others)) * (2 * uniform() - 1);
    }
    expect(areAllApart(nulls)).toBe(false);
  }
});

it.each([NaN, Infinity])('proves nothing with a value of %s', (value) => {
  const nulls = nullsOf(4, 30);
  nulls[2][7] = value;
  expect(areAllApart(nulls)).toBe(false);
});

it.each([
  [5, 0, undefined],
  [5, 1000, 99_000],
  [3, 1000, 99_000],
])('finds in %i long nulls the %i permutations that come back', (count, repeated, distinct) => {
  const finder = new RepeatFinder(100_000);
  nullsOf(count, 100_000).forEach((values, key) => finder.add(key, values.copyWithin(50_000, 0, repeated)));
  expect(finder.finish()?.distinct.length).toBe(distinct);
});
