import { GRADE_MEANINGS } from '../describe';
import type { Analysis, Grade } from '../types';
import { describeGain, describeOutcome, readingFacts, statusCounts } from './describe-study';
import { FILTER_NAMES, type FilterName, FILTERS } from './filters';
import { snapshotOf } from './snapshot';
import { type TableColumn, tableColumns } from './test-row';
import { describeFinding } from '../export/finding-groups';
import { offersComputing } from '../computed/wording';

/** All that stands above the table. */
export interface StudyHead {
  readonly facts: readonly string[];
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
  readonly needsFamilySize: boolean;
  readonly hasNull: boolean;
  /** Some result rests on the assumed sample size. */
  readonly needsSampleSize: boolean;
  /** There is no null, but there is code that exports it. */
  readonly hasSnippet: boolean;
  readonly offersComputing: boolean;
  /** Empty until every test is in, because adjusting needs them all. */
  readonly outcome: string;
  readonly gain: string;
  readonly statuses: readonly string[];
  readonly grades: readonly { readonly grade: Grade; readonly count: number; readonly meaning: string }[];
  readonly filters: readonly {
    readonly name: FilterName;
    readonly label: string;
    readonly hint: string;
    readonly count: number;
  }[];
  readonly columns: readonly TableColumn[];
}

const MOST_WARNINGS = 25;
const GRADES: readonly Grade[] = ['resolved', 'safe', 'fragile'];

export function studyHead(analysis: Analysis): StudyHead {
  const { summary } = analysis;
  const { info, counts, phase, settings } = summary;
  const { kept, ids } = snapshotOf(analysis);
  const countOf = (name: FilterName): number => kept[FILTER_NAMES.indexOf(name)];
  const isOffered = (name: FilterName): boolean =>
    info.hasNull ? name !== 'fragile' || settings.bounds : name === 'zero';
  const needsAdvice = !info.hasNull && (counts.byStatus.reported ?? 0) > 0 && countOf('zero') > 0;
  return {
    facts: readingFacts(summary),
    notes: [...info.notes, ...(needsAdvice && info.advice ? [info.advice] : [])],
    warnings: analysis
      .fileFindings()
      .slice(0, MOST_WARNINGS)
      .map((finding) => describeFinding({ ...finding, span: undefined })),
    needsFamilySize: counts.byFinding['partial-family'] !== undefined,
    hasNull: info.hasNull,
    needsSampleSize: (counts.byFinding['assumed-sample-size'] ?? 0) > 0,
    hasSnippet: !info.hasNull && (info.snippets ?? []).length > 0,
    offersComputing: offersComputing(summary),
    outcome: phase === 'fitting' ? '' : describeOutcome(summary),
    gain: phase === 'fitting' ? '' : describeGain(summary),
    statuses: statusCounts(summary),
    grades: GRADES.map((grade) => ({
      grade,
      count: counts.byGrade[grade] ?? 0,
      meaning: GRADE_MEANINGS[grade],
    })).filter(({ count }) => count > 0 && phase === 'done'),
    filters: FILTER_NAMES.filter(isOffered).map((name) => ({
      name,
      label: FILTERS[name].label,
      hint: FILTERS[name].hint,
      count: countOf(name),
    })),
    columns: tableColumns(
      summary,
      ids.reduce((longest, id) => Math.max(longest, id.length), 0),
    ),
  };
}
