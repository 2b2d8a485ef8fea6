import { calibrate } from './calibrated/calibrate';
import { empiricalFit, FEWEST_PERMUTATIONS_TO_FIT, isFiniteTest } from './empirical';
import { refineByGamma } from './gamma-fit';
import { hasDistinctValues } from './numeric/sorted';
import { countTest, type OrientedTest } from './orient';
import type { FitSettings, StudyContext } from './settings';
import { refineByGpd, withObservedIfAsked } from './tail-fit';
import { logPOfTest, type TestFit } from './test-fit';

const LEAST_DISTINCT_SHARE = 0.02;

/** One test's p-value. It depends on the arguments alone, and not on the order of `permuted`, which stays as it is. */
export function analyzeTest(
  observed: number,
  permuted: Float64Array,
  settings: FitSettings,
  context: StudyContext = {},
): TestFit {
  const counts = countTest(observed, permuted, settings);
  const result = empiricalFit(observed, permuted, counts, settings);
  if (result.status !== 'empirical' || settings.method === 'empirical') return result;
  const test = { statistic: counts.statistic, sorted: counts.sortNull() };
  const isDiscrete = !hasDistinctValues(test.sorted, Math.floor(LEAST_DISTINCT_SHARE * counts.permutations));
  if (counts.permutations < FEWEST_PERMUTATIONS_TO_FIT) result.status = 'too_few';
  else if (isDiscrete && settings.method !== 'calibrated') result.status = 'discrete';
  else if (!isFiniteTest(test)) result.status = 'fit_failed';
  else if (settings.method === 'calibrated') refineByCalibration(result, test, isDiscrete);
  else if (settings.method === 'gamma') refineByGamma(result, withObservedIfAsked(test, settings), settings);
  else refineByGpd(result, withObservedIfAsked(test, settings), settings, context);
  return doubleIfAsked(result);
}

/** A refinement sees one tail only. The empirical p, which stays where it fails, is doubled already. */
export function doubleIfAsked(result: TestFit): TestFit {
  if (!result.doubled || result.status !== 'success') return result;
  for (const key of ['logP', 'logPUnconstrained', 'logPUpper'] as const) result[key] = logPOfTest(result[key], result);
  return result;
}

function refineByCalibration(result: TestFit, { statistic, sorted }: OrientedTest, isDiscrete: boolean): void {
  const calibrated = calibrate(statistic, sorted);
  if (!calibrated) {
    result.status = isDiscrete ? 'discrete' : 'fit_failed';
    return;
  }
  result.status = 'success';
  result.method = 'calibrated';
  result.logP = calibrated.logP;
  result.logPUpper = calibrated.logPUpper;
}
