import { mle1d } from '../../estimators/mle1d';
import { LEAST_REACH, ratioAtReach } from '../../estimators/profile';
import { type Gpd, gpdLogSurvival } from '../../gpd';

/** Ranks are summed in blocks of this share of their distance from the largest excess: one by one up to 500 excesses. */
const BLOCK_SHARE = 1 / 250;

/** Every GPD that obeys the support constraint, in coordinates with no wall for a search to stall at. */
export interface ConstrainedGpds {
  /** The coordinates of the likeliest one. */
  readonly start: [number, number];
  readonly at: (stretch: number, logScale: number) => Gpd;
}

export function constrainedGpds(y: Float64Array, limit: number): ConstrainedGpds {
  const top = y[y.length - 1];
  const leastReach = limit > top ? Math.max(LEAST_REACH, Math.log1p(-top / limit)) : LEAST_REACH;
  const { shape, scale } = mle1d.constrain(y, Math.max(limit, top), mle1d.fit(y));
  return {
    start: [Math.max(0, Math.log1p((shape / scale) * top) - leastReach), Math.log(scale)],
    at(stretch, logScale) {
      const scale = Math.exp(logScale);
      return { shape: ratioAtReach(y, leastReach + Math.abs(stretch)) * scale, scale };
    },
  };
}

/** Minus the log-likelihood of a GPD whose density is multiplied by `factor`, a function of ln S. */
export function bentLoss(y: Float64Array, { shape, scale }: Gpd, factor: (logSurvival: number) => number): number {
  let sum = 0;
  for (let first = 0; first < y.length;) {
    const size = Math.max(1, Math.floor(BLOCK_SHARE * (y.length - 1 - first)));
    const logSurvival = gpdLogSurvival((y[first + (size >> 1)] + y[first + ((size - 1) >> 1)]) / 2, shape, scale);
    sum += size * ((1 + shape) * logSurvival + Math.log(factor(logSurvival)));
    first += size;
  }
  return y.length * Math.log(scale) - sum;
}
