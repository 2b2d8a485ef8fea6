import betaincinv from '@stdlib/math-base-special-betaincinv';
import { Z_95 } from './series';

/** Exact quantiles are too slow for a drag. From this many values on either side, a skew-corrected normal one is as good on a plot. */
const NEARLY_NORMAL = 15;

/** Where the rank-th least of `count` uniform values lies 95% of the time: the central interval of Beta(rank, count + 1 − rank). */
export function uniformOrderBand(rank: number, count: number): [lower: number, upper: number] {
  const rest = count + 1 - rank;
  if (Math.min(rank, rest) < NEARLY_NORMAL) return [betaincinv(0.025, rank, rest), betaincinv(0.975, rank, rest)];
  const mean = rank / (count + 1);
  const half = Z_95 * Math.sqrt((mean * (1 - mean)) / (count + 2));
  // Cornish and Fisher's first term: the standard deviation times the skewness times (z² − 1)/6.
  const shift = ((1 - 2 * mean) / (count + 3)) * ((Z_95 ** 2 - 1) / 3);
  return [mean + shift - half, mean + shift + half];
}
