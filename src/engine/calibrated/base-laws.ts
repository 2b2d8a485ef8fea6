import erfcinv from '@stdlib/math-base-special-erfcinv';
import gammainc from '@stdlib/math-base-special-gammainc';
import gammaln from '@stdlib/math-base-special-gammaln';
import { LEVELS, logPAtLevel } from './levels';

/** Quantiles, at LEVELS, of the laws that statistics follow in large samples. */

const NEWTON_STEPS = 50;
const UNDERFLOW_EXPONENT = 700;

const tabulate = (quantile: (p: number) => number): Float64Array =>
  LEVELS.map((level) => quantile(Math.exp(logPAtLevel(level))));

export function normalQuantiles(): Float64Array {
  return tabulate((p) => Math.SQRT2 * erfcinv(2 * p));
}

/** The largest of `count` absolute normal values. */
export function maximumQuantiles(count: number): Float64Array {
  return tabulate((p) => Math.SQRT2 * erfcinv(-Math.expm1(Math.log1p(-p) / count)));
}

/** The root of a chi-square. */
export function chiQuantiles(degrees: number): Float64Array {
  return tabulate((p) => Math.sqrt(2 * gammaQuantile(p, degrees / 2)));
}

/** Newton's method on ln(tail) against ln x, which is concave, so that the steps descend steadily once above the root. */
function gammaQuantile(p: number, shape: number): number {
  let x = Math.min(shape - Math.log(p) + Math.sqrt(-2 * shape * Math.log(p)), shape + UNDERFLOW_EXPONENT);
  for (let step = 0; step < NEWTON_STEPS; step++) {
    const logTail = Math.log(gammainc(x, shape, true, true));
    const change = (logTail - Math.log(p)) * Math.exp(logTail + x + gammaln(shape) - shape * Math.log(x));
    x *= Math.exp(change);
    if (Math.abs(change) < 1e-10) break;
  }
  return x;
}
