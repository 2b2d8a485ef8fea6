import { logBinomialUpperBound } from './calibrated/binomial-bound';
import { calibrate } from './calibrated/calibrate';
import { empiricalFit, FEWEST_PERMUTATIONS, isFiniteTest } from './empirical';
import { tallyTest } from './orient';
import type { FitSettings } from './settings';

/** ln of a 95% upper bound on the true p-value, whatever the method. NaN for an invalid test. */
export function upperBound(observed: number, permuted: Float64Array, settings: FitSettings): number {
  const tally = tallyTest(observed, permuted, settings);
  const { status, logP } = empiricalFit(observed, permuted, tally, { ...settings, method: 'calibrated' });
  if (status === 'invalid' || status === 'exact') return logP;
  if (status === 'empirical' && tally.permutations >= FEWEST_PERMUTATIONS) {
    const test = { statistic: tally.statistic, sorted: tally.sortNull() };
    const calibrated = isFiniteTest(test) ? calibrate(test.statistic, test.sorted) : undefined;
    if (calibrated) return calibrated.logPUpper;
  }
  return logBinomialUpperBound(tally.exceeding, tally.permutations);
}
