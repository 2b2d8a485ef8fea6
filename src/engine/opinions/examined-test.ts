import { analyzeTest } from '../analyze-test';
import type { StudyContext } from '../context';
import { valuesAbove } from '../diagnostics/series';
import { FEWEST_PERMUTATIONS_TO_FIT, isFiniteTest } from '../empirical';
import { type Excesses, excessesOver, FEWEST_EXCEEDANCES } from '../excesses';
import { type OrientedTest, orientTest } from '../orient';
import type { FitSettings } from '../settings';
import { leastEndPoint, supportFor, withObservedIfAsked } from '../tail-fit';
import type { Status, TestFit } from '../test-fit';
import { requestedExceedances } from '../thresholds/search';
import type { NotApplicable } from './types';

/** A tail is heavily tied when one value makes up more than this share of it. */
const MOST_TIED_SHARE = 0.1;
/** The largest excess over the median one. Not far beyond, the searches for a fit reach their limit. */
const WIDEST_SPAN = 1e20;
const TIED: NotApplicable = { unavailable: 'The tail is too heavily tied.' };

const REASONS: Partial<Record<Status, string>> = {
  exact: 'The null lists every permutation, so the p-value is exact.',
  not_selected: 'The observed value is not in the tail: its empirical p-value is at or above the screening level.',
  discrete: TIED.unavailable,
  no_threshold: 'No threshold gave a tail that passes the goodness-of-fit test.',
  bad_threshold: `The threshold must lie below the observed value and leave at least ${FEWEST_EXCEEDANCES} exceedances.`,
};

/** A test whose null is large, finite and continuous enough for second opinions. */
export interface ExaminedTest extends OrientedTest {
  /** Where the threshold search starts by default. */
  readonly lowest: number;
  /** The test's GPD fit, with changes to its settings. */
  readonly refit: (changes?: Partial<FitSettings>) => TestFit;
  readonly settings: FitSettings;
  readonly context: StudyContext;
}

/** The excesses over the threshold of the test's own GPD fit. */
export interface FittedExcesses extends Excesses {
  readonly examined: ExaminedTest;
  readonly fit: TestFit;
  /** The observed excess, and the least end point that the support constraint allows, in the units of `y`. */
  readonly excess: number;
  readonly limit: number;
}

export const applies = <T extends object>(value: T | NotApplicable): value is T => !('unavailable' in value);

/** Hands a reason on, or else goes on with the value. */
export function given<T extends object, R>(value: T | NotApplicable, next: (value: T) => R): R | NotApplicable {
  return applies(value) ? next(value) : value;
}

export function whyNoFit({ status }: TestFit): NotApplicable {
  return { unavailable: REASONS[status] ?? 'No curve could be fitted to the tail.' };
}

export function examineTest(
  observed: number,
  permuted: Float64Array,
  settings: FitSettings,
  context: StudyContext = {},
): ExaminedTest | NotApplicable {
  const oriented = orientTest(observed, permuted, settings);
  if (oriented.sorted.length < FEWEST_PERMUTATIONS_TO_FIT)
    return { unavailable: `A tail fit needs at least ${FEWEST_PERMUTATIONS_TO_FIT} permutations.` };
  if (!isFiniteTest(oriented)) return { unavailable: 'The observed value is missing, or a value is infinite.' };
  const { statistic, sorted } = withObservedIfAsked(oriented, settings);
  const top = sorted.subarray(-1 - requestedExceedances(sorted.length, undefined));
  if (isHeavilyTied(top)) return TIED;
  if (top[top.length - 1] - top[0] > WIDEST_SPAN * (top[top.length >> 1] - top[0])) {
    return { unavailable: 'The tail spans more than 20 orders of magnitude, which no fit here can follow.' };
  }
  const refit: ExaminedTest['refit'] = (changes) =>
    analyzeTest(observed, permuted, { ...settings, method: 'gpd', finalGof: 'none', ...changes }, context);
  return { statistic, sorted, lowest: top[0], refit, settings, context };
}

/** The test, if its p-value is one that would be refined. */
export function toRefine(examined: ExaminedTest): ExaminedTest | NotApplicable {
  const { status, logP } = examined.refit({ method: 'empirical' });
  const isScreened = status === 'empirical' && !(Math.exp(logP) < examined.settings.screen);
  const reason = REASONS[isScreened ? 'not_selected' : status];
  return reason === undefined ? examined : { unavailable: reason };
}

export function fittedExcessesOf(examined: ExaminedTest): FittedExcesses | NotApplicable {
  const fit = examined.refit();
  if (Number.isNaN(fit.threshold)) return whyNoFit(fit);
  const excesses = excessesOver(examined.sorted, fit.threshold);
  if (!excesses || isHeavilyTied(valuesAbove(examined.sorted, fit.threshold))) return TIED;
  const [y, unit] = [excesses.y.slice(), excesses.unit];
  const support = supportFor(examined, constrained(examined.settings), examined.context);
  const [excess, limit] = [examined.statistic - fit.threshold, leastEndPoint(support, fit.threshold)];
  return { examined, fit, y, unit, excess: excess / unit, limit: limit / unit };
}

/** A second opinion obeys a support constraint even where the test does not, since a p of 0 is no opinion. */
export const constrained = (settings: FitSettings): FitSettings =>
  settings.constraint === 'none' ? { ...settings, constraint: 'observed' } : settings;

function isHeavilyTied(ascending: Float64Array): boolean {
  const span = Math.max(2, Math.floor(MOST_TIED_SHARE * ascending.length));
  return ascending.some((value, i) => i >= span && value === ascending[i - span]);
}
