import { describe, expect, it } from 'vitest';
import { folded, normal, student } from '../../../scripts/accuracy/continuous-laws';
import { drawNull, valueAt } from '../../../scripts/accuracy/family';
import { falsePositiveShare, scoreTests, testsOf } from '../../../scripts/accuracy/pooling';
import { STUDIES } from '../../../scripts/accuracy/studies';
import { analyzeTest } from '../../../src/engine/analyze-test';
import { NullSample } from '../../../src/engine/null-sample';
import { borrowTail } from '../../../src/engine/pooled/borrow';
import { PoolLearner } from '../../../src/engine/pooled/learn-pool';
import { createRandom } from '../../../src/engine/random';
import { DEFAULT_FIT_SETTINGS, type FitSettings } from '../../../src/engine/settings';
import { upperBounds } from '../../../src/engine/upper-bound';
import { fingerprintNull } from '../../../src/study/tables/fingerprint';

const POOLED: FitSettings = { ...DEFAULT_FIT_SETTINGS, method: 'pooled' };
const random = createRandom(21);
const nullsOf = (count, law) => Array.from({ length: count }, () => drawNull(law, 1000, random));

function poolsOf(nulls, settings = POOLED) {
  const learner = new PoolLearner();
  for (const values of nulls) learner.add({ key: fingerprintNull(values), values, settings });
  return learner.finish();
}

describe('the pooled method', () => {
  const normals = nullsOf(120, normal);
  const pools = poolsOf(normals);

  it.each(['F(3, 40)', 'two kinds: |z| and |t(10)|'])(
    'beats each null by itself on %s, with a tighter bound',
    (name) => {
      const tests = testsOf(STUDIES[name](200, 1000, 5), 30);
      const [own, pooled] = (['calibrated', 'pooled'] as const).map((method) => scoreTests(tests, method));
      expect(pooled.error).toBeLessThan(0.7 * own.error);
      expect(pooled.slack).toBeLessThan(own.slack);
      expect(pooled.coverage).toBeGreaterThan(0.93);
    },
  );

  it('gives about as many small p-values as it should when there is no effect', () => {
    const tests = testsOf(STUDIES['chi-square, mixed scales'](200, 1000, 6), 15);
    for (const level of [1e-3, 1e-4, 1e-5])
      expect(Math.abs(Math.log(falsePositiveShare(tests, 'pooled', level) / level))).toBeLessThan(Math.log(1.6));
  });

  it.each([
    ['few', normals.slice(0, 19)],
    ['copies of one', normals.map(() => normals[0])],
    ['all but the same', normals.map((noise) => normals[0].map((value, at) => value + 0.05 * noise[at]))],
  ])('is the calibrated method where the nulls are %s', (_, nulls) => {
    expect(analyzeTest(5, nulls[0], POOLED, { pools: poolsOf(nulls) })).toEqual(
      analyzeTest(5, nulls[0], { ...POOLED, method: 'calibrated' }),
    );
  });

  it('borrows much for a null like the others, and little for one that is not', () => {
    const borrowed = (values) => borrowTail(values.map(Math.abs).sort(), pools['two-sided']).borrowed;
    expect(borrowed(normals[0])).toBeGreaterThan(0.4);
    expect(borrowed(drawNull(student(4), 1000, random))).toBeLessThan(0.2);
  });

  it('leaves a null its own scale where that is far from the others', () => {
    const wide = normals[0].map((value) => 1.5 * value);
    const { logP } = analyzeTest(1.5 * valueAt(folded(normal), 1e-5), wide, POOLED, { pools });
    expect(Math.abs(logP / Math.LN10 + 5)).toBeLessThan(0.6);
  });

  it('never gives a larger p or bound for a larger statistic, and has one bound', () => {
    const fits = Array.from({ length: 80 }, (_, step) =>
      analyzeTest(1.8 * 1.03 ** step, normals[1], POOLED, { pools }),
    );
    for (const key of ['logP', 'logPUpper'])
      expect(fits.map((fit) => fit[key])).toEqual(fits.map((fit) => fit[key]).sort((a, b) => b - a));
    expect(upperBounds(1.8, normals[1], POOLED, { pools }).logPUpper).toBe(fits[0].logPUpper);
    expect(upperBounds(fits[40].statistic, normals[1], POOLED, { pools }).logPUpper).toBe(fits[40].logPUpper);
  });

  it('pools each tail by itself under the doubled rule', () => {
    const skewed = normals.map((values) => values.map((value) => Math.expm1(0.3 * value)));
    const fit = (observed, change) => {
      const settings = { ...POOLED, ...change };
      return analyzeTest(observed, skewed[0], settings, { pools: poolsOf(skewed.slice(0, 40), settings) });
    };
    for (const [z, alternative] of [
      [4.2, 'greater'],
      [-4.2, 'less'],
    ] as const) {
      const [doubled, oneSided] = [{ twoSided: 'doubled' }, { alternative }].map((change) =>
        fit(Math.expm1(0.3 * z), change),
      );
      expect(doubled.method).toBe('pooled');
      expect(doubled.logP).toBeCloseTo(oneSided.logP + Math.LN2, 10);
      expect(doubled.logPUpper).toBeCloseTo(oneSided.logPUpper + Math.LN2, 10);
    }
  });
});

it('a sample of nulls is the smallest keys that fit, in any order', () => {
  const offers = Array.from({ length: 200 }, () => Math.floor(150 * random.uniform()));
  const keysAfter = (keys) => {
    const sample = new NullSample(30, 100);
    for (const key of keys) sample.offer(key, new Float64Array(1 + (key % 9)), undefined);
    return sample.members.map(({ key }) => key);
  };
  let held = 0;
  const expected = [...new Set(offers)].sort((a, b) => a - b).filter((key) => (held += 1 + (key % 9)) <= 100);
  for (const order of [offers, offers.toReversed(), offers.toSorted((a, b) => b - a)])
    expect(keysAfter(order)).toEqual(expected);
});
