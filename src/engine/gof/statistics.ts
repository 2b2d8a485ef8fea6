import { gpdEndPoint, gpdLogSurvival, type Gpd } from '../gpd';
import { andersonDarlingSum } from '../numeric/kernels';

/** permApprox measures the excesses from just below the smallest. Thresholds differ from its own without this. */
export function gofOrigin(y: Float64Array, fit: Gpd): number {
  return y[0] - 1e-6 * fit.scale;
}

/** A² of the ascending `y`, measured from `origin`. */
export function andersonDarlingStatistic(y: Float64Array, fit: Gpd, origin: number): number {
  if (y[y.length - 1] - origin >= gpdEndPoint(fit.shape, fit.scale)) return Infinity;
  const shape = fit.shape || 1e-100;
  return andersonDarlingSum(y, origin, shape / fit.scale, -1 / shape);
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
