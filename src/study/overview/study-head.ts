import { GRADE_MEANINGS } from '../describe';
import type { Analysis, Grade } from '../types';
import { describeGain, describeSignificance, readingFacts, statusCounts } from './describe-study';
import { FILTER_NAMES, filterBit, type FilterName, FILTERS } from './filters';
import { snapshotOf } from './snapshot';
import { type TableColumn, tableColumns } from './test-row';

/** All that stands above the table. */
export interface StudyHead {
  readonly facts: readonly string[];
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
  readonly hasNull: boolean;
  /** Some result rests on the assumed sample size. */
  readonly needsSampleSize: boolean;
  /** Empty until every test is in, because adjusting needs them all. */
  readonly significance: string;
  readonly gain: string;
  readonly statuses: readonly string[];
  readonly grades: readonly { readonly grade: Grade; readonly count: number; readonly meaning: string }[];
  readonly filters: readonly { readonly name: FilterName; readonly label: string; readonly hint: string; readonly count: number }[];
  readonly columns: readonly TableColumn[];
}

const GRADES: readonly Grade[] = ['resolved', 'safe', 'fragile'];
const WITHOUT_NULL: readonly FilterName[] = ['significant', 'zero'];

export function studyHead(analysis: Analysis): StudyHead {
  const { summary } = analysis;
  const { info, counts, phase } = summary;
  const { flags } = snapshotOf(analysis);
  const countOf = (bit: number): number => flags.reduce((count, bits) => (bits & bit ? count + 1 : count), 0);
  const needsAdvice = !info.hasNull && (counts.byFinding['zero-p'] ?? counts.byFinding['floor-p']) !== undefined;
  return {
    facts: readingFacts(summary),
    notes: [...info.notes, ...(needsAdvice && info.advice ? [info.advice] : [])],
    warnings: info.warnings ?? [],
    hasNull: info.hasNull,
    needsSampleSize: (counts.byFinding['assumed-sample-size'] ?? 0) > 0,
    significance: phase === 'fitting' ? '' : describeSignificance(summary),
    gain: phase === 'fitting' ? '' : describeGain(summary),
    statuses: statusCounts(summary),
    grades: GRADES.map((grade) => ({ grade, count: counts.byGrade[grade] ?? 0, meaning: GRADE_MEANINGS[grade] }))
      .filter(({ count }) => count > 0 && phase === 'done'),
    filters: (info.hasNull ? FILTER_NAMES : WITHOUT_NULL)
      .map((name) => ({ name, label: FILTERS[name].label, hint: FILTERS[name].hint, count: countOf(filterBit(name)) })),
    columns: tableColumns(summary),
  };
}
