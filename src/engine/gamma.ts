import digamma from '@stdlib/math-base-special-digamma';
import gammainc from '@stdlib/math-base-special-gammainc';
import gammaln from '@stdlib/math-base-special-gammaln';
import trigamma from '@stdlib/math-base-special-trigamma';

export interface Gamma {
  readonly shape: number;
  readonly scale: number;
}

/** Maximum likelihood on positive values, by Minka's (2002) Newton steps in 1/shape. Undefined if they hardly vary. */
export function fitGamma(values: Float64Array): Gamma | undefined {
  const mean = values.reduce((sum, value) => sum + value / values.length, 0);
  // ln(mean) − mean(ln x), as a sum of terms that are never negative, which keeps its digits when the values lie close together.
  const spread = values.reduce((sum, value) => sum + (value / mean - 1 - Math.log(value / mean)), 0) / values.length;
  if (!(spread > 1e-12 && spread < Infinity)) return undefined;
  let shape = (3 - spread + Math.sqrt((spread - 3) ** 2 + 24 * spread)) / (12 * spread);
  // Above 1e4 the first guess is closer than rounding lets the steps get.
  for (let i = 0; i < 6 && shape < 1e4; i++) {
    shape = 1 / (1 / shape + (Math.log(shape) - digamma(shape) - spread) / (shape - shape * shape * trigamma(shape)));
  }
  return { shape, scale: mean / shape };
}

export function gammaCdf(x: number, shape: number, scale: number): number {
  return x <= 0 ? 0 : gammainc(x / scale, shape, true, false);
}

/** ln of the upper tail, which carries on where the tail itself underflows. */
export function gammaLogSurvival(x: number, shape: number, scale: number): number {
  if (x <= 0) return 0;
  const z = x / scale;
  if (z < shape + 1 + 3 * Math.sqrt(shape)) return Math.log(gammainc(z, shape, true, true));
  // Legendre's continued fraction, from the inside out. This far above the mode 200 terms are more than enough.
  let fraction = 0;
  for (let n = 200; n >= 1; n--) fraction = (n * (shape - n)) / (z + 2 * n + 1 - shape + fraction);
  return shape * Math.log(z) - z - gammaln(shape) - Math.log(z + 1 - shape + fraction);
}
