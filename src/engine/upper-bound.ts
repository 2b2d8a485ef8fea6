import { logBinomialUpperBound } from './calibrated/binomial-bound';
import { calibrate } from './calibrated/calibrate';
import { empiricalFit, FEWEST_PERMUTATIONS_TO_FIT, isFiniteTest } from './empirical';
import { countTest } from './orient';
import type { FitSettings } from './settings';
import { logPOfTest } from './test-fit';

/** ln of a 95% upper bound on the true p-value, whatever the method. NaN for an invalid test. */
export function upperBound(observed: number, permuted: Float64Array, settings: FitSettings): number {
  const counts = countTest(observed, permuted, settings);
  const { status, logP } = empiricalFit(observed, permuted, counts, { ...settings, method: 'calibrated' });
  if (status === 'invalid' || status === 'exact') return logP;
  if (status === 'empirical' && counts.permutations >= FEWEST_PERMUTATIONS_TO_FIT) {
    const test = { statistic: counts.statistic, sorted: counts.sortNull() };
    const calibrated = isFiniteTest(test) ? calibrate(test.statistic, test.sorted) : undefined;
    if (calibrated) return logPOfTest(calibrated.logPUpper, counts);
  }
  return logPOfTest(logBinomialUpperBound(counts.exceeding, counts.permutations), counts);
}
