/*
 * Most estimators search the one parameter b = shape/scale: the likeliest shape for a given b is the mean of ln(1 + b·y).
 * They search it as the reach ln(1 + b·max y), which maps every b that the data allow onto the whole line.
 */
import { type Gpd, gpdEndPoint } from '../gpd';
import { logOfProduct, sumByRank } from '../numeric/kernels';
import { minimize } from '../numeric/minimize';

/** The end point is then a billionth past the largest excess. */
export const LEAST_REACH = Math.log(1e-9);
export const MOST_REACH = 60;

export function ratioAtReach(y: Float64Array, reach: number): number {
  return Math.expm1(reach) / y[y.length - 1];
}

/** The likeliest GPD whose shape/scale is `ratio`. */
export function profileFit(y: Float64Array, ratio: number): Gpd {
  if (Math.abs(ratio) < 1e-200) return { shape: 0, scale: 1 };
  const shape = sumLog1p(y, ratio) / y.length;
  return { shape, scale: shape / ratio };
}

/** Σ ln(1 + b·y) as the logarithm of a product, except near b = 0, where adding 1 would lose the digits. */
function sumLog1p(y: Float64Array, ratio: number): number {
  if (Math.abs(ratio) >= 1e-4) return logOfProduct(y, ratio);
  let sum = 0;
  for (let i = 0; i < y.length; i++) sum += Math.log1p(ratio * y[i]);
  return sum;
}

/** Minus the log-likelihood per excess of a `profileFit`. */
export function profileLoss(fit: Gpd): number {
  return Math.log(fit.scale) + fit.shape + 1;
}

/** A first guess from probability-weighted moments, kept clear of the largest excess. */
export function startingReach(y: Float64Array): number {
  const count = y.length;
  const spread = (2 * sumByRank(y)) / (count * (count - 1)) - 1;
  const shape = Math.min(0.95, 2 - 1 / Math.max(spread, 0.01));
  return Math.log(
    Math.max(1 + (shape / (1 - shape)) * y[count - 1], shape < -1 ? 1 / count : count ** Math.min(shape, 0) / 2),
  );
}

/** The `profileFit` with the least loss. */
export function minimizeProfile(y: Float64Array, loss: (fit: Gpd) => number): Gpd {
  const fitAt = (reach: number): Gpd => profileFit(y, ratioAtReach(y, reach));
  return fitAt(minimize((reach) => loss(fitAt(reach)), startingReach(y), LEAST_REACH, MOST_REACH));
}

/** Where the free optimum ends too early, the constrained one ends exactly at the limit. */
export function constrainProfile(y: Float64Array, limit: number, free: Gpd): Gpd {
  return gpdEndPoint(free.shape, free.scale) >= limit ? free : profileFit(y, -1 / limit);
}
