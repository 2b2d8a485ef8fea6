import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ESTIMATORS } from '../../../src/engine/estimators/list';
import { lme } from '../../../src/engine/estimators/lme';
import { mle1d } from '../../../src/engine/estimators/mle1d';
import { excessesOver } from '../../../src/engine/excesses';
import { fitGamma, gammaLogSurvival } from '../../../src/engine/gamma';
import { NULL_LAWS, nullLogP } from '../../../src/engine/gof/null-law';
import { andersonDarlingStatistic } from '../../../src/engine/gof/statistics';
import { gpdLogSurvival, gpdQuantile } from '../../../src/engine/gpd';
import { sortAscending } from '../../../src/engine/numeric/kernels';
import { createRandom } from '../../../src/engine/random';
import { normalNull, variedNull } from './support';

const mean = (values: Float64Array) => values.reduce((a, b) => a + b) / values.length;
const WEIBULL = new Float64Array(100).map((_, i) => (-Math.log(1 - (i + 0.5) / 100)) ** 0.8);

function tailOf(seed: number, count: number) {
  const sorted = variedNull(seed, 4 * count).sort();
  return excessesOver(sorted, sorted[3 * count - 1]).y;
}

describe('sorting', () => {
  function expectSorted(values: Float64Array) {
    const expected = values.toSorted();
    sortAscending(values);
    expect(values.every((value, i) => value === expected[i])).toBe(true);
  }

  it('sorts any numbers', () => {
    fc.assert(fc.property(fc.float64Array({ noNaN: true, maxLength: 300, size: 'max' }), expectSorted), { seed: 1 });
  });

  it.each([1000, 50_000])('sorts %i smooth, tied, heavy-tailed or clustered values', (length) => {
    const shapes = [
      (x) => x,
      Math.round,
      (x) => x ** -3,
      (x) => Math.exp(100 * x),
      (x) => Math.round(x) + 1e-9 * Math.sin(1e3 * x),
    ];
    for (const shape of shapes) expectSorted(normalNull(3, length).map(shape));
  });
});

describe('estimators', () => {
  it.each(ESTIMATORS)('$name recovers a GPD from its own quantiles', ({ fit }) => {
    for (const shape of [-0.4, 0, 0.1]) {
      const { y, unit } = excessesOver(
        new Float64Array(2000).map((_, i) => gpdQuantile(Math.log(1 - (i + 0.5) / 2000), shape, 3)),
        0,
      );
      expect(Math.abs(fit(y).shape - shape)).toBeLessThan(0.01);
      expect(fit(y).scale * unit).toBeCloseTo(3, 1);
    }
  });

  it('the LME solves its equation', () => {
    for (let seed = 0; seed < 100; seed++) {
      const y = tailOf(seed, 30 + 7 * seed);
      const { shape, scale } = lme.fit(y);
      expect(mean(y.map((value) => Math.log1p((shape / scale) * value)))).toBeCloseTo(shape, 7);
      expect(mean(y.map((value) => Math.exp(gpdLogSurvival(value, shape, scale) / 2)))).toBeCloseTo(2 / 3, 8);
    }
  });

  it('maximum likelihood matches scipy.stats.genpareto.fit', () => {
    const { y, unit } = excessesOver(WEIBULL, 0);
    expect(mle1d.fit(y).shape).toBeCloseTo(-0.2246616, 6);
    expect(mle1d.fit(y).scale * unit).toBeCloseTo(1.13376784, 6);
  });
});

describe('goodness of fit', () => {
  it.each([10, 250, 20_000])('A² of %i excesses equals its definition', (count) => {
    for (let seed = 0; seed < 5; seed++) {
      const y = tailOf(seed, count);
      const fit = lme.fit(y);
      const logS = y.map((value) => gpdLogSurvival(value, fit.shape, fit.scale));
      const expected =
        -count - mean(logS.map((own, i) => (2 * i + 1) * (Math.log(-Math.expm1(own)) + logS[count - 1 - i])));
      expect(andersonDarlingStatistic(y, fit, 0)).toBeCloseTo(expected, 5);
    }
  });

  it.each([
    ['andersonDarling', -0.2, [0.431, 0.875, 1.076]],
    ['andersonDarling', 0, [0.406, 0.808, 0.989]],
    ['andersonDarling', 0.5, [0.366, 0.699, 0.844]],
    ['cramerVonMises', -0.2, [0.0608, 0.1342, 0.1673]],
    ['cramerVonMises', 0, [0.0564, 0.1212, 0.1504]],
    ['cramerVonMises', 0.5, [0.0491, 0.1011, 0.1239]],
  ] as const)('the %s table is within a hundredth of the known points at shape %d', (law, shape, points) => {
    [0.5, 0.1, 0.05].forEach((p, i) => {
      expect(nullLogP(NULL_LAWS[law], shape, 0.99 * points[i])).toBeGreaterThan(Math.log(p));
      expect(nullLogP(NULL_LAWS[law], shape, 1.01 * points[i])).toBeLessThan(Math.log(p));
    });
  });

  it('uses the first row below the table, and carries ln p on in a line past its end', () => {
    const logP = (shape, statistic) => nullLogP(NULL_LAWS.andersonDarling, shape, statistic);
    expect(logP(-3, 1)).toBe(logP(-0.5, 1));
    expect(logP(0, 30) - logP(0, 20)).toBeCloseTo(logP(0, 20) - logP(0, 10), 9);
  });
});

describe('the Gamma distribution', () => {
  it.each([
    [2.5, 1, -0.163525276],
    [2.5, 9, -5.827169636],
    [0.3, 3, -5.037435323],
    [2.5, 600, -590.686789431],
    [400, 470, -7.745069659],
    [1000000, 1004000, -10.339037279],
  ])('matches scipy.stats.gamma.logsf at shape %d and %d', (shape, x, expected) => {
    expect(gammaLogSurvival(2 * x, shape, 2)).toBeCloseTo(expected, 6);
  });

  it('carries on past underflow', () => {
    expect(gammaLogSurvival(5000, 2, 1)).toBeCloseTo(Math.log(5001) - 5000, 9);
  });

  it('matches scipy.stats.gamma.fit', () => {
    expect(fitGamma(WEIBULL).shape).toBeCloseTo(1.4382240739, 8);
  });
});

it('draws the same numbers from the same seed', () => {
  expect(createRandom(7).normal()).toBe(createRandom(7).normal());
  expect(mean(normalNull(7, 20_000).map((value) => value * value))).toBeCloseTo(1, 1);
});
