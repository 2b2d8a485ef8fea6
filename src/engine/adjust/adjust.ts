import { choiceNamed } from '../choice';
import { sortAscending } from '../numeric/kernels';
import { binnedCountBelow } from '../numeric/sorted';
import { ADJUSTMENTS, TRUE_NULL_ESTIMATORS } from './list';
import type { Ranked } from './ranked';

/**
 * ln of the adjusted p-values, in the same order. A NaN does not count as a test, and stays NaN.
 * The family has `missing` more tests, with p = 1.
 */
export function adjustLogP(
  logP: Float64Array,
  method: string,
  trueNullShare: number | string,
  missing: number = 0,
): Float64Array {
  const family = rankKnown(logP, missing);
  const { sorted } = family;
  if (sorted.length === 0) return logP.slice();
  const adjusted = adjustRanked(family, method, trueNullShare);
  // Every method gives equal p-values the same result, so a value can stand for its rank.
  const rankOf = rankFinder(sorted);
  const result = logP.slice();
  for (let i = 0; i < logP.length; i++) if (!Number.isNaN(logP[i])) result[i] = Math.min(0, adjusted[rankOf(logP[i])]);
  return result;
}

/** ln of the adjusted p where all of `count` tests have this ln p. */
export function adjustEqual(logP: number, count: number, method: string, trueNullShare: number | string): number {
  if (count === 0) return NaN;
  return Math.min(0, adjustRanked({ sorted: Float64Array.of(logP), count, rest: logP }, method, trueNullShare)[0]);
}

/** ln of the adjusted p of each listed value, not capped at ln 1. */
export function adjustRanked(family: Ranked, method: string, trueNullShare: number | string): Float64Array {
  return choiceNamed(ADJUSTMENTS, method).adjust(family, () =>
    typeof trueNullShare === 'number' ? trueNullShare : estimateShare(family, trueNullShare),
  );
}

/** At least one test's worth: a share of 0 would turn every adjusted p into 0. */
function estimateShare(family: Ranked, estimator: string): number {
  return Math.min(1, Math.max(1 / family.count, choiceNamed(TRUE_NULL_ESTIMATORS, estimator).estimate(family)));
}

/** The values but NaN, and `missing` times ln 1. −Infinity is set aside, since the quick sort needs a finite range. */
export function rankKnown(logP: Float64Array, missing: number): Ranked {
  const known = new Float64Array(logP.length).fill(-Infinity);
  let first = known.length;
  let zeros = 0;
  for (let i = 0; i < logP.length; i++) {
    if (logP[i] > -Infinity) known[--first] = logP[i];
    else if (logP[i] === -Infinity) zeros++;
  }
  sortAscending(known.subarray(first));
  const sorted = known.subarray(first - zeros);
  return { sorted, count: sorted.length + missing, rest: 0 };
}

/** 1/(1 − ln p) spreads p-values fairly evenly over the bins. */
function rankFinder(sorted: Float64Array): (logP: number) => number {
  const bins = sorted.length >> 3;
  return binnedCountBelow(sorted, bins, (logP) => Math.floor(bins / (1 - Math.min(0, logP))));
}
