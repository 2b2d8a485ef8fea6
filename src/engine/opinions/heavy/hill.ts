import { keep } from '../../numeric/kept';
import { countAbove } from '../../numeric/sorted';
import type { NotApplicable } from '../types';

/** The positive part of a null on the log scale, where a power-law tail is exponential. */
export interface LogTail {
  /** Descending, so that the threshold with k exceedances is at index k. */
  readonly logs: Float64Array;
  /** Hill's estimate of the tail index from k exceedances, at index k. */
  readonly hill: Float64Array;
  /** All of them, positive or not. */
  readonly permutations: number;
}

/** A power law over the largest values. */
export interface PowerTail {
  readonly exceedances: number;
  /** The GPD's shape: 1/df for a t statistic. */
  readonly index: number;
}

const FEWEST_POSITIVE = 50;

export function logTailOf(sorted: Float64Array): LogTail | NotApplicable {
  const count = countAbove(sorted, 0);
  if (count < FEWEST_POSITIVE)
    return { unavailable: `These methods take logarithms, and need at least ${FEWEST_POSITIVE} positive values.` };
  const logs = keep(sorted.slice(-count).reverse().map(Math.log));
  const hill = new Float64Array(count);
  for (let k = 1, sum = 0; k < count; k++) {
    sum += k * (logs[k - 1] - logs[k]);
    hill[k] = sum / k;
  }
  return { logs, hill, permutations: sorted.length };
}

/** j·ln(X_j/X_(j+1)), which under a power law is exponential with the tail index for its mean. */
export const scaledSpacing = ({ logs }: LogTail, rank: number): number => rank * (logs[rank - 1] - logs[rank]);

/** The number of exceedances for a method with no rule of its own, and the most that Hoga's rule tries. */
export const usualExceedances = ({ logs, permutations }: LogTail): number =>
  Math.min(Math.floor(permutations ** 0.6), logs.length - 1);

export const hillAt = ({ hill }: LogTail, exceedances: number): PowerTail => ({
  exceedances,
  index: hill[exceedances],
});

/** Weissman's extrapolation, inverted. Below the threshold the power law says nothing, and this is NaN. */
export function powerLogP(
  { logs, permutations }: LogTail,
  { exceedances, index }: PowerTail,
  statistic: number,
): number {
  const rise = Math.log(statistic) - logs[exceedances];
  return rise >= 0 && index > 0 ? Math.log(exceedances / permutations) - rise / index : NaN;
}

const STEP = 0.01;
const BISECTIONS = 40;
const LONGEST_REACH = 1e4;

/**
 * The least ln d at which a log quantile that is extrapolated d-fold reaches the target. NaN if there is none.
 * Some of these quantiles dip on their way up, so it walks in short steps: the first crossing gives the largest p.
 */
export function reachOf(logQuantile: (logReach: number) => number, logTarget: number): number {
  if (!(logQuantile(0) <= logTarget)) return NaN;
  let [low, high] = [0, STEP];
  while (!(logQuantile(high) > logTarget)) {
    if (high > LONGEST_REACH) return NaN;
    [low, high] = [high, high + STEP * Math.max(1, high)];
  }
  for (let round = 0; round < BISECTIONS; round++) {
    const middle = (low + high) / 2;
    if (logQuantile(middle) > logTarget) high = middle;
    else low = middle;
  }
  return low;
}
