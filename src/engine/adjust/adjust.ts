import { choiceNamed } from '../choice';
import { sortAscending } from '../numeric/kernels';
import { countBelow } from '../numeric/sorted';
import { ADJUSTMENTS, TRUE_NULL_ESTIMATORS } from './list';

/** ln of the adjusted p-values, in the same order. A NaN does not count as a test, and stays NaN. */
export function adjustLogP(logP: Float64Array, method: string, trueNullShare: number | string): Float64Array {
  const sorted = sortKnown(logP);
  if (sorted.length === 0) return logP.slice();
  const adjusted = adjustSorted(sorted, method, trueNullShare);
  // Every method gives equal p-values the same result, so a value can stand for its rank.
  const rankOf = rankFinder(sorted);
  const result = logP.slice();
  for (let i = 0; i < logP.length; i++) if (!Number.isNaN(logP[i])) result[i] = Math.min(0, adjusted[rankOf(logP[i])]);
  return result;
}

/** The same for ascending values with no NaN, and not capped at ln 1. */
export function adjustSorted(sorted: Float64Array, method: string, trueNullShare: number | string): Float64Array {
  return choiceNamed(ADJUSTMENTS, method).adjust(sorted, () =>
    typeof trueNullShare === 'number' ? trueNullShare : estimateShare(sorted, trueNullShare),
  );
}

/** At least one test's worth: a share of 0 would turn every adjusted p into 0. */
function estimateShare(sorted: Float64Array, estimator: string): number {
  return Math.min(1, Math.max(1 / sorted.length, choiceNamed(TRUE_NULL_ESTIMATORS, estimator).estimate(sorted)));
}

/** −Infinity is set aside, since the quick sort needs a finite range. */
export function sortKnown(logP: Float64Array): Float64Array {
  const known = new Float64Array(logP.length).fill(-Infinity);
  let first = known.length;
  let zeros = 0;
  for (let i = 0; i < logP.length; i++) {
    if (logP[i] > -Infinity) known[--first] = logP[i];
    else if (logP[i] === -Infinity) zeros++;
  }
  sortAscending(known.subarray(first));
  return known.subarray(first - zeros);
}

/** An index by 1/(1 − ln p), which spreads p-values fairly evenly, spares a large search most of its cache misses. */
function rankFinder(sorted: Float64Array): (logP: number) => number {
  const bins = sorted.length >> 3;
  const binOf = (logP: number): number => Math.floor(bins / (1 - Math.min(0, logP)));
  const starts = new Int32Array(bins + 2);
  for (let i = 0; i < sorted.length; i++) starts[binOf(sorted[i]) + 1]++;
  for (let bin = 1; bin < starts.length; bin++) starts[bin] += starts[bin - 1];
  return (logP) => {
    const bin = binOf(logP);
    return countBelow(sorted, logP, starts[bin], starts[bin + 1]);
  };
}
