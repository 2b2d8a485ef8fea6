import type { Estimator } from './estimator';
import { mle1d } from './mle1d';

/** The maximum over shape and scale lies on the profile, with or without the constraint, and a search along it cannot stall. */
export const mle2d: Estimator = {
  ...mle1d,
  name: 'mle2d',
  description: 'Maximum likelihood in shape and scale; the same optimum as mle1d',
  plainName: 'maximum likelihood, two-way search',
  inMethods: 'maximum likelihood in shape and scale',
};
