import { isFiniteTest, isUsableTest } from './empirical';
import { momentsOf } from './margin';
import { once } from './numeric/kept';
import { countTest } from './orient';
import type { FitSettings } from './settings';
import { withObservedIfAsked } from './tail-fit';

/** A test's part in the `StudyContext`, which holds the largest of each over all tests. NaN where there is no finite value. */
export function measureTest(
  observed: number,
  permuted: Float64Array,
  settings: FitSettings,
): { statistic: number; z: number } {
  const counts = countTest(observed, permuted, settings);
  const test = { statistic: counts.statistic, sorted: counts.sortNull() };
  if (!isUsableTest(counts) || !isFiniteTest(test)) return { statistic: NaN, z: NaN };
  const { sorted } = withObservedIfAsked(test, settings);
  const { mean, deviation } = once(sorted, ['moments'], () => momentsOf(sorted));
  return { statistic: test.statistic, z: deviation > 0 ? Math.abs(test.statistic - mean) / deviation : NaN };
}
