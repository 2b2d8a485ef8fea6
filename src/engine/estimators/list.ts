import type { Estimator } from './estimator';
import { lMoments } from './l-moments';
import { lme } from './lme';
import { minDistance, weightedMinDistance } from './min-distance';
import { mle1d } from './mle1d';
import { mle2d } from './mle2d';
import { mom } from './mom';
import { nls2 } from './nls2';
import { wnllsm } from './wnllsm';
import { zse } from './zse';

export const ESTIMATORS: readonly Estimator[] = [
  lme,
  mle1d,
  mle2d,
  zse,
  wnllsm,
  nls2,
  minDistance,
  weightedMinDistance,
  lMoments,
  mom,
];
