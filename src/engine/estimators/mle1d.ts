import type { Estimator } from './estimator';
import { constrainProfile, minimizeProfile, profileLoss } from './profile';

/** The likelihood grows without bound as the end point nears the largest excess, so this takes the local maximum where there is one. */
export const mle1d = {
  name: 'mle1d',
  description: 'Maximum likelihood, searched in one parameter (Castillo & Serra 2015)',
  plainName: 'maximum likelihood',
  inMethods: 'maximum likelihood, searched in one parameter; Castillo & Serra 2015',
  fit: (y) => minimizeProfile(y, profileLoss),
  constrain: constrainProfile,
} satisfies Estimator;
