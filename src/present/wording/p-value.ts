import type { Status } from '../../engine/test-fit';
import { formatCount, NOT_APPLICABLE } from '../../study/notation';
import { type Answer, isBoundOnly, isFar } from '../../study/results/answer';
import type { Grade, TestResult } from '../../study/results/types';
import { formatP } from '../format';

export const STATUS_LABELS: Readonly<Record<Status, string>> = {
  success: 'refined',
  not_selected: 'not small',
  discrete: 'tied null',
  too_few: 'too few permutations',
  invalid: 'no result',
  no_threshold: 'no curve fits',
  gof_reject: 'fit rejected',
  fit_failed: 'fit failed',
  bad_threshold: 'unusable threshold',
  exact: 'exact',
  empirical: 'empirical',
  reported: 'no null',
};

/** Why a test keeps its empirical p-value. */
export const STATUS_REASONS: Readonly<Record<Exclude<Status, 'success'>, string>> = {
  not_selected: 'at this size, counting is precise enough',
  discrete: 'the null has too many ties for a tail fit',
  too_few: 'a tail fit needs at least 99 distinct permutations',
  invalid: 'there is no usable observed value or null',
  no_threshold: 'no curve fits the tail of the null',
  gof_reject: 'the final curve fits poorly',
  fit_failed: 'a value is infinite, or the fit failed',
  bad_threshold: 'the threshold must lie below the observed value, with at least 10 permuted values above it',
  exact: 'the null lists every permutation, so the p-value is exact',
  empirical: 'the empirical method was chosen',
  reported: 'the file holds no permuted statistics for it',
};

export const GRADE_MEANINGS: Readonly<Record<Grade, string>> = {
  resolved: 'significant on the permutations alone, with no tail model',
  safe: 'significant even at its 95% upper bound',
  fragile: 'significant as estimated, but not at its 95% upper bound',
};

/** Far beyond the data, a second digit would claim a precision that no tail fit has. */
export const meaningfulDigits = (answer: Answer): number => (isFar(answer) ? 1 : 2);

/** `≈` far beyond the data, and `≤` for a mere bound. */
export const relationOf = (answer: Answer): string => (isBoundOnly(answer) ? '≤' : isFar(answer) ? '≈' : '=');

const stated = (relation: string, p: string): string => (p.startsWith('<') ? `p ${p}` : `p ${relation} ${p}`);

/** A written p as a bound. One that is past writing is a bound already. */
export const atMost = (p: string): string => (p.startsWith('<') ? p : `≤ ${p}`);

/** The estimate: `p = 2.7e-5`. */
export const describeP = (answer: Answer): string =>
  answer.kind === 'none'
    ? `p ${NOT_APPLICABLE}`
    : stated(relationOf(answer), formatP(answer.logP, meaningfulDigits(answer)));

/** The upper bound, rounded upwards so that what is shown still bounds p. */
export const describeBound = ({ logPUpper, answer }: TestResult): string =>
  formatP(logPUpper, meaningfulDigits(answer), 'up');

/** Far beyond the permutations the estimate can be off by powers of ten, so the bound is what to report. */
export const leadsWithBound = ({ answer, logPUpper }: TestResult): boolean => isFar(answer) && logPUpper > answer.logP;

/** The estimate, or the bound where that leads. */
export const describeLead = (test: TestResult): string =>
  leadsWithBound(test) ? stated('≤', describeBound(test)) : describeP(test.answer);

/** Why a test is fragile. Its cutoff is rounded down and its bound up, so that they never look equal. */
export const describeFragility = (test: TestResult): string =>
  `it needs p ≤ ${formatP(test.fragility?.logPCutoff ?? NaN, 2, 'down')}, and its 95% upper bound is ${describeBound(test)}`;

export const NEAR_MISS = 'not significant, but would be at the low end of its 95% interval';

export const describeNearMisses = (count: number): string =>
  `${formatCount(count)} near miss${count === 1 ? '' : 'es'}`;
