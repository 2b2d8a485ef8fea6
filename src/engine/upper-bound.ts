import { logBinomialUpperBound } from './calibrated/binomial-bound';
import { calibrate, type Calibrated, ENOUGH_EXCEEDING } from './calibrated/calibrate';
import type { StudyContext } from './context';
import { type DesignLimits, limitsOfTest } from './design-limits';
import { empiricalFit, enumeratedFit, FEWEST_PERMUTATIONS_TO_FIT, isFiniteTest } from './empirical';
import { countTest, type OrientedTest, type TestCounts } from './orient';
import { borrowTail } from './pooled/borrow';
import type { Pool } from './pooled/pool';
import { distinctPermutations } from './repeats/repeats';
import type { FitSettings } from './settings';
import { logPOfTest, type TestFit } from './test-fit';

export type Bounds = Pick<TestFit, 'logPUpper' | 'logPUpperByCount'>;

/** 95% upper bounds on the true p-value, whatever the method. NaN for an invalid test. */
export function upperBounds(
  observed: number,
  permuted: Float64Array,
  settings: FitSettings,
  context: StudyContext = {},
): Bounds {
  const exact = enumeratedFit(observed, permuted, settings, context);
  if (exact) return { logPUpper: exact.logP, logPUpperByCount: exact.logP };
  const { values } = distinctPermutations(permuted, settings.exact ? {} : context);
  const counts = countTest(observed, values, settings);
  const { status, logP } = empiricalFit(observed, values, counts, { ...settings, method: 'calibrated' });
  if (status === 'invalid' || status === 'exact') return { logPUpper: logP, logPUpperByCount: logP };
  const modelled =
    status === 'empirical' && counts.exceeding < ENOUGH_EXCEEDING
      ? readModel({ statistic: counts.statistic, sorted: counts.sortNull() }, poolFor(counts, settings, context))
      : undefined;
  return boundsOf(counts, modelled?.logPUpper ?? 0, limitsOfTest(permuted, counts.permutations, settings, context));
}

export function poolFor(
  { side }: Pick<TestCounts, 'side'>,
  { method }: FitSettings,
  { pools }: StudyContext,
): Pool | undefined {
  return method === 'pooled' || method === 'auto' ? pools?.[side] : undefined;
}

/** The model's answer for one tail. Undefined for a null that cannot be modelled. */
export function readModel(test: OrientedTest, pool: Pool | undefined): Calibrated | undefined {
  if (test.sorted.length < FEWEST_PERMUTATIONS_TO_FIT || !isFiniteTest(test)) return undefined;
  return calibrate(test.statistic, test.sorted, pool && ((sorted) => borrowTail(sorted, pool)));
}

/** The test's bounds, from the counts of its distinct permutations and the model's bound on its tail. */
export function boundsOf(
  counts: TestCounts,
  logPUpperOfTail: number,
  { logBoundFloor: logFloor }: DesignLimits,
): Bounds {
  const byCount = Math.max(logFloor, logPOfTest(logBinomialUpperBound(counts.exceeding, counts.permutations), counts));
  const byModel = withGrain(logPOfTest(logPUpperOfTail, counts), logFloor);
  return { logPUpper: Math.min(byCount, byModel), logPUpperByCount: byCount };
}

/**
 * The model is smooth, while a true p counts relabellings in steps of the floor. The observed one adds a step,
 * and the number of the others varies as a Poisson count does: floor + bound + √(floor · bound).
 */
function withGrain(logBound: number, logFloor: number): number {
  const root = Math.exp(-Math.abs(logBound - logFloor) / 2);
  return Math.max(logBound, logFloor) + Math.log1p(root + root * root);
}
