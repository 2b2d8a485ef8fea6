import { gpdQuantile } from '../gpd';
import { uniformOrderBand } from './order-band';
import { type Band, type Curve, type FittedGpd, thinRanks, valuesAbove } from './series';

const MOST_POINTS = 120;

/** The tail's values against the fit's quantiles at i/(k + 1), with the pointwise 95% band that holds if the fit is the truth. */
export function quantileQuantile(sorted: Float64Array, { threshold, shape, scale }: FittedGpd): Curve & Band {
  const tail = valuesAbove(sorted, threshold);
  const ranksFromTop = thinRanks(1, tail.length, MOST_POINTS).reverse();
  const quantile = (survival: number): number => threshold + gpdQuantile(Math.log(survival), shape, scale);
  const bands = ranksFromTop.map((rank) => uniformOrderBand(rank, tail.length));
  return {
    x: ranksFromTop.map((rank) => quantile(rank / (tail.length + 1))),
    y: ranksFromTop.map((rank) => tail[tail.length - rank]),
    lower: bands.map(([, most]) => quantile(most)),
    upper: bands.map(([least]) => quantile(least)),
  };
}
