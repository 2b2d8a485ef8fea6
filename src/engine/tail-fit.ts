import { choiceNamed } from './choice';
import type { StudyContext } from './context';
import type { Estimator } from './estimators/estimator';
import { ESTIMATORS } from './estimators/list';
import { lme, polishLme } from './estimators/lme';
import { type Excesses, excessesOver } from './excesses';
import { GOF_LEVEL } from './gof/gof-test';
import { GOF_TESTS } from './gof/list';
import { type Gpd, gpdEndPoint, gpdLogSurvival } from './gpd';
import { largestOf, marginFor } from './margin';
import { isKept, once } from './numeric/kept';
import type { OrientedTest } from './orient';
import type { FitSettings } from './settings';
import type { TestFit } from './test-fit';
import { fixed } from './thresholds/fixed';
import { THRESHOLD_RULES } from './thresholds/list';
import { type CandidateThreshold, ThresholdSearch } from './thresholds/search';

/** The end point stays this factor past the statistic even where the margin is lost to rounding. */
const CLEARANCE = 1 + 1e-12;
/** With this many permutations as extreme, the data hold p in place whatever the margin. */
const FEWEST_TO_HOLD_P = 10;

/** What the constraint asks of a test, whatever its threshold. */
export interface Support {
  /** The value that the end point must pass by `epsilon`: −Infinity for no constraint, Infinity for no end point at all. */
  readonly anchor: number;
  readonly epsilon: number;
  readonly assumesSampleSize: boolean;
}

/** The test as the steps after screening see it. */
export function withObservedIfAsked(test: OrientedTest, settings: FitSettings): OrientedTest {
  if (!settings.includeObserved) return test;
  const place = test.sorted.findLastIndex((value) => value < test.statistic) + 1;
  const sorted = new Float64Array(test.sorted.length + 1);
  sorted.set(test.sorted);
  sorted.copyWithin(place + 1, place);
  sorted[place] = test.statistic;
  return { statistic: test.statistic, sorted };
}

export function supportFor(test: OrientedTest, settings: FitSettings, context: StudyContext): Support {
  if (settings.constraint === 'none') return { anchor: -Infinity, epsilon: NaN, assumesSampleSize: false };
  if (settings.constraint === 'nonnegative-shape') return { anchor: Infinity, epsilon: NaN, assumesSampleSize: false };
  const anchor = settings.constraint === 'max' ? largestOf(test.statistic, context.largestStatistic) : test.statistic;
  const epsilon = marginFor(test, settings, context);
  return { anchor, epsilon, assumesSampleSize: settings.margin === 'slls' && settings.sampleSize === undefined };
}

/** The excess over a threshold that a fitted tail must reach. */
export function leastEndPoint({ anchor, epsilon }: Support, threshold: number): number {
  return Math.max((anchor - threshold) * CLEARANCE, anchor - threshold + (epsilon || 0));
}

/** Chooses a threshold and fits the tail above it, into `result`. */
export function refineByGpd(result: TestFit, test: OrientedTest, settings: FitSettings, context: StudyContext): void {
  const rule = choiceNamed(THRESHOLD_RULES, settings.thresholdRule);
  const search = new ThresholdSearch(test, settings);
  const candidate = rule.choose(search);
  if (candidate) fitTail(result, search, candidate, supportFor(test, settings, context));
  else result.status = rule === fixed ? 'bad_threshold' : 'no_threshold';
}

/** Writes the fit above a candidate into `result`, whose p-value changes only on success. */
export function fitTail(
  result: TestFit,
  { statistic, sorted, settings }: ThresholdSearch,
  candidate: CandidateThreshold,
  support: Support,
): void {
  const { threshold, exceedances } = candidate;
  result.status = 'fit_failed';
  result.threshold = threshold;
  result.exceedances = exceedances;
  result.gofP = Math.exp(candidate.gofLogP);
  const estimator = choiceNamed(ESTIMATORS, settings.estimator);
  const tail = once(sorted, ['free fit', threshold, estimator.name], () => fitFreely(sorted, candidate, estimator));
  if (!tail) return;
  const { y, unit, free } = tail;
  const limit = leastEndPoint(support, threshold) / unit;
  const fit = limit > y[y.length - 1] ? estimator.constrain?.(y, limit, free) : free;
  if (!isUsable(fit)) return;

  const logPUnder = ({ shape, scale }: Gpd): number =>
    Math.log(exceedances / sorted.length) + gpdLogSurvival((statistic - threshold) / unit, shape, scale);
  const logP = logPUnder(fit);
  if (settings.constraint !== 'none' && !Number.isFinite(logP)) return;
  result.shape = fit.shape;
  result.scale = fit.scale * unit;
  result.shapeUnconstrained = free.shape;
  result.scaleUnconstrained = free.scale * unit;
  result.epsilon = support.epsilon;
  result.constraintActive = gpdEndPoint(free.shape, free.scale) < limit;
  if (settings.finalGof !== 'none') {
    result.gofP = Math.exp(choiceNamed(GOF_TESTS, settings.finalGof).logP(y, fit));
    result.status = 'gof_reject';
    if (!(result.gofP > GOF_LEVEL)) return;
  }
  result.status = 'success';
  result.method = 'gpd';
  result.logP = logP;
  result.logPUnconstrained = logPUnder(free);
  // A smaller study has a wider margin, which any tail with an end may fail to reach.
  const couldBind = free.shape < 0 && result.exceeding < FEWEST_TO_HOLD_P;
  result.assumedSampleSize = support.assumesSampleSize && (result.constraintActive || couldBind);
}

function fitFreely(
  sorted: Float64Array,
  candidate: CandidateThreshold,
  estimator: Estimator,
): (Excesses & { free: Gpd }) | undefined {
  const excesses = excessesOver(sorted, candidate.threshold);
  if (!excesses) return undefined;
  // What is remembered must outlive the work array.
  const y = isKept(sorted) ? excesses.y.slice() : excesses.y;
  const free = estimator === lme ? polishLme(y, candidate.fit) : estimator.fit(y);
  return isUsable(free) ? { y, unit: excesses.unit, free } : undefined;
}

function isUsable(fit: Gpd | undefined): fit is Gpd {
  return fit !== undefined && Number.isFinite(fit.shape) && fit.scale > 0 && fit.scale < Infinity;
}
