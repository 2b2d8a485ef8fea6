import { mle1d } from '../estimators/mle1d';
import { gpdLogSurvival, type Gpd } from '../gpd';
import type { GofTest } from './gof-test';

/** Its null law holds for the free maximum-likelihood fit only, so it ignores the fit that it is given. */
export const smooth: GofTest = {
  name: 'smooth',
  description: 'Neyman smooth test, which needs no table (Falk, Guillou & Toulemonde 2008)',
  inMethods: 'Neyman smooth test',
  logP: (y) => -smoothStatistic(y, mle1d.fit(y)) / 2,
};

/** Ψ of order 2: chi-square with two degrees of freedom at the maximum-likelihood fit. */
export function smoothStatistic(y: Float64Array, { shape, scale }: Gpd): number {
  let first = 0;
  let second = 0;
  for (let i = 0; i < y.length; i++) {
    const survival = Math.exp(gpdLogSurvival(y[i], shape, scale));
    first += survival - 1 / 2;
    second += survival * survival - 1 / 3;
  }
  const [m11, m12, m22] = [smoothCovariance(1, 1, shape), smoothCovariance(1, 2, shape), smoothCovariance(2, 2, shape)];
  const statistic =
    (m22 * first * first - 2 * m12 * first * second + m11 * second * second) / (m11 * m22 - m12 * m12) / y.length;
  // The covariance is singular at shapes of exactly 1 and 2, where rounding can turn the sign.
  return Math.abs(statistic);
}

/** The covariance of the scores S^a and S^b, less what fitting takes away. That part falls to 0 at a shape of −1. */
export function smoothCovariance(a: number, b: number, shape: number): number {
  const xi = Math.max(shape, -1);
  const both = (a + 1) * (b + 1);
  return (
    (a * b) / ((a + b + 1) * both) -
    (a * b * (1 + xi) * (a * b + xi + both)) / ((a + xi + 1) * (b + xi + 1) * both * both)
  );
}
