import type { Gpd } from '../gpd';
import { lmeSums } from '../numeric/kernels';
import type { Estimator } from './estimator';
import { constrainProfile, LEAST_REACH, MOST_REACH, profileFit, ratioAtReach, startingReach } from './profile';

const MOST_STEPS = 80;
/** A Halley step of length d lands about 0.03·d³ from the root, so these last steps leave at most 1e-3 and 1e-9 in the reach. */
const ROUGH_STEP = 0.3;
const FINE_STEP = 3e-3;
/** The derivatives are 0/0 at b = 0. A root closer than this is reached by the last step. */
const NEAREST_TO_ZERO = 1e-4;

/** Zhang's (2007) likelihood-moment estimator with r = −1/2. */
export const lme: Estimator = {
  name: 'lme',
  description: 'Likelihood-moment estimator (Zhang 2007)',
  plainName: 'likelihood moments',
  inMethods: 'likelihood-moment estimator; Zhang 2007',
  fit: (y) => polishLme(y, roughLme(y)),
  constrain: constrainProfile,
};

/** Close enough to test the fit, in half the time: the error is far below that of the test's table. */
export function roughLme(y: Float64Array): Gpd | undefined {
  return solve(y, startingReach(y), ROUGH_STEP);
}

export function polishLme(y: Float64Array, rough: Gpd | undefined): Gpd | undefined {
  return rough && solve(y, Math.log1p((rough.shape / rough.scale) * y[y.length - 1]), FINE_STEP);
}

/** The moment falls as the reach grows, so its sign keeps a bracket to bisect whenever a step strays. */
function solve(y: Float64Array, start: number, lastStep: number): Gpd | undefined {
  let low = -Infinity;
  let high = MOST_REACH;
  let reach = start;
  for (let i = 0; i < MOST_STEPS && high - low > 1e-9; i++) {
    if (Math.abs(reach) < NEAREST_TO_ZERO) reach = reach < 0 ? -NEAREST_TO_ZERO : NEAREST_TO_ZERO;
    const { gap, slope, curvature } = momentAt(y, reach);
    const newton = -gap / slope;
    const step = newton / Math.max(0.5, 1 + (newton * curvature) / (2 * slope));
    if (Math.abs(newton) < lastStep) return profileFit(y, ratioAtReach(y, Math.max(LEAST_REACH, reach + step)));
    if (gap > 0) low = reach;
    else if (reach > LEAST_REACH) high = reach;
    // Tied or flat excesses can put the root at the largest of them.
    else return profileFit(y, ratioAtReach(y, LEAST_REACH));
    reach = Math.max(LEAST_REACH, reach + step > low && reach + step < high ? reach + step : (low + high) / 2);
  }
  return high < MOST_REACH ? profileFit(y, ratioAtReach(y, reach)) : undefined;
}

/** mean exp(−w/2) − 2/3, where w = ln(1 + b·y)/ξ(b), and its first two derivatives in the reach. */
function momentAt(y: Float64Array, reach: number): { gap: number; slope: number; curvature: number } {
  const count = y.length;
  const ratio = ratioAtReach(y, reach);
  const { shape } = profileFit(y, ratio);
  const exponent = -0.5 / shape;
  const { q, qq, e, el, eq, ell, elq, eqq } = lmeSums(y, ratio, exponent);
  const drift = q / count / shape;
  const first = exponent * (eq - drift * el);
  const second =
    exponent * exponent * (eqq - 2 * drift * elq + drift * drift * ell) +
    exponent * ((qq / count / shape) * el - eqq) -
    2 * drift * first;
  const stretch = ratio + 1 / y[count - 1];
  return {
    gap: e / count - 2 / 3,
    slope: (first * stretch) / count,
    curvature: ((second * stretch + first) * stretch) / count,
  };
}
