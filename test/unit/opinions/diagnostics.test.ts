import { describe, expect, it } from 'vitest';
import { mle1d } from '../../../src/engine/estimators/mle1d';
import { smooth, smoothCovariance, smoothStatistic } from '../../../src/engine/gof/smooth';
import { scoreExceededWith } from '../../../src/engine/opinions/p-quantiles';
import { kernelShape, logSpacings, quantileShape } from '../../../src/engine/opinions/shape-curves';
import { expectedOrder, trimmedHillPlot, trimmedMeans } from '../../../src/engine/opinions/trimmed-hill';
import { ascending, excessesOf, gpdSample } from './support';

const total = (values: number[]) => values.reduce((sum, value) => sum + value, 0);
const upTo = (last: number) => Array.from({ length: last }, (_, i) => i + 1);

describe('the smooth test', () => {
  it('has the known covariance at shape 0', () => {
    expect([smoothCovariance(1, 1, 0), smoothCovariance(1, 2, 0), smoothCovariance(2, 2, 0)]).toEqual(
      [0.00520833, 0.00925926, 0.0175583].map((value) => expect.closeTo(value, 7)),
    );
  });

  it('gives the known statistic on the top quarter of a normal, whatever fit it is handed', () => {
    const { y, unit } = excessesOf(
      ascending(250, (i) => scoreExceededWith((i + 0.5) / 1000)),
      scoreExceededWith(0.25),
    );
    const fit = mle1d.fit(y);
    expect([fit.shape, fit.scale * unit]).toEqual([expect.closeTo(-0.21599, 3), expect.closeTo(0.72376, 3)]);
    expect(smoothStatistic(y, fit)).toBeCloseTo(0.4605, 2);
    expect(smooth.logP(y, { shape: 0.5, scale: 3 })).toBeCloseTo(-0.4605 / 2, 2);
  });

  it('rejects about 5% of GPD samples, and a tail with a hump', () => {
    const rejects = (sorted) => smooth.logP(excessesOf(sorted).y, { shape: 0, scale: 1 }) < Math.log(0.05);
    const share = upTo(1000).filter((seed) => rejects(gpdSample(seed, 250, 0.1))).length / 1000;
    expect(Math.abs(share - 0.047)).toBeLessThan(0.02);
    expect(rejects(gpdSample(1, 250, 0).map(Math.sqrt))).toBe(true);
  });
});

describe('shape estimators', () => {
  it.each([
    [(i) => (i / 1001) ** -0.25, 0.200899],
    [(i) => 5 - (3 * i) / 1001, -1.01742],
  ])('the kernel estimator gives the known value on %s', (valueAt, expected) => {
    expect(
      kernelShape(
        logSpacings(
          ascending(1000, (i) => valueAt(i + 1)),
          250,
        ),
        250,
      ),
    ).toBeCloseTo(expected, 5);
  });

  it('the generalized-quantile estimator follows its definition', () => {
    const sorted = gpdSample(1, 500, 0.2);
    const x = (rank) => sorted[500 - rank];
    const uh = (i) => (x(i + 1) * total(upTo(i).map((j) => Math.log(x(j) / x(i + 1))))) / i;
    const terms = upTo(125).map(
      (i) => (i + 1) * Math.log(uh(i) / uh(i + 1)) - (i + 1) * Math.log((i + 1) / i) + (i + 1) / i,
    );
    expect(quantileShape(logSpacings(sorted, 126), 125)).toBeCloseTo(total(terms) / 125, 10);
  });

  it.each([-0.5, 0, 0.3])(
    'the generalized-quantile estimator has its known bias of about 0.11 at shape %f',
    (shape) => {
      const mean =
        total(upTo(200).map((seed) => quantileShape(logSpacings(gpdSample(seed, 500, shape), 126), 125))) / 200;
      expect(Math.abs(mean - shape - 0.11)).toBeLessThan(0.04);
    },
  );
});

describe('the trimmed Hill plot', () => {
  it('follows its definition, and ends at the Hill estimate', () => {
    expect([...trimmedMeans(Float64Array.of(4, 2, 1), expectedOrder(3, 3))]).toEqual(
      [4 / (1 + 1 / 2 + 1 / 3), 6 / (2 * (1 + 1 / 3)), 7 / 3].map((value) => expect.closeTo(value, 12)),
    );
  });

  it('has mean 1 at every trimming for standard exponentials', () => {
    const paths = upTo(2000).map((seed) => trimmedMeans(gpdSample(seed, 30, 0).reverse(), expectedOrder(30, 30)));
    for (let b = 0; b < 30; b++) expect(Math.abs(total(paths.map((path) => path[b])) / 2000 - 1)).toBeLessThan(0.02);
  });

  it.each([60, 600])('has a band that about 5% of right fits to %i excesses leave', (count) => {
    const { band } = trimmedHillPlot(gpdSample(0, count, 0), { shape: 0, scale: 1 });
    const expected = expectedOrder(count, count);
    const leaving = upTo(1500).filter((seed) => {
      const path = trimmedMeans(gpdSample(seed + 1, count, 0).reverse(), expected);
      return band.x.some((rank, i) => path[rank - 1] < band.lower[i] || path[rank - 1] > band.upper[i]);
    });
    expect(Math.abs(leaving.length / 1500 - 0.05)).toBeLessThan(0.02);
  });

  it('passes the true tail, and fails one that is too light', () => {
    const y = gpdSample(2, 250, 0.3);
    expect([0.3, 0].map((shape) => trimmedHillPlot(y, { shape, scale: 1 }).passes)).toEqual([true, false]);
  });
});
