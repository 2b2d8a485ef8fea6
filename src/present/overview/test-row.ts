import { formatCount, formatNumber } from '../../study/notation';
import { isBoundOnly, isNotRefined } from '../../study/results/answer';
import type { Grade, TestResult } from '../../study/results/types';
import { formatP, SMALLEST_LOG_P_SHOWN } from '../format';
import { type Headline, headlineOf, markOf } from '../summary/headline';
import type { StudySummary } from '../summary/summary';
import { describeBound, meaningfulDigits, relationOf } from '../wording/p-value';
import type { ColumnKey } from './columns';

/** A test as the overview, the report and the terminal show it. */
export interface TestRow extends Readonly<Record<ColumnKey, string>> {
  readonly index: number;
  readonly grade?: Grade;
  readonly significant: boolean;
  /** The cell with the number to report. */
  readonly lead: 'p' | 'upper';
  readonly refitted: boolean;
  readonly doubtful: boolean;
}

function describeCall({ significant, grade, fragility, isNearMiss }: TestResult): string {
  if (isNearMiss) return 'near miss';
  if (fragility && fragility.permutationsNeeded < Infinity)
    return `fragile, needs B = ${formatCount(fragility.permutationsNeeded)}`;
  return grade ?? (significant ? 'significant' : '');
}

export function toRow(
  test: TestResult,
  summary: StudySummary,
  { words, estimate, provisional }: Headline = headlineOf(test, summary),
): TestRow {
  const { answer, reported, refit } = test;
  const relation = relationOf(answer);
  const written = (logP: number): string =>
    (relation !== '=' && logP >= SMALLEST_LOG_P_SHOWN && logP < 0 ? `${relation} ` : '') +
    formatP(logP, meaningfulDigits(answer));
  const how = [
    refit && `re-fitted (default p ${formatP(refit.byDefault.logP)})`,
    words.cell ?? words.label,
    markOf(provisional),
  ];
  return {
    index: test.index,
    id: test.id,
    source: test.file ?? '',
    observed: formatNumber(test.observed),
    reported: (reported?.kind === 'below' ? '< ' : '') + formatP(Math.log(reported?.value ?? NaN)),
    empirical: formatP(test.logPEmpirical),
    p: test.isPending ? `(${written(test.logP)})` : written(test.logP),
    adjusted: written(test.logPAdjusted),
    upper: describeBound(test),
    how: how.filter(Boolean).join(', '),
    call: test.isPending ? 'to be computed' : describeCall(test),
    grade: test.grade,
    significant: test.significant,
    lead: estimate && !test.isPending ? 'upper' : 'p',
    refitted: refit !== undefined,
    doubtful: test.isPending || isNotRefined(answer) || isBoundOnly(answer) || !Number.isFinite(test.logP),
  };
}
