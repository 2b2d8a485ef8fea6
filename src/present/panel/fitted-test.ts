import { analyzeTest } from '../../engine/analyze-test';
import type { FittedGpd } from '../../engine/diagnostics/series';
import { isFiniteTest } from '../../engine/empirical';
import { countTest, orientTest } from '../../engine/orient';
import { type BorrowedTail, borrowTail } from '../../engine/pooled/borrow';
import type { Pool } from '../../engine/pooled/pool';
import { distinctPermutations } from '../../engine/repeats/repeats';
import type { FitSettings } from '../../engine/settings';
import { withObservedIfAsked } from '../../engine/tail-fit';
import type { TestFit } from '../../engine/test-fit';
import { smallerTail } from '../../engine/two-sided';
import { poolFor } from '../../engine/upper-bound';
import type { Analysis, LoadedTest } from '../../study/results/types';
import { overlay } from '../../study/settings/layers';
import type { SettingsPatch } from '../../study/settings/options';
import { keepingLast } from '../keeping-last';
import { STATUS_REASONS } from '../wording/p-value';
import type { Cut, Unavailable } from './types';

export interface FittedTest extends LoadedTest {
  readonly fit: TestFit;
  /** The null, oriented and ascending. */
  readonly sortedNull: Float64Array;
  /** What the fit saw: the same, with the observed value where the settings include it. */
  readonly sorted: Float64Array;
}

const lastFitted = keepingLast<Analysis, FittedTest>();

function fitLoaded(test: LoadedTest): FittedTest {
  const { observed, permuted, settings, context } = test;
  const oriented = orientTest(observed, permuted, settings);
  const fit = analyzeTest(observed, permuted, settings, context);
  return { ...test, fit, sortedNull: oriented.sorted, sorted: withObservedIfAsked(oriented, settings).sorted };
}

/** Keeps the last test that was asked for, since the panel asks about one test many times over. */
const savedTest = (analysis: Analysis, index: number): FittedTest =>
  lastFitted(analysis, String(index), () => fitLoaded(analysis.load(index)));

function onlyFixesThreshold(
  { thresholdRule, threshold, exceedances, method, ...others }: SettingsPatch,
  saved: FitSettings,
): boolean {
  const keepsTheRest = Object.keys(others).length === 0 && (method === undefined || method === saved.method);
  return keepsTheRest && thresholdRule === 'fixed' && typeof (threshold ?? exceedances) === 'number';
}

/** A test as saved, or with a patch over its settings. Moving the threshold reads nothing again, so that a drag keeps up. */
export function fittedTest(analysis: Analysis, index: number, patch?: SettingsPatch): FittedTest {
  const saved = savedTest(analysis, index);
  if (!patch) return saved;
  if (!onlyFixesThreshold(patch, saved.settings)) return fitLoaded(analysis.load(index, patch));
  const settings = overlay(saved.settings, patch) as FitSettings;
  return { ...saved, settings, fit: analyzeTest(saved.observed, saved.permuted, settings, saved.context) };
}

/** The null that the bound rests on: oriented, ascending, and with each permutation once. */
export function distinctNull({ observed, permuted, settings, context, sortedNull }: FittedTest): Float64Array {
  const { values, repeats } = distinctPermutations(permuted, context);
  return repeats ? orientTest(observed, values, settings).sorted : sortedNull;
}

/** Undefined unless the test's p-value is pooled. */
export function borrowedTail(test: FittedTest): { pool: Pool; tail: BorrowedTail } | undefined {
  const { observed, permuted, settings, context, fit } = test;
  const pool =
    fit.method === 'pooled' ? poolFor(countTest(observed, permuted, settings), settings, context) : undefined;
  const tail = pool && borrowTail(distinctNull(test), pool);
  return tail && { pool, tail };
}

export const hasGpdFit = ({ status, method }: TestFit): boolean => status === 'success' && method === 'gpd';

export const fittedGpd = ({ threshold, shape, scale }: TestFit): FittedGpd => ({ threshold, shape, scale });

export function withoutGpdFit({ status }: TestFit): Unavailable {
  return {
    unavailable: `This test has no fitted curve: ${status === 'success' ? 'another method was chosen' : STATUS_REASONS[status]}.`,
  };
}

/** Whether a threshold of the user's choice would get a GPD fit. */
export const takesThreshold = ({ fit, settings, sorted }: FittedTest): boolean =>
  settings.method === 'gpd' &&
  isFiniteTest({ statistic: fit.statistic, sorted }) &&
  ['success', 'no_threshold', 'gof_reject', 'fit_failed', 'bad_threshold'].includes(fit.status);

function axisName({ statistic, center, alternative, power }: FitSettings): string {
  const centred = (name: string): string => (center === 0 ? name : `${name} − ${center}`);
  const plain = centred(statistic === 'p-value' ? '−log10 p' : 'statistic');
  const side = statistic === 'p-value' ? 'greater' : alternative;
  const oriented = { 'two-sided': `|${plain}|`, greater: plain, less: center === 0 ? `−${plain}` : `−(${plain})` }[
    side
  ];
  return power === 1 ? oriented : `${oriented}, to the power ${power}`;
}

export const cutOf = ({ fit, settings, observed, permuted }: FittedTest): Cut => ({
  axis: fit.doubled
    ? `${axisName({ ...settings, alternative: smallerTail(observed, permuted) })} (one tail; p is doubled)`
    : axisName(settings),
  statistic: fit.statistic,
  threshold: fit.threshold,
  exceedances: fit.exceedances,
});
