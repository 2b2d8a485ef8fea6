import type { FitMethod, Status } from '../engine/test-fit';
import { formatCount, formatP, meaningfulDigits, NOT_APPLICABLE, plural, SMALLEST_LOG_P_SHOWN } from './format';
import type { FamilySummary, Grade, SettingsLayer, StudyCounts, StudySummary, TestResult } from './types';

export const METHOD_LABELS: Readonly<Record<FitMethod, string>> = {
  gpd: 'tail fit',
  gamma: 'Gamma',
  calibrated: 'calibrated',
  pooled: 'pooled',
  computed: 'computed from the data',
  empirical: 'empirical',
  reported: 'as reported',
};

/** In place of the method, for a p-value that the design has raised. */
export const AT_FLOOR = 'least p of the design';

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

const NOT_REFINED: ReadonlySet<Status> = new Set([
  'discrete',
  'too_few',
  'no_threshold',
  'gof_reject',
  'fit_failed',
  'bad_threshold',
]);

/** A small p-value that should have been refined and could not be. */
export const isNotRefined = (test: Pick<TestResult, 'status'>): boolean => NOT_REFINED.has(test.status);

const NOTHING_TO_FIT: ReadonlySet<Status> = new Set(['not_selected', 'invalid', 'reported', 'too_few', 'exact']);

/** The raw data were asked, so its p is computed or is its count, whatever the fit. */
export const isFromRawData = ({ status, method }: Pick<TestResult, 'status' | 'method'>): boolean =>
  method === 'computed' || (status === 'success' && method === 'empirical');

/** Whether another threshold or estimator could change the test's p-value. */
export const hasTailToFit = (test: Pick<TestResult, 'status' | 'method'>): boolean =>
  !NOTHING_TO_FIT.has(test.status) && !isFromRawData(test);

/** The p-value only caps the truth, because the file gave a zero or a limit and has no null, or it is too small to compute. */
export const isBoundOnly = (test: Pick<TestResult, 'status' | 'reported' | 'computed'>): boolean =>
  test.computed?.how === 'bound' ||
  (test.status === 'reported' && test.reported?.kind !== 'ordinary' && test.reported?.kind !== 'floor');

/** `p = 2.7e-5`, with `≈` far beyond the data and `≤` for a mere bound. */
export function describeP(test: TestResult): string {
  if (Number.isNaN(test.logP)) return `p ${NOT_APPLICABLE}`;
  if (test.logP < SMALLEST_LOG_P_SHOWN && test.logP > -Infinity) return `p ${formatP(test.logP)}`;
  const relation = isBoundOnly(test) ? '≤' : test.farExtrapolation ? '≈' : '=';
  return `p ${relation} ${formatP(test.logP, meaningfulDigits(test))}`;
}

/** The upper bound, rounded upwards so that what is shown still bounds p. */
export const describeBound = (test: Pick<TestResult, 'logPUpper' | 'farExtrapolation'>): string =>
  formatP(test.logPUpper, meaningfulDigits(test), 'up');

/** Far beyond the permutations the estimate can be off by powers of ten, so the bound is what to report. */
export const leadsWithBound = (test: TestResult): boolean => test.farExtrapolation && test.logPUpper > test.logP;

/** The number to report: `p = 2.7e-5`, or the bound where that leads. */
export const describeAnswer = (test: TestResult): string => {
  if (!leadsWithBound(test)) return describeP(test);
  const bound = describeBound(test);
  return `p ${bound.startsWith('<') ? '' : '≤ '}${bound}`;
};

/** Why a test is fragile. Its cutoff is rounded down and its bound up, so that they never look equal. */
export const describeFragility = (test: TestResult): string =>
  `it needs p ≤ ${formatP(test.logPCutoff, 2, 'down')}, and its 95% upper bound is ${describeBound(test)}`;

/** `groups of 8 and 8`, or `12 pairs`. */
export function describeDesign({ groupSizes = '', pairs }: SettingsLayer): string {
  return pairs === undefined
    ? `groups of ${groupSizes.replace(/,(?=\d+$)/, ' and ').replaceAll(',', ', ')}`
    : plural(pairs, 'pair');
}

export const flagName = (key: string): string => key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

/** `threshold-rule fixed, exceedances 100` */
export const describeSettings = (layer: SettingsLayer): string =>
  Object.entries(layer)
    .map(([key, value]) => `${flagName(key)} ${String(value)}`)
    .join(', ');

/** `B = 999`, or the range where tests differ. */
export function describePermutations({ permutations, info }: Pick<StudySummary, 'permutations' | 'info'>): string {
  if (!permutations) return 'B unknown';
  const [least, most] = permutations.map(formatCount);
  return `B = ${least === most ? least : `${least} to ${most}`}${info.isPermutationCountGuessed ? ' (guessed)' : ''}`;
}

/** `two-sided`, with the rule where it is not the usual one, or what stands in for an alternative. */
export function describeAlternative({ settings, perTest }: Pick<StudySummary, 'settings' | 'perTest'>): string {
  if (settings.statistic === 'p-value') return 'statistics are p-values';
  if (perTest.includes('alternative')) return 'alternative per test';
  return settings.alternative === 'two-sided' && settings.twoSided === 'doubled'
    ? 'two-sided (doubled)'
    : settings.alternative;
}

/** How many p-values the file gives as 0, whatever the cause. */
export const countZeros = ({ byFinding }: StudyCounts): number =>
  (byFinding['zero-p'] ?? 0) + (byFinding['underflow-p'] ?? 0);

/** It lists the tests of all of a family's files. */
export const isWholeFamily = ({ exceptions }: Pick<StudySummary, 'exceptions'>): boolean => exceptions !== undefined;

/** `120 tests in 2 files, 113 of them counted as p = 1` */
export function describeFamily({ size, tested, files }: FamilySummary): string {
  const missing = size > tested ? `, ${formatCount(size - tested)} of them counted as p = 1` : '';
  return `${plural(size, 'test')}${files.length > 1 ? ` in ${files.length} files` : ''}${missing}`;
}

/** The step that leads on from a file that cannot be reached. */
export const UNREACHABLE_STEPS = { missing: 'Locate…', outside: 'Allow…' } as const;

/** Where a p-value comes from, in a few words. */
export function sourceLabel(test: TestResult): string {
  if (test.status === 'invalid') return STATUS_LABELS.invalid;
  if (test.computed) return METHOD_LABELS.computed + (test.computed.how === 'enumeration' ? ', exact' : '');
  if (isBoundOnly(test)) return test.reported?.kind === 'underflow' ? 'too small for the tool' : 'bound only';
  if (test.status === 'reported' && test.reported?.kind === 'floor') return 'least that B allows';
  if (test.status === 'exact') return STATUS_LABELS.exact;
  if (test.atFloor) return AT_FLOOR;
  return isNotRefined(test) ? `empirical (${STATUS_LABELS[test.status]})` : METHOD_LABELS[test.method];
}
