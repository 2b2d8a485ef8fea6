import type { Gpd } from '../gpd';
import type { Estimator } from './estimator';
import { profileFit, profileLoss } from './profile';

/** The limit places the whole grid, so it moves the fit a little even where the free fit complies. */
export const zse: Estimator = {
  name: 'zse',
  description: 'Likelihood-weighted mean over a grid (Zhang & Stephens 2009)',
  plainName: 'Zhang–Stephens',
  inMethods: 'likelihood-weighted mean over a grid; Zhang & Stephens 2009',
  fit: (y) => averageOverGrid(y, y[y.length - 1]),
  constrain: averageOverGrid,
};

function averageOverGrid(y: Float64Array, limit: number): Gpd {
  const points = 20 + Math.floor(Math.sqrt(y.length));
  const quartile = y[Math.floor(y.length / 4 + 0.5) - 1];
  const ratios = Array.from(
    { length: points },
    (_, j) => -1 / limit + (Math.sqrt(points / (j + 0.5)) - 1) / (3 * quartile),
  );
  const losses = ratios.map((ratio) => y.length * profileLoss(profileFit(y, ratio)));
  const least = Math.min(...losses);
  let total = 0;
  let weighted = 0;
  ratios.forEach((ratio, j) => {
    const weight = Math.exp(least - losses[j]);
    total += weight;
    weighted += weight * ratio;
  });
  return profileFit(y, weighted / total);
}
