import type { StudyContext } from './context';
import { limitsOfTest } from './design-limits';
import { FEWEST_PERMUTATIONS_TO_FIT, isFiniteTest } from './empirical';
import { refineByGamma } from './gamma-fit';
import { once } from './numeric/kept';
import { hasDistinctValues } from './numeric/sorted';
import { countTest, type TestCounts } from './orient';
import { distinctPermutations } from './repeats/repeats';
import type { Choice, FitSettings, MethodName } from './settings';
import { refineByGpd, withObservedIfAsked } from './tail-fit';
import type { TestFit } from './test-fit';
import { boundsOf, poolFor, readModel } from './upper-bound';

const LEAST_DISTINCT_SHARE = 0.02;
/** Rounding to a few digits also makes some ties, which do a fit no harm. */
const MOST_TIED_SHARE = 0.5;

/** A test whose count is small enough to refine. */
interface CountedTest {
  readonly observed: number;
  readonly permuted: Float64Array;
  readonly counts: TestCounts;
  readonly settings: FitSettings;
  readonly context: StudyContext;
}

type Refinement = (result: TestFit, test: CountedTest) => void;

export interface Method extends Omit<Choice, 'name'> {
  /** What it takes beside the test's own null. */
  readonly needs?: 'other-nulls' | 'raw-data';
  /** Writes its p into `result`. Absent where the count stands. */
  readonly refine?: Refinement;
  /** The one curve that it fits, which ties or a poor fit can rule out. */
  readonly curve?: 'gpd' | 'gamma';
}

function isDiscrete(sorted: Float64Array): boolean {
  return once(sorted, ['discrete'], () => !hasDistinctValues(sorted, Math.floor(LEAST_DISTINCT_SHARE * sorted.length)));
}

const byCurve =
  (fitCurve: typeof refineByGpd): Refinement =>
  (result, { counts, settings, context }) => {
    const test = { statistic: counts.statistic, sorted: counts.sortNull() };
    if (counts.permutations < FEWEST_PERMUTATIONS_TO_FIT) result.status = 'too_few';
    else if (isDiscrete(test.sorted)) result.status = 'discrete';
    else if (!isFiniteTest(test)) result.status = 'fit_failed';
    else fitCurve(result, withObservedIfAsked(test, settings), settings, context);
  };

/** The model behind the upper bound, which therefore comes with the estimate. */
const byModel: Refinement = (result, { observed, permuted, counts: all, settings, context }) => {
  const { values, repeats } = distinctPermutations(permuted, context);
  const counts = repeats ? countTest(observed, values, settings) : all;
  const test = { statistic: counts.statistic, sorted: counts.sortNull() };
  const pool = poolFor(counts, settings, context);
  const modelled = readModel(test, pool);
  if (modelled) {
    result.status = 'success';
    result.method = pool ? 'pooled' : 'calibrated';
    result.logP = modelled.logP;
    Object.assign(
      result,
      boundsOf(counts, modelled.logPUpper, limitsOfTest(permuted, counts.permutations, settings, context)),
    );
  } else if (counts.permutations < FEWEST_PERMUTATIONS_TO_FIT) result.status = 'too_few';
  else result.status = isFiniteTest(test) && isDiscrete(test.sorted) ? 'discrete' : 'fit_failed';
};

/** Whether the top quarter of an ascending null, where a curve is fitted, is mostly ties. */
export function hasTiedTail(sorted: Float64Array): boolean {
  const tail = sorted.subarray(Math.floor(0.75 * sorted.length));
  return once(sorted, ['tied tail'], () => !hasDistinctValues(tail, Math.floor(MOST_TIED_SHARE * tail.length) + 1));
}

/** The other tests' nulls where they can lend, the model for ties and maxima, and else the curve if one fits. */
const byBestSource: Refinement = (result, test) => {
  const { counts, settings, context } = test;
  const suitsCurve = !poolFor(counts, settings, context) && !context.holdsMaxima && !hasTiedTail(counts.sortNull());
  const fitted = { ...result };
  if (suitsCurve) byCurve(refineByGpd)(fitted, test);
  if (fitted.status === 'success') Object.assign(result, fitted);
  else byModel(result, test);
};

/** The values of the option `method`. src/present/wording/methods.ts words each for a paper. */
export const METHODS: Readonly<Record<MethodName, Method>> = {
  gpd: {
    description: 'Generalized Pareto tail, as in permApprox',
    plainName: 'tail fit',
    refine: byCurve(refineByGpd),
    curve: 'gpd',
  },
  auto: {
    description:
      'The best source for each test: exact, computed, pooled, calibrated or the tail fit. Turns the bounds on',
    needs: 'other-nulls',
    refine: byBestSource,
  },
  calibrated: { description: 'Average over many tail models; also works on tied nulls', refine: byModel },
  pooled: {
    description: 'As calibrated, and borrows from the other nulls; for files of many tests',
    needs: 'other-nulls',
    refine: byModel,
  },
  gamma: { description: 'Gamma fit to the whole null', refine: byCurve(refineByGamma), curve: 'gamma' },
  empirical: { description: 'No refinement' },
  // The tail fit stays for the plots, and for a test that cannot be computed.
  computed: {
    description: 'From the raw data, with no tail model',
    needs: 'raw-data',
    refine: byCurve(refineByGpd),
    curve: 'gpd',
  },
};
