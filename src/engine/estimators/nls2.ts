import { gpdEndPoint, gpdLogSurvival, type Gpd } from '../gpd';
import { minimize } from '../numeric/minimize';
import { nelderMead, type Point } from '../numeric/nelder-mead';
import type { Estimator } from './estimator';
import { LEAST_REACH, profileFit, ratioAtReach, startingReach } from './profile';

/** The first step, on the log scale, only supplies the start of the second, whose loss is flat far from its minimum. */
export const nls2: Estimator = {
  name: 'nls2',
  description: 'Two-step nonlinear least squares (Song & Song 2012)',
  plainName: 'least squares',
  inMethods: 'two-step nonlinear least squares; Song & Song 2012',
  fit,
  constrain,
};

function fit(y: Float64Array): Gpd {
  const at = (reach: number, logScale: number): Gpd =>
    withRatio(ratioAtReach(y, Math.max(reach, LEAST_REACH)), logScale);
  const start: Point = [startingReach(y), Math.log(profileFit(y, ratioAtReach(y, startingReach(y))).scale)];
  const rough = nelderMead((reach, logScale) => logSquares(y, at(reach, logScale)), start);
  return at(...nelderMead((reach, logScale) => squares(y, at(reach, logScale)), rough));
}

function constrain(y: Float64Array, limit: number, free: Gpd): Gpd {
  if (gpdEndPoint(free.shape, free.scale) >= limit) return free;
  const ratio = limit === Infinity ? 0 : -1 / limit;
  return withRatio(
    ratio,
    minimize((logScale) => squares(y, withRatio(ratio, logScale)), Math.log(free.scale), -30, 30),
  );
}

function withRatio(ratio: number, logScale: number): Gpd {
  const scale = Math.exp(logScale);
  return { shape: ratio * scale, scale };
}

function logSquares(y: Float64Array, { shape, scale }: Gpd): number {
  let sum = 0;
  for (let i = 0; i < y.length; i++)
    sum += (Math.log(1 - (i + 0.9) / y.length) - gpdLogSurvival(y[i], shape, scale)) ** 2;
  return sum;
}

function squares(y: Float64Array, { shape, scale }: Gpd): number {
  let sum = 0;
  for (let i = 0; i < y.length; i++)
    sum += ((i + 1) / y.length - 1 + Math.exp(gpdLogSurvival(y[i], shape, scale))) ** 2;
  return sum;
}
