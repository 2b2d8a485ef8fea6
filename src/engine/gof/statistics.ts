import { gpdEndPoint, gpdLogSurvival, type Gpd } from '../gpd';
import { expNearZero, logRatio } from '../numeric/series';

const TINY = 2 ** -256;
const LOG_TINY = Math.log(TINY);

/** permApprox measures the excesses from just below the smallest. Thresholds differ from its own without this. */
export function gofOrigin(y: Float64Array, fit: Gpd): number {
  return y[0] - 1e-6 * fit.scale;
}

/** A² of the ascending `y`, measured from `origin`. */
export function andersonDarlingStatistic(y: Float64Array, fit: Gpd, origin: number): number {
  const count = y.length;
  if (y[count - 1] - origin >= gpdEndPoint(fit.shape, fit.scale)) return Infinity;
  const shape = fit.shape || 1e-100;
  const ratio = shape / fit.scale;
  const exponent = -1 / shape;
  let logSurvival = 0, survival = 1, previous = 0, survivalTerms = 0;
  // Σ (2i − 1)·ln F_i follows from the running product of F and the product of those products, with no logarithm in the loop.
  // Each is kept as a number times a power of TINY.
  let product = 1, productPower = 0, nested = 1, nestedPower = 0;
  for (let i = 0; i < count; i++) {
    const value = y[i] - origin;
    const fall = exponent * logRatio((ratio * (value - previous)) / (2 + ratio * (value + previous)));
    previous = value;
    logSurvival += fall;
    survival *= expNearZero(fall);
    survivalTerms += (2 * (count - i) - 1) * logSurvival;
    product *= 1 - survival;
    if (product < TINY) {
      product /= TINY;
      productPower++;
    }
    nested *= product;
    nestedPower += productPower;
    if (nested < TINY) {
      nested /= TINY;
      nestedPower++;
    }
  }
  const cdfTerms = (2 * count + 1) * (Math.log(product) + productPower * LOG_TINY) - 2 * (Math.log(nested) + nestedPower * LOG_TINY);
  return -count - (cdfTerms + survivalTerms) / count;
}

/** W² of the ascending `values` under a distribution function. */
export function cramerVonMisesStatistic(values: Float64Array, cdf: (value: number) => number): number {
  const count = values.length;
  let sum = 1 / (12 * count);
  for (let i = 0; i < count; i++) sum += (cdf(values[i]) - (i + 0.5) / count) ** 2;
  return sum;
}

export function gpdCramerVonMises(y: Float64Array, { shape, scale }: Gpd, origin: number): number {
  return cramerVonMisesStatistic(y, (value) => 1 - Math.exp(gpdLogSurvival(value - origin, shape, scale)));
}
