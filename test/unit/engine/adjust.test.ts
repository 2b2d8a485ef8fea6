import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { adjustEqual, adjustLogP } from '../../../src/engine/adjust/adjust';
import { Headroom } from '../../../src/engine/adjust/headroom';
import { ADJUSTMENTS, TRUE_NULL_ESTIMATORS } from '../../../src/engine/adjust/list';

const reference = JSON.parse(readFileSync('test/fixtures/engine/adjustments.json', 'utf8'));
const adjust = (p: number[], method: string, share: number | string = 'convest') =>
  [...adjustLogP(Float64Array.from(p, Math.log), method, share)].map(Math.exp);
const pValues = fc.array(
  fc.integer({ min: 0, max: 40 }).map((step) => (step / 40) ** 3),
  { minLength: 1, maxLength: 40 },
);

it.each(Object.keys(reference.adjusted))('matches R on %s', (method) => {
  adjust(reference.p, method.toLowerCase()).forEach((p, i) => {
    const expected = reference.adjusted[method][i];
    expect(Math.abs(p - expected)).toBeLessThan(method === 'lfdr' ? 0.05 : 1e-8 * expected);
  });
});

it.each(TRUE_NULL_ESTIMATORS)('scales BH by the share of true nulls that R finds with $name', ({ name }) => {
  const share = adjust(reference.p, 'adaptive-bh', name)[0] / reference.adjusted.BH[0];
  expect(Math.abs(share - reference.trueNullShare[name])).toBeLessThan(name === 'convest' ? 0.01 : 1e-8);
});

it('takes a given share of true nulls', () => {
  expect(adjust([0.01, 0.5], 'adaptive-bh', 0.5)[0]).toBeCloseTo(0.01, 12);
});

it('gives Hommel values equal to the largest Simes p-value of any set that holds the test', () => {
  const simes = (set: number[]) => Math.min(...set.toSorted((a, b) => a - b).map((p, i) => (p * set.length) / (i + 1)));
  fc.assert(
    fc.property(pValues, (p) => {
      adjust(p, 'hommel').forEach((adjusted, i) => {
        const others = p.toSpliced(i, 1).sort((a, b) => b - a);
        expect(adjusted).toBeCloseTo(Math.max(...p.map((_, size) => simes([p[i], ...others.slice(0, size)]))), 10);
      });
    }),
    { seed: 1 },
  );
});

it.each(ADJUSTMENTS)('$name keeps the order, gives probabilities, and gives 0 only for 0', ({ name }) => {
  fc.assert(
    fc.property(pValues, fc.constantFrom(...TRUE_NULL_ESTIMATORS), (p, estimator) => {
      const sorted = p.toSorted((a, b) => a - b);
      const adjusted = adjust(sorted, name, estimator.name);
      expect(
        adjusted.every((value, i) => value <= 1 && value >= (adjusted[i - 1] ?? 0) && (value > 0 || sorted[i] === 0)),
      ).toBe(true);
    }),
    { seed: 1 },
  );
});

it.each(ADJUSTMENTS)('$name skips NaN and carries on below the smallest double', ({ name }) => {
  const adjusted = adjustLogP(Float64Array.of(-5000, NaN, -1, -0.5), name, 'convest');
  expect([...adjusted].toSpliced(1, 1)).toEqual([...adjustLogP(Float64Array.of(-5000, -1, -0.5), name, 'convest')]);
  expect(adjusted[1]).toBeNaN();
  expect(Math.abs(adjusted[0] + 5000)).toBeLessThan(10);
  expect([...adjustLogP(Float64Array.of(NaN), name, 'convest')]).toEqual([NaN]);
});

it('gives a lone hit among noise a small local false discovery rate', () => {
  const noise = Array.from({ length: 999 }, (_, i) => Math.sqrt((i + 1) / 1000));
  expect(adjust([1e-30, ...noise], 'lfdr')[0]).toBeLessThan(1e-20);
});

const EVERY_METHOD = [
  ...ADJUSTMENTS.map(({ name }) => [name, 0.6]),
  ...TRUE_NULL_ESTIMATORS.map(({ name }) => ['adaptive-bh', name]),
];
const expectSame = (found, expected) => expect(found === expected ? 0 : Math.abs(found - expected)).toBeLessThan(1e-9);

it.each(EVERY_METHOD)('%s (%s) treats tests that are only counted as if they were listed', (method, share) => {
  const logAlpha = Math.log(0.05);
  const anyLogP = fc.oneof(
    fc.constantFrom(0, -Infinity, -3),
    fc.integer({ min: -1200, max: -1 }).map((hundredths) => hundredths / 100),
  );
  const families = [fc.array(anyLogP, { minLength: 1, maxLength: 12 }), fc.nat(60)] as const;
  fc.assert(
    fc.property(...families, (values, missing) => {
      const [logP, listed] = [Float64Array.from(values), Float64Array.of(...values, ...Array(missing).fill(0))];
      const expected = adjustLogP(listed, method, share);
      adjustLogP(logP, method, share, missing).forEach((found, at) => expectSame(found, expected[at]));

      const significant = values.filter((_, at) => expected[at] <= logAlpha);
      const counted = new Headroom(logP, significant.length, method, share, logAlpha, missing);
      const whole = new Headroom(listed, significant.length, method, share, logAlpha);
      expectSame(counted.entryCutoff(), whole.entryCutoff());
      for (const value of significant) expectSame(counted.cutoff(value), whole.cutoff(value));

      const equal = new Float64Array(missing + 1).fill(values[0]);
      expectSame(adjustEqual(values[0], equal.length, method, share), adjustLogP(equal, method, share)[0]);
    }),
    { seed: 5, numRuns: share === 'convest' ? 15 : 200 },
  );
});

it('adjusts for a family that no array could hold', () => {
  const adjusted = (method) => Math.exp(adjustLogP(Float64Array.of(Math.log(1e-15)), method, 'mean', 1e12 - 1)[0]);
  for (const method of ['bh', 'adaptive-bh', 'bonferroni', 'holm', 'hochberg', 'hommel'])
    expect(adjusted(method)).toBeCloseTo(1e-3, 12);
  // scipy.special.digamma(1e12 + 1) + numpy.euler_gamma
  expect(adjusted('by')).toBeCloseTo(28.208236780830582 * 1e-3, 12);
});
