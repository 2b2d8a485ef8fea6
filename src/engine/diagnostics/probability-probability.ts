import { gpdCdf } from '../gpd';
import { uniformOrderBand } from './order-band';
import { type Band, type Curve, evenSteps, type FittedGpd, valuesAbove } from './series';

const MOST_POINTS = 80;

/** The fit's distribution function at the tail's values against i/(k + 1), with the pointwise 95% band. */
export function probabilityProbability(sorted: Float64Array, { threshold, shape, scale }: FittedGpd): Curve & Band {
  const tail = valuesAbove(sorted, threshold);
  const ranks = evenSteps(1, tail.length, Math.min(MOST_POINTS, tail.length)).map(Math.round);
  const bands = ranks.map((rank) => uniformOrderBand(rank, tail.length));
  return {
    x: ranks.map((rank) => rank / (tail.length + 1)),
    y: ranks.map((rank) => gpdCdf(tail[rank - 1] - threshold, shape, scale)),
    lower: bands.map(([least]) => least),
    upper: bands.map(([, most]) => most),
  };
}
