import { gpdEndPoint, gpdLogSurvival, type Gpd } from '../gpd';
import { minimize } from '../numeric/minimize';
import { nelderMead } from '../numeric/nelder-mead';
import type { Estimator } from './estimator';
import { LEAST_REACH, profileFit, ratioAtReach, startingReach } from './profile';

/** Tukey's biweight is level beyond this residual. */
const CUTOFF = 4.6851;
/** Ranks are summed in blocks of this share of their distance from the nearer end: one by one up to 1000 excesses. */
const BLOCK_SHARE = 1 / 250;

type Loss = (y: Float64Array, fit: Gpd) => number;

const plainLoss: Loss = (y, fit) => distance(y, fit, false);
const weightedLoss: Loss = (y, fit) => distance(y, fit, true);

export const minDistance: Estimator = {
  name: 'min-distance',
  description: 'Minimum-distance M-estimation (Chen, Ye & Zhao 2017)',
  inMethods: 'minimum-distance M-estimation; Chen, Ye & Zhao 2017',
  fit: fitPlain,
  constrain: (y, limit, free) => (gpdEndPoint(free.shape, free.scale) >= limit ? free : endAt(y, limit, [plainLoss])),
};

export const weightedMinDistance: Estimator = {
  name: 'weighted-min-distance',
  description: 'Minimum-distance M-estimation that weighs both ends more (Chen, Ye & Zhao 2017)',
  inMethods: 'minimum-distance M-estimation that weighs both ends more; Chen, Ye & Zhao 2017',
  fit(y) {
    const { shape, scale } = fitPlain(y);
    // A start that leaves the largest excess no probability lies where its loss is level, and the search would stay there.
    const reach = Math.max(Math.log1p((shape / scale) * y[y.length - 1]), Math.min(shape, 0) * Math.log(2 * y.length));
    return descend(y, weightedLoss, reach, scale);
  },
  constrain: (y, limit, free) =>
    gpdEndPoint(free.shape, free.scale) >= limit ? free : endAt(y, limit, [plainLoss, weightedLoss]),
};

function fitPlain(y: Float64Array): Gpd {
  const reach = startingReach(y);
  return descend(y, plainLoss, reach, profileFit(y, ratioAtReach(y, reach)).scale);
}

function descend(y: Float64Array, loss: Loss, startReach: number, startScale: number): Gpd {
  const at = (reach: number, logScale: number): Gpd =>
    scaled(ratioAtReach(y, Math.max(reach, LEAST_REACH)), Math.exp(logScale));
  return at(...nelderMead((reach, logScale) => loss(y, at(reach, logScale)), [startReach, Math.log(startScale)]));
}

/** The fit that ends at the limit. Each loss starts from the minimum of the one before. */
function endAt(y: Float64Array, limit: number, losses: readonly Loss[]): Gpd {
  const ratio = limit === Infinity ? 0 : -1 / limit;
  let logScale = Math.log(profileFit(y, ratio).scale);
  for (const loss of losses) logScale = minimize((trial) => loss(y, scaled(ratio, Math.exp(trial))), logScale, -30, 30);
  return scaled(ratio, Math.exp(logScale));
}

function scaled(ratio: number, scale: number): Gpd {
  return { shape: ratio * scale, scale };
}

/** The weights follow the trial fit: frozen ones do not reproduce the article's table. */
function distance(y: Float64Array, { shape, scale }: Gpd, weighted: boolean): number {
  const count = y.length;
  let sum = 0;
  for (let first = 0; first < count;) {
    const size = Math.max(1, Math.floor(BLOCK_SHARE * Math.min(first, count - 1 - first)));
    const middle = first + (size >> 1);
    const survival = Math.exp(gpdLogSurvival(y[middle], shape, scale));
    const square = (survival - (count - middle - 0.5) / count) ** 2;
    sum += size * biweight(weighted ? square / (survival * (1 - survival)) : square);
    first += size;
  }
  return sum;
}

function biweight(squaredResidual: number): number {
  const share = Math.min(1, squaredResidual / CUTOFF ** 2);
  return (CUTOFF ** 2 / 2) * share * (1 - share + (share * share) / 3);
}
