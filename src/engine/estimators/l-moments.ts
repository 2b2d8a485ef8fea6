import { gpdEndPoint, type Gpd } from '../gpd';
import { sampleLMoments } from '../opinions/l-moment-ratios';
import type { Estimator } from './estimator';
import { LEAST_REACH, ratioAtReach } from './profile';

export const lMoments: Estimator = {
  name: 'l-moments',
  description: 'Matching the first two L-moments (Hosking 1990)',
  inMethods: 'matching the first two L-moments; Hosking 1990',
  // The closed form knows nothing of the largest excess, and may end before it.
  fit: (y) => reaching(-1 / ratioAtReach(y, LEAST_REACH), withUnitMean(2 - 1 / sampleLMoments(y)[1])),
  constrain: (_, limit, free) => reaching(limit, free),
};

function withUnitMean(shape: number): Gpd {
  return { shape, scale: 1 - shape };
}

/** A fit that ends too early keeps its mean and ends at the limit instead. */
function reaching(limit: number, fit: Gpd): Gpd {
  return gpdEndPoint(fit.shape, fit.scale) >= limit ? fit : withUnitMean(limit === Infinity ? 0 : 1 / (1 - limit));
}
