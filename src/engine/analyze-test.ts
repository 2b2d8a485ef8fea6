import { designOf } from './design';
import { empiricalFit, FEWEST_PERMUTATIONS_TO_FIT, isFiniteTest } from './empirical';
import { refineByGamma } from './gamma-fit';
import { once } from './numeric/kept';
import { hasDistinctValues } from './numeric/sorted';
import { countTest, type TestCounts } from './orient';
import { distinctPermutations } from './repeats/repeats';
import type { FitSettings, StudyContext } from './settings';
import { refineByGpd, withObservedIfAsked } from './tail-fit';
import { logPOfTest, type TestFit } from './test-fit';
import { boundsOf, poolFor, readModel } from './upper-bound';

const LEAST_DISTINCT_SHARE = 0.02;

/** The methods whose p-value comes from the model behind the upper bound. */
export const usesTailModel = ({ method }: Pick<FitSettings, 'method'>): boolean =>
  method === 'calibrated' || method === 'pooled';

/** One test's p-value. It depends on the arguments alone, and `permuted` stays as it is. */
export function analyzeTest(
  observed: number,
  permuted: Float64Array,
  settings: FitSettings,
  context: StudyContext = {},
): TestFit {
  const counts = countTest(observed, permuted, settings);
  const result = empiricalFit(observed, permuted, counts, settings);
  if (result.status === 'exact' || settings.method === 'empirical') return result;
  if (result.status === 'empirical' && usesTailModel(settings)) {
    const { values, repeats } = distinctPermutations(permuted, context);
    const distinct = repeats ? countTest(observed, values, settings) : counts;
    const logPUpper = refineByModel(result, distinct, settings, context);
    if (logPUpper !== undefined) Object.assign(result, boundsOf(distinct, logPUpper, settings, repeats));
  } else if (result.status === 'empirical') refineByFit(result, counts, settings, context);
  return finishFit(result, settings);
}

/** A refinement sees one tail only, and knows nothing of the design. The empirical p, which stays where it fails, is doubled already. */
export function finishFit(result: TestFit, settings: FitSettings): TestFit {
  if (result.status === 'success') {
    result.logP = logPOfTest(result.logP, result);
    result.logPUnconstrained = logPOfTest(result.logPUnconstrained, result);
  }
  const logFloor = designOf(settings)?.logFloor ?? -Infinity;
  result.atFloor = result.logP < logFloor;
  if (result.atFloor) result.logP = logFloor;
  return result;
}

function isDiscrete(sorted: Float64Array): boolean {
  return once(sorted, ['discrete'], () => !hasDistinctValues(sorted, Math.floor(LEAST_DISTINCT_SHARE * sorted.length)));
}

function refineByFit(result: TestFit, counts: TestCounts, settings: FitSettings, context: StudyContext): void {
  const test = { statistic: counts.statistic, sorted: counts.sortNull() };
  if (counts.permutations < FEWEST_PERMUTATIONS_TO_FIT) result.status = 'too_few';
  else if (isDiscrete(test.sorted)) result.status = 'discrete';
  else if (!isFiniteTest(test)) result.status = 'fit_failed';
  else if (settings.method === 'gamma') refineByGamma(result, withObservedIfAsked(test, settings), settings);
  else refineByGpd(result, withObservedIfAsked(test, settings), settings, context);
}

/** Returns the model's bound on the tail, if it gave a p-value. */
function refineByModel(
  result: TestFit,
  counts: TestCounts,
  settings: FitSettings,
  context: StudyContext,
): number | undefined {
  const test = { statistic: counts.statistic, sorted: counts.sortNull() };
  const pool = poolFor(counts, settings, context);
  const modelled = readModel(test, pool);
  if (modelled) {
    result.status = 'success';
    result.method = pool ? 'pooled' : 'calibrated';
    result.logP = modelled.logP;
  } else if (counts.permutations < FEWEST_PERMUTATIONS_TO_FIT) result.status = 'too_few';
  else result.status = isFiniteTest(test) && isDiscrete(test.sorted) ? 'discrete' : 'fit_failed';
  return modelled?.logPUpper;
}
