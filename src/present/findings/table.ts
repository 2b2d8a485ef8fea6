import type { Span } from '../../formats/dataset';
import { type Analysis, resultsOf, type StudyFacts, type TestResult } from '../../study/results/types';
import type { FindingEntry, Severity } from './entry';
import { ANSWER_FINDINGS } from './of-answer';
import { FIT_FINDINGS } from './of-fit';
import { RAW_DATA_FINDINGS } from './of-raw-data';
import { READING_FINDINGS } from './of-reading';
import { SETTINGS_FINDINGS } from './of-settings';
import { STUDY_FINDINGS } from './of-study';

const TABLE = {
  ...STUDY_FINDINGS,
  ...SETTINGS_FINDINGS,
  ...READING_FINDINGS,
  ...FIT_FINDINGS,
  ...RAW_DATA_FINDINGS,
  ...ANSWER_FINDINGS,
};

export type FindingCode = keyof typeof TABLE;
export type FindingKind = FindingEntry & { readonly code: FindingCode };

export interface Finding {
  readonly code: FindingCode;
  readonly severity: Severity;
  /** Plain text, which may quote the user's names. */
  readonly message: string;
  readonly index?: number;
  readonly test?: string;
  /** The result file that `span` refers to, where a family's are listed together. */
  readonly file?: string;
  readonly span?: Span;
  readonly column?: string;
}

/** Every kind of finding, in the order in which they are listed. */
export const FINDINGS: readonly FindingKind[] = (Object.keys(TABLE) as FindingCode[]).map((code) => ({
  code,
  ...TABLE[code],
}));

export const OF_TESTS = FINDINGS.filter(({ when }) => when);

export const BY_RANK = FINDINGS.toSorted((a, b) => (a.rank ?? FINDINGS.length) - (b.rank ?? FINDINGS.length));

export const entryOf = (code: FindingCode): FindingEntry => TABLE[code];

export function severityFor({ when, severity }: FindingKind, test: TestResult, study: StudyFacts): Severity | false {
  // They would concern a p that is about to be replaced.
  const found = !test.isPending && (when?.(test, study) ?? false);
  return found === true ? severity : found;
}

export function findingOn(
  kind: FindingKind,
  test: TestResult,
  study: StudyFacts,
  severity: Severity,
  withAdvice: boolean = true,
): Finding {
  const cell = kind.cell && test[kind.cell];
  const message = [kind.message?.(test, study), withAdvice && kind.advice?.(test, study)].filter(Boolean).join(' ');
  return {
    code: kind.code,
    severity,
    message,
    index: test.index,
    test: test.id,
    file: test.file,
    span: cell?.span ?? test.span,
    column: cell?.column,
  };
}

export function testFindings(test: TestResult, study: StudyFacts, kinds: readonly FindingKind[] = OF_TESTS): Finding[] {
  const found: Finding[] = [];
  for (const kind of kinds) {
    const severity = severityFor(kind, test, study);
    if (severity) found.push(findingOn(kind, test, study, severity));
  }
  return found;
}

/** Those that belong to no test: the family's, then each file's. */
export function studyFindings(study: StudyFacts): Finding[] {
  const collect = (
    casesOf: (kind: FindingKind) => ReturnType<NonNullable<FindingEntry['ofFile']>> | undefined,
    file?: string,
  ): Finding[] =>
    FINDINGS.flatMap((kind) =>
      (casesOf(kind) ?? []).flatMap((found) =>
        found
          ? {
              code: kind.code,
              severity: kind.severity,
              file,
              ...(typeof found === 'string' ? { message: found } : found),
            }
          : [],
      ),
    );
  const { family, files } = study;
  return [
    ...collect((kind) => family && kind.ofFamily?.(family, study)),
    ...files.flatMap((file) => collect((kind) => kind.ofFile?.(file, study), file.name)),
  ];
}

/** `kinds` are those of a test's findings that are looked for. */
export function* allFindings(analysis: Analysis, kinds?: readonly FindingKind[]): Generator<Finding> {
  yield* studyFindings(analysis.study);
  for (const test of resultsOf(analysis)) yield* testFindings(test, analysis.study, kinds);
}
