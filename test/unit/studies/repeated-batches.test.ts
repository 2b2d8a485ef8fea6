import fc from 'fast-check';
import { expect, it } from 'vitest';
import { createRandom } from '../../../src/engine/random';
import { PrefixTree } from '../../../src/formats/assemble/batches/prefix-tree';
import { RepeatedBatches } from '../../../src/formats/assemble/batches/repeats';

const value = fc.oneof(fc.integer({ min: 0, max: 6 }), fc.constantFrom(NaN, Infinity));
const beginnings = fc
  .array(fc.tuple(fc.nat(2), fc.array(value, { minLength: 1, maxLength: 3 })), { maxLength: 3 })
  .map((tests) => new Map(tests.map(([test, values]) => [test, Float64Array.from(values)])));

function randomBeginnings(count) {
  const random = createRandom(3);
  const values = () => new Float64Array(20).map(() => random.uniform());
  return Array.from({ length: count }, () => new Map([0, 1].map((test) => [test, values()])));
}

it('offers every batch that is near, whichever tests, lengths and gaps they have', () => {
  fc.assert(
    fc.property(fc.array(beginnings, { maxLength: 40, size: 'max' }), beginnings, fc.nat(2), (all, sought, leeway) => {
      const tree = new PrefixTree();
      const entries = all.map((prefixes) => ({ prefixes }));
      for (const entry of entries) tree.add(entry);
      const offered = new Set(tree.near(sought, () => leeway).flat());
      const isFar = ({ prefixes }) =>
        [...sought].some(([test, values]) =>
          values.some((own, at) => Math.abs(own - prefixes.get(test)?.[at]) > leeway),
        );
      expect(entries.filter((entry) => !isFar(entry) && !offered.has(entry))).toEqual([]);
    }),
    { seed: 8, numRuns: 300 },
  );
});

it('offers only a few of many unrelated batches', () => {
  const tree = new PrefixTree();
  const [sought, ...others] = randomBeginnings(3000);
  for (const prefixes of others) tree.add({ prefixes });
  expect(tree.near(sought, () => 0.002).flat().length).toBeLessThan(5);
});

it('names the first batch with the same seed, also where one is shorter or rounded', () => {
  const [base, ...batches] = randomBeginnings(200).map((prefixes, at) => ({ name: `b${at}`, prefixes }));
  const finder = new RepeatedBatches();
  expect(batches.flatMap(({ name, prefixes }) => finder.add(name, prefixes, base) ?? [])).toEqual([]);
  const changed = ({ prefixes }, change) => new Map([...prefixes].map(([test, values]) => [test, change(values)]));
  const rounded = changed(batches[76], (values) => values.map((each) => Number(each.toFixed(3))));
  const shorter = changed(batches[76], (values) => values.subarray(0, 12));
  const found = [rounded, shorter, base.prefixes].map((prefixes) => finder.add('again', prefixes, base));
  expect(found).toEqual(['b77', 'b77', 'b0']);
});
