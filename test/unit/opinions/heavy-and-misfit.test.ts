import { describe, expect, it } from 'vitest';
import { student } from '../../../scripts/accuracy/continuous-laws';
import { depthSignedRank } from '../../../scripts/accuracy/discrete-laws';
import { drawNull, valueAt } from '../../../scripts/accuracy/family';
import { gpdEndPoint, gpdLogSurvival, gpdQuantile } from '../../../src/engine/gpd';
import { equalShapes, hillOfTop } from '../../../src/engine/opinions/equal-shapes';
import { correctedHill, secondOrderOf } from '../../../src/engine/opinions/heavy/corrected-hill';
import { entropyExceedances, entropyGap } from '../../../src/engine/opinions/heavy/entropy';
import { looksHeavy } from '../../../src/engine/opinions/heavy/heaviness';
import { type LogTail, logTailOf, powerLogP } from '../../../src/engine/opinions/heavy/hill';
import { medianExceedances } from '../../../src/engine/opinions/heavy/median-k';
import { neuralLogP, neuralLogQuantile, riseOf, trainNetwork } from '../../../src/engine/opinions/heavy/neural';
import { quantileScoreExceedances } from '../../../src/engine/opinions/heavy/quantile-score';
import { refinedLogQuantile, refinedWeissmanLogP } from '../../../src/engine/opinions/heavy/refined-weissman';
import { influenceOfFew, robustRegression } from '../../../src/engine/opinions/heavy/robust-index';
import { bernsteinLogSurvival, correctionFactor, fitBernsteinGpd } from '../../../src/engine/opinions/misfit/bernstein';
import {
  deltaRange,
  densityTerm,
  extendedLogSurvival,
  fitExtendedGpd,
  survivalTerm,
} from '../../../src/engine/opinions/misfit/extended-gpd';
import { median } from '../../../src/engine/numeric/sorted';
import { createRandom } from '../../../src/engine/random';
import scipy from '../../fixtures/opinions/expected.json';
import { ascending, gpdSample } from './support';

const tailOf = (sorted: Float64Array) => logTailOf(sorted) as LogTail;
const mean = (values: number[]) => values.reduce((sum, value) => sum + value) / values.length;
const times = <T>(length: number, make: (run: number) => T) => Array.from({ length }, (_, run) => make(run));
const pareto = (seed: number, length: number, index: number) =>
  gpdSample(seed, length, 0).map((value) => Math.exp(index * value));

describe('against the formulas in SciPy', () => {
  const tail = tailOf(Float64Array.from(scipy.values).sort());

  it('the corrected Hill estimator and its p', () => {
    const order = secondOrderOf(tail);
    const law = correctedHill(tail, 36, order);
    expect([order.rho, order.beta, law.index, powerLogP(tail, law, scipy.observed)]).toEqual(
      [scipy.rho, scipy.beta, scipy.correctedIndex, scipy.correctedLogP].map((value) => expect.closeTo(value, 9)),
    );
    expect(powerLogP(tail, law, 0.5)).toBeNaN();
  });

  it('the refined Weissman quantile and its inverse', () => {
    const quantile = scipy.refinedQuantileAt100;
    expect(Math.exp(refinedLogQuantile(tail, 36, scipy.rho, Math.log(100)))).toBeCloseTo(quantile, 9);
    const reach = Math.log(36 / 400) - refinedWeissmanLogP(tail, 36, scipy.rho, quantile);
    const reaches = (trial) => refinedLogQuantile(tail, 36, scipy.rho, trial) >= Math.log(quantile);
    expect(reaches(reach + 1e-6)).toBe(true);
    expect(times(50, (i) => (reach * i) / 50).some(reaches)).toBe(false);
  });

  it('the three choices of threshold', () => {
    expect([quantileScoreExceedances, medianExceedances, entropyExceedances].map((choose) => choose(tail))).toEqual([
      scipy.quantileScore,
      scipy.medianK,
      scipy.entropyK,
    ]);
    expect(entropyGap(tail, 30)).toBeCloseTo(scipy.entropyAt30, 6);
  });

  it.each([0, 0.3])('the regression index at a robustness of %f', (robustness) => {
    expect(robustRegression(tail, 100, robustness).index).toBeCloseTo(scipy.robustIndex[robustness], 3);
  });

  it.each(Object.entries(scipy.misfit))('both models of misfit, %s', (_, { y, excess, limit, ...expected }) => {
    const extended = fitExtendedGpd(Float64Array.from(y), limit);
    const bernstein = fitBernsteinGpd(Float64Array.from(y), limit);
    expect(extended.delta).toBeCloseTo(expected.extended.delta, 2);
    expect(extendedLogSurvival(excess, extended)).toBeCloseTo(expected.extended.logS, 2);
    expect(correctionFactor(bernstein)).toBeCloseTo(expected.bernstein.factor, 9);
    expect(bernsteinLogSurvival(excess, bernstein)).toBeCloseTo(expected.bernstein.logS, 2);
    for (const { shape, scale } of [extended, bernstein])
      expect(gpdEndPoint(shape, scale) / limit).toBeGreaterThan(0.999999);
  });
});

describe('against the papers', () => {
  it("Hoga's errors on t with 5 degrees of freedom: RMSE 0.114, bias 0.108, 43 exceedances", () => {
    const random = createRandom(1);
    const tails = times(150, () => tailOf(drawNull(student(5), 1000, random).sort()));
    const chosen = tails.map(quantileScoreExceedances);
    const errors = tails.map(({ hill }, run) => hill[chosen[run]] - 0.2);
    expect(Math.abs(Math.sqrt(mean(errors.map((error) => error ** 2))) - 0.114)).toBeLessThan(0.01);
    expect(Math.abs(mean(errors) - 0.108)).toBeLessThan(0.01);
    expect(Math.abs(mean(chosen) - 43)).toBeLessThan(3);
  });

  it("the network's median squared error of 0.039, within the chance of few runs", () => {
    const truth = gpdQuantile(Math.log(0.001), 1 / 8, 1);
    const errors = times(15, (run) => {
      const tail = tailOf(gpdSample(run, 500, 1 / 8));
      return (Math.exp(neuralLogQuantile(tail, trainNetwork(tail), Math.log(1000))) / truth - 1) ** 2;
    });
    expect(median(errors)).toBeLessThan(3 * 0.039);
  });

  it("Maribe's integrals at a shape of 0.2", () => {
    // Over s = x⁵, which is smooth at 0.
    const integral = (term) =>
      mean(times(20_000, (i) => (i + 0.5) / 20_000).map((x) => 5 * x ** 4 * term(5 * Math.log(x))));
    expect(integral((logS) => densityTerm(logS, 0.2))).toBeCloseTo(0, 5);
    expect(integral((logS) => survivalTerm(logS, 0.2))).toBeCloseTo(0.41667, 4);
    expect(integral((logS) => densityTerm(logS, 0.2) ** 2)).toBeCloseTo(0.21645, 4);
  });

  it("Beirlant and Goegebeur's likelihood ratio, and its level of 0.034", () => {
    // SciPy: chi2.sf(16.81, 1)
    expect(equalShapes([1.007, 0.56], 99)).toEqual({
      statistic: expect.closeTo(16.81, 1),
      p: expect.closeTo(4.13e-5, 6),
    });
    const groups = (run) => times(3, (group) => hillOfTop(gpdSample(3 * run + group, 500, 1), 100));
    const level = mean(times(400, (run) => Number(equalShapes(groups(run), 100).p < 0.05)));
    expect(Math.abs(level - 0.034)).toBeLessThan(0.03);
  });

  it("the depth-based signed-rank statistic's law, by reflecting ten points in every way", () => {
    const { normal } = createRandom(2);
    const points = times(10, () => [normal(), normal()]);
    const [xx, xy, yy] = [([x]) => x * x, ([x, y]) => x * y, ([, y]) => y * y].map((term) => mean(points.map(term)));
    const distance = ([x, y]: number[]) => yy * x * x - 2 * xy * x * y + xx * y * y;
    const ranked = points.toSorted((one, other) => distance(one) - distance(other));
    const statistics = times(1024, (flips) => {
      const reflected = ranked.map((point, i) => point.map((value) => ((flips >> i) & 1 ? -value : value)));
      const [[a, b]] = reflected;
      const sum = reflected.reduce((total, [x, y], i) => total + (x * a + y * b >= 0 ? i + 1 : -i - 1), 0);
      return (6 * sum ** 2) / (10 * 11 * 21);
    });
    const law = depthSignedRank(10);
    expect([law.atoms.at(-1), law.tail(7.85)]).toEqual([expect.closeTo(7.857, 3), expect.closeTo(2 / 1024, 12)]);
    for (const atom of law.atoms)
      expect(law.tail(atom)).toBeCloseTo(statistics.filter((value) => value >= atom - 1e-9).length / 1024, 12);
  });
});

it("the network's slopes are its derivatives", () => {
  const network = Float64Array.of(0.2, 0.7, -0.3, -0.9, -1.4);
  const slopes = new Float64Array(5);
  const rise = riseOf(network, 2, 1.5, slopes);
  network.forEach((weight, at) =>
    expect((riseOf(network.with(at, weight + 1e-7), 2, 1.5) - rise) / 1e-7).toBeCloseTo(slopes[at], 5),
  );
});

it("the network finds an exact power law's p, counting the negative values too", () => {
  const tail = tailOf(ascending(2000, (i) => (i < 1000 ? ((i + 1) / 1000) ** -0.3 : -1)));
  expect(neuralLogP(tail, trainNetwork(tail), 1e-5 ** -0.3) / Math.LN10).toBeCloseTo(Math.log10(0.5e-5), 1);
});

it('three wild values fail the outlier check', () => {
  const clean = pareto(1, 1000, 0.25);
  const wild = clean.map((value, i) => (i >= 997 ? 10 * value : value));
  const influences = [clean, wild].map((sorted) => influenceOfFew(tailOf(sorted)));
  expect(influences.map(({ excess, byChance }) => excess > byChance)).toEqual([false, true]);
});

it.each([-0.4, -0.1, 0.2, 0.9, 1.5])(
  'the extended density touches 0 only at the ends of its range, at a shape of %f',
  (shape) => {
    const logs = times(3000, (i) => -((i / 300) ** 3));
    const least = (delta) => Math.min(...logs.map((logS) => 1 + delta * densityTerm(logS, shape)));
    const [low, high] = deltaRange(shape);
    expect(least(high)).toBeCloseTo(0, 3);
    expect(shape < 0 ? low : least(low)).toBeCloseTo(0, 3);
  },
);

it('equal Bernstein weights leave the GPD as it is, however far out', () => {
  const fit = { shape: 0, scale: 1, weights: Array(10).fill(0.1) };
  for (const excess of [0.1, 3, 2000])
    expect(bernsteinLogSurvival(excess, fit)).toBeCloseTo(gpdLogSurvival(excess, 0, 1), 9);
});

it('t with 4 degrees of freedom looks heavy, and t with 100 or an exponential does not', () => {
  const quantiles = (law) => ascending(500, (i) => valueAt(law, (i + 0.5) / 500));
  expect(
    [quantiles(student(4)), quantiles(student(100)), ascending(500, (i) => -Math.log((i + 0.5) / 500))].map(looksHeavy),
  ).toEqual([true, false, false]);
});
