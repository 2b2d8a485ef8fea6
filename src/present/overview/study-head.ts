import type { Analysis, Grade } from '../../study/results/types';
import { action, ATTACH } from '../actions';
import { describeFinding } from '../findings/groups';
import { adviceFor } from '../findings/of-reading';
import { studyFindings } from '../findings/table';
import { wantsNull } from '../summary/at-limit';
import {
  describeGain,
  describeOutcome,
  describeStop,
  readingFacts,
  statusCounts,
  testFacts,
} from '../summary/describe-study';
import { type StudySummary, summarize } from '../summary/summary';
import { computedTests, describeComputed } from '../wording/computed';
import { GRADE_MEANINGS } from '../wording/p-value';
import { type TableColumn, tableColumns } from './columns';
import { FILTER_NAMES, type FilterName, FILTERS } from './filters';
import { snapshotOf } from './snapshot';

/** All that stands above the table. */
export interface StudyHead {
  readonly facts: readonly string[];
  /** Those of `facts` that are always on show. */
  readonly testFacts: readonly string[];
  readonly notes: readonly string[];
  /** The one of `notes` that says what to do about zeros, where there is no null. */
  readonly advice?: string;
  readonly warnings: readonly string[];
  readonly hasNull: boolean;
  /** Those of `notes` that say what test the raw data were found to have had. */
  readonly computedAs: readonly string[];
  /** The most pressing first. */
  readonly steps: StudySummary['steps'];
  /** Empty while tests are coming in, because adjusting needs them all. */
  readonly outcome: string;
  readonly gain: string;
  readonly statuses: readonly string[];
  readonly grades: readonly { readonly grade: Grade; readonly count: number; readonly meaning: string }[];
  readonly filters: readonly (Record<'label' | 'hint', string> & { name: FilterName; count: number })[];
  readonly columns: readonly TableColumn[];
}

const MOST_WARNINGS = 25;
const GRADES: readonly Grade[] = ['resolved', 'safe', 'fragile'];

const OF_FITS: readonly FilterName[] = ['constrained', 'notRefined', 'refitted'];

function nextSteps(summary: StudySummary): StudyHead['steps'] {
  const { info, counts, steps } = summary;
  const first = steps.filter(({ command }) => command === 'computeAll' && !info.hasNull);
  return [
    ...first,
    ...(wantsNull(summary) && !counts.byFinding['underflow-p'] ? [ATTACH] : []),
    ...(wantsNull(summary) && info.snippets?.length ? [action('Copy code that saves them', 'copySnippet')] : []),
    ...steps.filter((step) => !first.includes(step)),
    ...(counts.byGrade.fragile || counts.nearMisses ? [action('Export fragile tests…', 'exportFragile')] : []),
  ];
}

export function studyHead(analysis: Analysis): StudyHead {
  const summary = summarize(analysis);
  const { info, counts, phase, settings } = summary;
  const { kept, ids } = snapshotOf(analysis);
  const countOf = (name: FilterName): number => kept[FILTER_NAMES.indexOf(name)];
  const isOffered = (name: FilterName): boolean =>
    summary.hasCalls
      ? ((name !== 'fragile' && name !== 'nearMiss') || settings.bounds) && (info.hasNull || !OF_FITS.includes(name))
      : name === 'zero';
  const needsAdvice = wantsNull(summary) && (counts.byStatus.reported ?? 0) > 0 && countOf('zero') > 0;
  const longestId = ids.reduce((longest, id) => Math.max(longest, id.length), 0);
  const advice = needsAdvice && info.advice !== undefined ? adviceFor(summary) : undefined;
  return {
    facts: readingFacts(summary),
    testFacts: testFacts(summary),
    notes: [...summary.notes, ...(advice ? [advice] : [])],
    advice,
    // That is a step, and said once.
    warnings: studyFindings(summary)
      .filter(({ code }) => code !== 'auto-differs')
      .slice(0, MOST_WARNINGS)
      .map((finding) => describeFinding({ ...finding, span: undefined })),
    hasNull: info.hasNull,
    computedAs: computedTests(summary).map(describeComputed),
    steps: nextSteps(summary),
    outcome: summary.isPaused ? `${describeStop(summary)}.` : phase === 'fitting' ? '' : describeOutcome(summary),
    gain: phase === 'fitting' ? '' : describeGain(summary),
    statuses: statusCounts(summary),
    grades: GRADES.flatMap((grade) => {
      const count = counts.byGrade[grade];
      return count && phase === 'done' ? { grade, count, meaning: GRADE_MEANINGS[grade] } : [];
    }),
    filters: FILTER_NAMES.filter(isOffered).map((name) => {
      const { label, hint } = FILTERS[name];
      return { name, label, hint, count: countOf(name) };
    }),
    columns: tableColumns(summary, longestId),
  };
}
