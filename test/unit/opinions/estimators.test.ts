import { describe, expect, it } from 'vitest';
import { lMoments } from '../../../src/engine/estimators/l-moments';
import { minDistance, weightedMinDistance } from '../../../src/engine/estimators/min-distance';
import { gpdCdf, gpdEndPoint, gpdQuantile } from '../../../src/engine/gpd';
import { gpdLKurtosis, lMomentRatios, sampleLMoments } from '../../../src/engine/opinions/l-moment-ratios';
import { ascending, excessesOf, gpdSample } from './support';

const BILBAO_WAVE_PERIODS = Float64Array.of(
  9.01,
  9.03,
  9.06,
  9.12,
  9.16,
  9.17,
  9.17,
  9.18,
  9.18,
  9.18,
  9.21,
  9.22,
  9.23,
  9.24,
  9.27,
  9.29,
  9.3,
  9.32,
  9.33,
  9.36,
  9.38,
  9.43,
  9.46,
  9.47,
  9.59,
  9.59,
  9.6,
  9.61,
  9.62,
  9.63,
  9.66,
  9.74,
  9.75,
  9.78,
  9.79,
  9.79,
  9.8,
  9.84,
  9.85,
  9.89,
  9.9,
);
const gpdQuantiles = (count: number, shape: number) =>
  ascending(count, (i) => gpdQuantile(Math.log((i + 0.5) / count), shape, 1));

describe('minimum distance', () => {
  it.each([
    [9, -0.806, 0.802, minDistance],
    [9, -0.877, 0.836, weightedMinDistance],
    [9.5, -1.291, 0.518, minDistance],
    [9.5, -1.274, 0.515, weightedMinDistance],
  ])('reproduces Table 2 of Chen, Ye and Zhao above %f: shape %f, scale %f', (threshold, shape, scale, estimator) => {
    const { y, unit } = excessesOf(BILBAO_WAVE_PERIODS, threshold);
    const fit = estimator.fit(y);
    expect(fit.shape).toBeCloseTo(shape, 2);
    expect(fit.scale * unit).toBeCloseTo(scale, 2);
  });

  it('finds no closer fit among those that the constraint allows', () => {
    const { y } = excessesOf(gpdSample(1, 100, -0.4));
    const squares = ({ shape, scale }) =>
      y.reduce((sum, value, i) => sum + ((i + 0.5) / 100 - gpdCdf(value, shape, scale)) ** 2, 0);
    const least = squares(minDistance.constrain(y, 12, minDistance.fit(y)));
    for (const end of [12, 13, 20, 100]) {
      for (let scale = 0.8; scale < 1.6; scale += 0.01)
        expect(squares({ shape: -scale / end, scale })).toBeGreaterThan(least - 1e-6);
    }
  });

  it.each([minDistance, weightedMinDistance])(
    '$name recovers the shape from 50,000 excesses, which it sums by blocks',
    ({ fit }) => {
      for (const shape of [-0.8, 0.5])
        expect(fit(excessesOf(gpdQuantiles(50_000, shape)).y).shape).toBeCloseTo(shape, 3);
    },
  );
});

it.each([minDistance, weightedMinDistance, lMoments])(
  '$name covers the data, and ends at a limit that binds',
  ({ fit, constrain }) => {
    for (let seed = 0; seed < 20; seed++) {
      const { y } = excessesOf(gpdSample(seed, 60, -0.9));
      const free = fit(y);
      const bound = constrain(y, 30, free);
      expect(gpdEndPoint(free.shape, free.scale)).toBeGreaterThan(y.at(-1));
      expect(gpdEndPoint(bound.shape, bound.scale)).toBeCloseTo(30, 9);
      expect(constrain(y, Infinity, free).shape).toBe(0);
    }
  },
);

describe('L-moments', () => {
  const doubling = Float64Array.of(1, 2, 4, 8, 16);

  it('match a worked example, wherever it lies', () => {
    expect(sampleLMoments(doubling).slice(0, 2)).toEqual([expect.closeTo(6.2, 12), expect.closeTo(3.6, 12)]);
    for (const shift of [0, 1e12]) {
      expect(lMomentRatios(doubling.map((value) => value + shift))).toEqual({
        skewness: expect.closeTo(4 / 9, 12),
        kurtosis: expect.closeTo(1 / 6, 12),
      });
    }
  });

  it('fit by the closed form, and keep the mean under the constraint', () => {
    const y = doubling.map((value) => value / 6.2);
    expect(lMoments.fit(y).shape).toBeCloseTo(2 - 6.2 / 3.6, 12);
    const { shape, scale } = lMoments.constrain(y, 5, { shape: -0.5, scale: 1.5 });
    expect([shape, scale]).toEqual([-0.25, 1.25]);
  });

  it('give the published ratios of the Gumbel law', () => {
    const { skewness, kurtosis } = lMomentRatios(ascending(20_000, (i) => -Math.log(-Math.log((i + 0.5) / 20_000))));
    expect(skewness).toBeCloseTo(Math.log(9 / 8) / Math.LN2, 3);
    expect(kurtosis).toBeCloseTo(16 - (10 * Math.log(3)) / Math.LN2, 3);
  });

  it.each([-1, -0.3, 0, 0.2])('put a GPD of shape %f on the curve', (shape) => {
    const { skewness, kurtosis } = lMomentRatios(gpdQuantiles(20_000, shape));
    expect(skewness).toBeCloseTo((1 + shape) / (3 - shape), 2);
    expect(kurtosis).toBeCloseTo(gpdLKurtosis(skewness), 2);
  });

  it.each([[[1, 2, 3]], [[2, 2, 2, 2]], [[1, 2, 3, Infinity]]])('have no ratios for %j', (values) => {
    expect(lMomentRatios(Float64Array.from(values))).toBeUndefined();
  });
});
