import type { StudyContext } from './context';
import { designOf } from './design';
import { empiricalFit } from './empirical';
import { METHODS } from './methods';
import { countTest } from './orient';
import type { FitSettings } from './settings';
import { logPOfTest, type TestFit } from './test-fit';

/** One test's p-value. It depends on the arguments alone, and `permuted` stays as it is. */
export function analyzeTest(
  observed: number,
  permuted: Float64Array,
  settings: FitSettings,
  context: StudyContext = {},
): TestFit {
  const counts = countTest(observed, permuted, settings);
  const result = empiricalFit(observed, permuted, counts, settings);
  const { refine } = METHODS[settings.method];
  if (result.status === 'exact' || !refine) return result;
  if (result.status === 'empirical') refine(result, { observed, permuted, counts, settings, context });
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
