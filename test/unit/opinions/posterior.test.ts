// The references here sum the published densities over a plain grid in shape and ln scale, with none of the engine's shortcuts.
import betaincinv from '@stdlib/math-base-special-betaincinv';
import { describe, expect, it } from 'vitest';
import { gpdLogDensity, gpdLogSurvival } from '../../../src/engine/gpd';
import { fiducialQuantiles, jacobian } from '../../../src/engine/opinions/fiducial';
import { logPredictiveSurvival } from '../../../src/engine/opinions/posterior';
import { predictiveP } from '../../../src/engine/opinions/predictive';
import { validationScore, weighThresholds } from '../../../src/engine/opinions/threshold-weights';
import { createRandom } from '../../../src/engine/random';
import { DEFAULT_FIT_SETTINGS } from '../../../src/engine/settings';
import { ascending, excessesOf, gpdSample } from './support';

const sumOver = (values, term) => [...values].reduce((sum, value, i) => sum + term(value, i), 0);
const survival = (y, { shape, scale }) => Math.exp(gpdLogSurvival(y, shape, scale));
const density = (y, { shape, scale }) => Math.exp(gpdLogDensity(y, shape, scale));
const meanOf = (grid, term) => sumOver(grid, (point) => point.weight * term(point));

function plainGrid(y, prior, leastShape, steps = 220) {
  const points = [];
  const mean = sumOver(y, (value) => value) / y.length;
  for (let i = 0.5; i < steps; i++) {
    for (let j = 0.5; j < steps; j++) {
      const point = { shape: leastShape + (2.5 * i) / steps, scale: mean * Math.exp(-1.3 + (2.6 * j) / steps) };
      const likelihood = y.reduce((product, value) => product * density(value, point), 1);
      if (likelihood > 0) points.push({ ...point, weight: likelihood * prior(point) });
    }
  }
  const total = sumOver(points, ({ weight }) => weight);
  return points.map((point) => ({ ...point, weight: point.weight / total }));
}

const plainPosterior = (y, steps?) => plainGrid(y, ({ shape }) => Math.exp(-0.6 * shape), -1, steps);

function plainJacobian(y, { shape, scale }) {
  const h = y.map((value) => (1 + (shape * value) / scale) * Math.log(1 + (shape * value) / scale));
  return sumOver(y, (_, j) => sumOver(y.subarray(0, j), (__, i) => Math.abs(y[i] * h[j] - y[j] * h[i]))) / shape ** 2;
}

describe('the posterior-predictive p', () => {
  it.each([
    [0.2, 1.5],
    [-0.2, 0.5],
    [-0.2, 3],
    [-0.3, 30],
    [-0.9, 0.9],
    [-0.9, 1.1],
  ])('equals the plain sum at shape %f, %f times the largest excess', (shape, times) => {
    const { y } = excessesOf(gpdSample(1, 50, shape));
    const expected = meanOf(plainPosterior(y), (point) => survival(times * y.at(-1), point));
    expect(Math.abs(logPredictiveSurvival(y, times * y.at(-1)) - Math.log(expected))).toBeLessThan(0.03);
  });

  it('stays finite and falls, however far out the observed value lies', () => {
    for (const shape of [-2, -1, 0, 1]) {
      const { y } = excessesOf(gpdSample(1, 3000, shape));
      const logs = [1, 1.01, 2, 100, 1e10, 1e100].map((times) => logPredictiveSurvival(y, times * y.at(-1)));
      expect(logs.every((log, i) => Number.isFinite(log) && log < (logs[i - 1] ?? 0))).toBe(true);
    }
  });

  it('has limits that leave 2.5% of the posterior on each side', () => {
    const sorted = gpdSample(4, 100, 0.1);
    const y = sorted.slice(50).map((value) => value - sorted[49]);
    const shares = ascending(40, (i) => betaincinv((i + 0.5) / 40, 50.5, 50.5));
    const grid = plainPosterior(y, 120);
    const { logP, logPLower, logPUpper } = predictiveP(4, sorted, DEFAULT_FIT_SETTINGS);
    const below = (limit) =>
      meanOf(
        grid,
        (point) => shares.filter((share) => share * survival(4 - sorted[49], point) < Math.exp(limit)).length / 40,
      );
    expect(logP).toBeCloseTo(Math.log(0.5 * meanOf(grid, (point) => survival(4 - sorted[49], point))), 2);
    expect([below(logPLower), below(logPUpper)]).toEqual([expect.closeTo(0.025, 2), expect.closeTo(0.975, 2)]);
  });
});

describe('leave-one-out weights', () => {
  it.each([0.1, -0.3])('score a threshold as the thesis does, at shape %f', (shape) => {
    const sorted = gpdSample(2, 120, shape).map((value) => 3 * value);
    const [u, v] = [sorted[59], sorted[89]];
    const y = sorted.slice(60).map((value) => value - u);
    const grid = plainPosterior(y, 120);
    // The means of 1/p_u and 1/(1 − p_u) under Beta(60.5, 60.5).
    const inverse = 120 / 59.5;
    const predict = (x) => {
      if (x === sorted[119])
        return (59.5 / 120) * meanOf(plainPosterior(y.subarray(0, 59), 120), (point) => density(x - u, point));
      if (x <= u) return meanOf(grid, (point) => inverse - (inverse - 1) * survival(v - u, point)) / inverse;
      const ratio = x > v ? 1 : meanOf(grid, (point) => (inverse - survival(v - u, point)) / density(x - u, point));
      return ratio / meanOf(grid, (point) => inverse / density(x - u, point));
    };
    expect(Math.abs(validationScore(sorted, u, v) - sumOver(sorted, (x) => Math.log(predict(x))))).toBeLessThan(0.03);
  });

  const meanWeights = (draw) => {
    const runs = Array.from({ length: 12 }, (_, seed) => {
      const random = createRandom(seed);
      const sorted = ascending(500, () => draw(random));
      return weighThresholds({ statistic: Infinity, sorted }, sorted[249]);
    });
    return runs[0].map((_, i) => sumOver(runs, (run) => Math.exp(run[i].logWeight)) / runs.length);
  };

  it('fall with the threshold for an exponential', () => {
    const weights = meanWeights(({ exponential }) => exponential());
    expect(sumOver(weights, (weight) => weight)).toBeCloseTo(1, 10);
    expect(weights[0]).toBeGreaterThan(weights[8]);
  });

  it('peak near 70% for a uniform body with a GPD tail from 75%', () => {
    const weights = meanWeights(({ uniform }) =>
      uniform() < 0.75 ? 0.75 * uniform() : 0.75 + 2.5 * (uniform() ** -0.1 - 1),
    );
    expect(Math.abs(0.5 + 0.05 * weights.indexOf(Math.max(...weights)) - 0.7)).toBeLessThan(0.11);
  });
});

describe('the fiducial interval', () => {
  const { y } = excessesOf(gpdSample(3, 20, -0.1));

  it.each([-0.2, -1e-3, 1e-5, 0.4])('has the published Jacobian at shape %f', (shape) => {
    expect(jacobian(y, shape / 2) / 4 / plainJacobian(y, { shape, scale: 2 })).toBeCloseTo(1, 5);
  });

  it('has the quantiles of the published density', () => {
    const grid = plainGrid(y, (point) => plainJacobian(y, point) * point.scale, -1.3, 110);
    const { logPLower, logPMedian, logPUpper } = fiducialQuantiles(y, 2, 0);
    const below = (limit) => meanOf(grid, (point) => Number(survival(2, point) < Math.exp(limit)));
    expect([logPLower, logPMedian, logPUpper].map(below)).toEqual(
      [0.025, 0.5, 0.975].map((level) => expect.closeTo(level, 2)),
    );
  });
});
