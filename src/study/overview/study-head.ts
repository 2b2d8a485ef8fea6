import { GRADE_MEANINGS } from '../describe';
import { ATTACH, CALIBRATE, FAMILY_SIZE, GROUP_SIZES } from '../detail/actions';
import { offersCalibrating } from '../findings/calibrating';
import type { Analysis, Grade, StudySummary } from '../types';
import { describeGain, describeOutcome, readingFacts, statusCounts, testFacts } from './describe-study';
import { FILTER_NAMES, type FilterName, FILTERS } from './filters';
import { snapshotOf } from './snapshot';
import { type TableColumn, tableColumns } from './test-row';
import { describeFinding } from '../export/finding-groups';
import { offersComputing } from '../computed/wording';

export interface NextStep {
  readonly label: string;
  readonly command:
    'attachNull' | 'copySnippet' | 'setGroupSizes' | 'calibrate' | 'setFamilySize' | 'computeAll' | 'exportFragile';
}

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
  /** The most pressing first. */
  readonly steps: readonly NextStep[];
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

function nextSteps(summary: StudySummary): NextStep[] {
  const { info, counts } = summary;
  const steps: readonly (readonly [isDue: unknown, label: string, command: NextStep['command']])[] = [
    [!info.hasNull && !counts.byFinding['underflow-p'], ATTACH.label, 'attachNull'],
    [!info.hasNull && info.snippets?.length, 'Copy code that saves them', 'copySnippet'],
    [summary.warned['assumed-sample-size'], GROUP_SIZES.label, 'setGroupSizes'],
    [offersCalibrating(summary), CALIBRATE.label, 'calibrate'],
    [counts.byFinding['partial-family'], FAMILY_SIZE.label, 'setFamilySize'],
    [offersComputing(summary), 'Compute from raw data…', 'computeAll'],
    [counts.byGrade.fragile, 'Export fragile tests…', 'exportFragile'],
  ];
  return steps.filter(([isDue]) => isDue).map(([, label, command]) => ({ label, command }));
}

export function studyHead(analysis: Analysis): StudyHead {
  const { summary } = analysis;
  const { info, counts, phase, settings } = summary;
  const { kept, ids } = snapshotOf(analysis);
  const countOf = (name: FilterName): number => kept[FILTER_NAMES.indexOf(name)];
  const isOffered = (name: FilterName): boolean =>
    info.hasNull ? name !== 'fragile' || settings.bounds : name === 'zero';
  const needsAdvice = !info.hasNull && (counts.byStatus.reported ?? 0) > 0 && countOf('zero') > 0;
  const advice = needsAdvice ? info.advice : undefined;
  return {
    facts: readingFacts(summary),
    testFacts: testFacts(summary),
    notes: [...info.notes, ...(advice ? [advice] : [])],
    advice,
    warnings: analysis
      .fileFindings()
      .slice(0, MOST_WARNINGS)
      .map((finding) => describeFinding({ ...finding, span: undefined })),
    hasNull: info.hasNull,
    steps: nextSteps(summary),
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
