import type { StudyContext } from './context';
import { countTest, type OrientedTest, type TestCounts } from './orient';
import { withObserved } from './repeats/enumeration';
import { repeatsIn } from './repeats/repeats';
import type { FitSettings } from './settings';
import { emptyFit, type TestFit } from './test-fit';

export const FEWEST_PERMUTATIONS_TO_FIT = 99;
/** The observed labelling's statistic may have been summed in another order inside the null. */
const OWN_VALUE_TOLERANCE = 1e-12;

function empiricalP({ exceeding, permutations }: TestCounts): number {
  return (1 + exceeding) / (1 + permutations);
}

export function isUsableTest({ statistic, permutations }: TestCounts): boolean {
  return permutations > 0 && !Number.isNaN(statistic);
}

/** No tail can be fitted through an infinite value. */
export function isFiniteTest({ statistic, sorted }: OrientedTest): boolean {
  return Number.isFinite(statistic) && Number.isFinite(sorted[sorted.length - 1] - sorted[0]);
}

function holds(permuted: Float64Array, observed: number): boolean {
  return permuted.some((value) => value === observed || Math.abs(value / observed - 1) <= OWN_VALUE_TOLERANCE);
}

/** The result from counting alone. Its status is `empirical` if nothing so far speaks against refining it. */
export function empiricalFit(
  observed: number,
  permuted: Float64Array,
  counts: TestCounts,
  settings: FitSettings,
): TestFit {
  const result = emptyFit();
  result.permutations = counts.permutations;
  result.missing = permuted.length - counts.permutations;
  if (!isUsableTest(counts)) return result;
  result.statistic = counts.statistic;
  result.exceeding = counts.exceeding;
  result.ties = counts.ties;
  result.offCentre = counts.offCentre;
  result.skewed = counts.skewed;
  result.doubled = counts.doubled;
  result.unclearTies = counts.unclearTies;
  // A full enumeration holds the observed labelling. Only where that was left out does the usual 1 stand in for it.
  const ofTail =
    settings.exact && holds(permuted, observed) ? counts.exceeding / counts.permutations : empiricalP(counts);
  const p = counts.doubled ? Math.min(1, 2 * ofTail) : ofTail;
  result.logP = result.logPEmpirical = Math.log(p);
  if (settings.exact) result.status = 'exact';
  else result.status = settings.method === 'empirical' || p < settings.screen ? 'empirical' : 'not_selected';
  return result;
}

/** The exact result, where nulls of this length were found to list every relabelling and this one lacks none. */
export function enumeratedFit(
  observed: number,
  permuted: Float64Array,
  settings: FitSettings,
  context: StudyContext,
): TestFit | undefined {
  const enumeration = repeatsIn(permuted, context)?.enumeration;
  if (!enumeration) return undefined;
  const whole = withObserved(observed, permuted, enumeration.relabellings);
  const fit = empiricalFit(observed, whole, countTest(observed, whole, settings), { ...settings, exact: true });
  return fit.missing === 0 ? fit : undefined;
}
