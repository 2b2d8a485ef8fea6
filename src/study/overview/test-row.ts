import {
  AT_FLOOR,
  describeBound,
  isBoundOnly,
  isNotRefined,
  isWholeFamily,
  leadsWithBound,
  METHOD_LABELS,
  STATUS_LABELS,
} from '../describe';
import { formatCount, formatNumber, formatP, meaningfulDigits, SMALLEST_LOG_P_SHOWN } from '../format';
import type { Grade, StudySummary, TestResult } from '../types';
import { distinctNames } from '../family/file-names';

/** A test as the overview, the report and the terminal show it. */
export interface TestRow {
  readonly index: number;
  readonly id: string;
  readonly source: string;
  readonly observed: string;
  readonly reported: string;
  readonly empirical: string;
  readonly p: string;
  readonly adjusted: string;
  readonly upper: string;
  readonly how: string;
  readonly call: string;
  readonly grade?: Grade;
  readonly significant: boolean;
  /** The bound is what to report, and not p. */
  readonly leadsWithBound: boolean;
  readonly refitted: boolean;
  readonly doubtful: boolean;
}

export const COLUMN_KEYS = [
  'id',
  'source',
  'observed',
  'reported',
  'empirical',
  'p',
  'adjusted',
  'upper',
  'call',
  'how',
] as const;
export type ColumnKey = (typeof COLUMN_KEYS)[number];

export interface TableColumn {
  readonly key: ColumnKey;
  readonly title: string;
  readonly hint: string;
  readonly numeric: boolean;
  /** About how many characters its longest cell has. */
  readonly length: number;
}

const REPORTED_KINDS = {
  ordinary: 'as reported',
  zero: 'bound for a reported 0',
  'unexplained-zero': 'bound for a reported 0',
  'rounded-zero': 'bound for a rounded 0',
  'fitted-zero': 'bound for a fitted 0',
  floor: 'smallest p possible',
  below: 'reported as a limit',
  underflow: 'too small to be stored',
} as const;

function describeOrigin(test: TestResult): string {
  if (test.atFloor) return AT_FLOOR;
  if (test.computed) return test.computed.how === 'enumeration' ? 'computed exactly' : 'computed';
  if (test.status === 'success') return METHOD_LABELS[test.method];
  if (test.status === 'reported') return REPORTED_KINDS[test.reported?.kind ?? 'ordinary'];
  if (test.status === 'not_selected') return METHOD_LABELS.empirical;
  return isNotRefined(test) ? `${METHOD_LABELS.empirical}: ${STATUS_LABELS[test.status]}` : STATUS_LABELS[test.status];
}

function describeCall({ significant, grade, permutationsNeeded }: TestResult): string {
  if (grade === 'fragile' && Number.isFinite(permutationsNeeded))
    return `fragile, needs B = ${formatCount(permutationsNeeded)}`;
  return grade ?? (significant ? 'significant' : '');
}

/** By default only an assumed sample size makes a row provisional, which costs nothing to find out. */
export function toRow(test: TestResult, isProvisional: boolean = test.assumedSampleSize): TestRow {
  const relation = isBoundOnly(test) ? '≤ ' : test.farExtrapolation ? '≈ ' : '';
  const estimate = (logP: number): string =>
    (logP >= SMALLEST_LOG_P_SHOWN && logP < 0 ? relation : '') + formatP(logP, meaningfulDigits(test));
  const { reported, refit } = test;
  return {
    index: test.index,
    id: test.id,
    source: test.file ?? '',
    observed: formatNumber(test.observed),
    reported: (reported?.kind === 'below' ? '< ' : '') + formatP(Math.log(reported?.value ?? NaN)),
    empirical: formatP(test.logPEmpirical),
    p: estimate(test.logP),
    adjusted: estimate(test.logPAdjusted),
    upper: describeBound(test),
    how:
      (refit ? `re-fitted (default p ${formatP(refit.defaultLogP)}), ` : '') +
      describeOrigin(test) +
      (isProvisional ? ', provisional' : ''),
    call: describeCall(test),
    grade: test.grade,
    significant: test.significant,
    leadsWithBound: leadsWithBound(test),
    refitted: refit !== undefined,
    doubtful: isNotRefined(test) || isBoundOnly(test) || test.status === 'invalid' || test.logP === -Infinity,
  };
}

const NUMBER_LENGTH = 9;
/** Room for the pencil before a re-fitted test's name. */
const REFIT_MARK_LENGTH = 3;

/** The columns that have something to say about this file. */
export function tableColumns(
  { info, settings, adjustmentLabel, counts, exceptions, family }: StudySummary,
  longestId: number,
): TableColumn[] {
  const text = (key: ColumnKey, title: string, hint: string, length: number): TableColumn => ({
    key,
    title,
    hint,
    numeric: false,
    length: Math.max(length, title.length),
  });
  const number = (key: ColumnKey, title: string, hint: string): TableColumn => ({
    ...text(key, title, hint, NUMBER_LENGTH),
    numeric: true,
  });
  const longestCall = counts.byGrade.fragile ? 'fragile, needs B = 1,000,000' : 'significant';
  const longestOrigin = counts.refitted > 0 ? 're-fitted (default p 1.2e-10),' : 'tail fit, provisional';
  return [
    text('id', 'Test', 'The name of the test', longestId + (counts.refitted > 0 ? REFIT_MARK_LENGTH : 0)),
    ...(family && isWholeFamily({ exceptions })
      ? [
          text(
            'source',
            'File',
            'The result file that the test is in',
            Math.max(...distinctNames(family.files).map(({ length }) => length)),
          ),
        ]
      : []),
    ...(info.hasNull
      ? [
          number('observed', 'Observed', 'The observed statistic'),
          number('empirical', 'Empirical p', 'From counting permutations alone'),
        ]
      : [number('reported', 'Reported p', 'As the file gives it')]),
    number('p', 'p', '≈ marks a rough estimate far beyond the permutations, ≤ a value that p does not exceed'),
    ...(adjustmentLabel ? [number('adjusted', `${adjustmentLabel} p`, 'Adjusted for multiple testing')] : []),
    ...(info.hasNull && settings.bounds
      ? [
          number(
            'upper',
            '95% bound',
            'With 95% confidence, the true p-value is no larger. Report it where p is marked ≈',
          ),
        ]
      : []),
    ...(info.hasNull
      ? [
          text(
            'call',
            'Significance',
            `Whether the test is significant at ${settings.alpha}, and how firmly`,
            longestCall.length,
          ),
        ]
      : []),
    text('how', 'Method', 'How the p-value was obtained', longestOrigin.length),
  ];
}
