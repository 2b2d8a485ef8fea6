import { choiceNamed } from '../choice';
import { countBelow } from '../numeric/sorted';
import { ADJUSTMENTS, TRUE_NULL_ESTIMATORS } from './list';

/** ln of the adjusted p-values, in the same order. A NaN does not count as a test, and stays NaN. */
export function adjustLogP(logP: Float64Array, method: string, trueNullShare: number | string): Float64Array {
  const { adjust } = choiceNamed(ADJUSTMENTS, method);
  const sorted = sortKnown(logP);
  if (sorted.length === 0) return logP.slice();
  const adjusted = adjust(sorted, () => (typeof trueNullShare === 'number' ? trueNullShare : estimateShare(sorted, trueNullShare)));
  // Every method gives equal p-values the same result, so a value can stand for its rank.
  return logP.map((value) => (Number.isNaN(value) ? NaN : Math.min(0, adjusted[countBelow(sorted, value)])));
}

/** At least one test's worth: a share of 0 would turn every adjusted p into 0. */
function estimateShare(sorted: Float64Array, estimator: string): number {
  return Math.min(1, Math.max(1 / sorted.length, choiceNamed(TRUE_NULL_ESTIMATORS, estimator).estimate(sorted)));
}

function sortKnown(logP: Float64Array): Float64Array {
  const sorted = logP.slice().sort();
  return sorted.subarray(0, sorted.findLastIndex((value) => !Number.isNaN(value)) + 1);
}
