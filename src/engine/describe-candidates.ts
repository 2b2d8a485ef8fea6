import { finishFit } from './analyze-test';
import { limitsOfTest } from './design-limits';
import type { StudyContext } from './context';
import { isFiniteTest } from './empirical';
import { orientTest } from './orient';
import type { FitSettings } from './settings';
import { fitTail, supportFor, withObservedIfAsked } from './tail-fit';
import { emptyFit } from './test-fit';
import { ThresholdSearch } from './thresholds/search';
import { doublesTail } from './two-sided';

/** What a re-fit at this threshold would give. */
export interface CandidateSummary {
  readonly threshold: number;
  readonly exceedances: number;
  readonly shape: number;
  readonly scale: number;
  /** The threshold search's test, of the free LME. */
  readonly gofP: number;
  readonly passes: boolean;
  readonly logP: number;
  readonly logPUnconstrained: number;
}

/** The candidates that can be fitted, from the lowest threshold up, evenly thinned to at most `most`. */
export function describeCandidates(
  observed: number,
  permuted: Float64Array,
  settings: FitSettings,
  context: StudyContext = {},
  most = 60,
): CandidateSummary[] {
  const oriented = orientTest(observed, permuted, settings);
  if (!isFiniteTest(oriented)) return [];
  const test = withObservedIfAsked(oriented, settings);
  // A fixed threshold is a choice among the candidates, not where they start.
  const start = settings.thresholdRule === 'fixed' ? { threshold: undefined, exceedances: undefined } : {};
  const search = new ThresholdSearch(test, { ...settings, ...start, finalGof: 'none' });
  const support = supportFor(test, settings, context);
  const limits = limitsOfTest(permuted, oriented.sorted.length, settings, context);
  const stride = Math.ceil(search.thresholds.length / most);
  return search.thresholds.flatMap((_, index) => {
    if (index % stride !== 0) return [];
    const candidate = search.at(index);
    const result = { ...emptyFit(), doubled: doublesTail(settings) };
    fitTail(result, search, candidate, support);
    const { status, threshold, exceedances, shape, scale, gofP, logP, logPUnconstrained } = finishFit(result, limits);
    return status === 'success'
      ? [{ threshold, exceedances, shape, scale, gofP, passes: candidate.passes, logP, logPUnconstrained }]
      : [];
  });
}
