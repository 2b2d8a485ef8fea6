import type { DatasetInfo } from '../formats/dataset';
import { RULES } from './findings/rules';
import type { Analysis, Finding, StudyCounts, StudySummary, TestResult } from './types';

function increment<Key extends string>(counts: Partial<Record<Key, number>>, key: Key): void {
  counts[key] = (counts[key] ?? 0) + 1;
}

/** The results that are in so far. */
export function* resultsOf(analysis: Analysis): Generator<TestResult> {
  for (let index = 0; index < analysis.dataset.count; index++) if (analysis.has(index)) yield analysis.result(index);
}

/** Counts what the summary shows, without writing any finding's message. */
export function tally(
  results: Iterable<TestResult>,
  ofFile: readonly Finding[],
  info: DatasetInfo,
  tests: number,
): Pick<StudySummary, 'counts' | 'warned' | 'permutations'> {
  const counts = {
    tests,
    byStatus: {},
    byGrade: {},
    byFinding: {},
    warnings: 0,
    refitted: 0,
    computed: 0,
    significant: 0,
    gained: 0,
    lost: 0,
  } satisfies StudyCounts;
  const warned: StudySummary['warned'] = {};
  const note = (code: Finding['code'], severity: Finding['severity'] | false): void => {
    if (severity) increment(counts.byFinding, code);
    if (severity !== 'warning') return;
    increment(warned, code);
    counts.warnings++;
  };
  let [least, most] = [Infinity, 0];
  for (const finding of ofFile) note(finding.code, finding.severity);
  for (const test of results) {
    increment(counts.byStatus, test.status);
    if (test.grade) increment(counts.byGrade, test.grade);
    for (const rule of RULES) note(rule.code, rule.severity(test, info));
    counts.refitted += Number(test.refit !== undefined);
    counts.computed += Number(test.computed !== undefined);
    counts.significant += Number(test.significant);
    counts.gained += Number(test.significant && !test.significantBefore);
    counts.lost += Number(!test.significant && test.significantBefore);
    if (test.permutations > 0) [least, most] = [Math.min(least, test.permutations), Math.max(most, test.permutations)];
  }
  return { counts, warned, permutations: most > 0 ? [least, most] : undefined };
}
