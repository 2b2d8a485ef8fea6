import { gpdLogSurvival, type Gpd } from '../gpd';
import type { Estimator } from './estimator';
import { constrainProfile, minimizeProfile } from './profile';

export const wnllsm: Estimator = {
  name: 'wnllsm',
  description: 'Weighted nonlinear least squares with likelihood moments (Zhao et al. 2019)',
  plainName: 'weighted least squares',
  inMethods: 'weighted nonlinear least squares with likelihood moments; Zhao et al. 2019',
  fit: (y) => minimizeProfile(y, (fit) => weightedSquares(y, fit)),
  constrain: constrainProfile,
};

function weightedSquares(y: Float64Array, { shape, scale }: Gpd): number {
  const count = y.length;
  let sum = 0;
  for (let i = 0; i < count; i++) {
    const residual = (count - i) / (count + 1) - Math.exp(gpdLogSurvival(y[i], shape, scale));
    sum += (residual * residual) / ((i + 1) * (count - i));
  }
  return sum;
}
