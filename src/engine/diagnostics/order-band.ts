import betaincinv from '@stdlib/math-base-special-betaincinv';
import { Z_95 } from './series';

/** Past this many values on either side, a Beta law is as good as normal, and its exact quantiles are slow. */
const NEARLY_NORMAL = 2000;

/** Where the rank-th least of `count` uniform values lies 95% of the time: the central interval of Beta(rank, count + 1 − rank). */
export function uniformOrderBand(rank: number, count: number): [lower: number, upper: number] {
  const rest = count + 1 - rank;
  if (Math.min(rank, rest) < NEARLY_NORMAL) return [betaincinv(0.025, rank, rest), betaincinv(0.975, rank, rest)];
  const mean = rank / (count + 1);
  const half = Z_95 * Math.sqrt((mean * (1 - mean)) / (count + 2));
  return [mean - half, mean + half];
}
