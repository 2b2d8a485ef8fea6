import type { StudyContext } from './context';
import { type DesignLimits, limitsOfTest } from './design-limits';
import { empiricalFit, enumeratedFit } from './empirical';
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
  const exact = enumeratedFit(observed, permuted, settings, context);
  if (exact) return exact;
  const counts = countTest(observed, permuted, settings);
  const result = empiricalFit(observed, permuted, counts, settings);
  const { refine } = METHODS[settings.method];
  if (result.status === 'exact' || !refine) return result;
  if (result.status === 'empirical') refine(result, { observed, permuted, counts, settings, context });
  return finishFit(result, limitsOfTest(permuted, counts.permutations, settings, context));
}

/** A refinement sees one tail only, and knows nothing of the design. The empirical p, which stays where it fails, is doubled already. */
export function finishFit(result: TestFit, { logFloor, logPossibleFloor }: DesignLimits): TestFit {
  if (result.status === 'success') {
    result.logP = logPOfTest(result.logP, result);
    result.logPUnconstrained = logPOfTest(result.logPUnconstrained, result);
  }
  result.atFloor = result.logP < logFloor;
  if (result.atFloor) result.logP = logFloor;
  // A count is a valid p-value in any design.
  if (result.status === 'success' && result.logP < logPossibleFloor - 1e-9) {
    result.assumedSampleSize = true;
    result.logPossibleFloor = logPossibleFloor;
  }
  return result;
}
