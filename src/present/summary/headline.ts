import { isBoundOnly } from '../../study/results/answer';
import type { TestResult } from '../../study/results/types';
import type { Severity } from '../findings/entry';
import { BY_RANK, type FindingKind, severityFor } from '../findings/table';
import { formatP } from '../format';
import { type AnswerWords, answerWords } from '../wording/answers';
import { atMost, describeLead, leadsWithBound, meaningfulDigits } from '../wording/p-value';
import type { StudySummary } from './summary';

/** What to report for a test. Every view leads with this. All of it is plain text. */
export interface Headline {
  /** The number to report, and its adjusted value. */
  readonly logP: number;
  readonly logPAdjusted: number;
  /** It only caps the true p. */
  readonly isBound: boolean;
  /** Such as `p = 2.7e-5` or `p ≤ 2e-7`. */
  readonly p: string;
  /** Such as `1.9e-4` or `≤ 4e-6`. Absent where there is none. */
  readonly adjusted?: string;
  /** The estimate, where its bound leads. */
  readonly estimate?: string;
  /** What makes it provisional. */
  readonly provisional?: string;
  /** For a paper: p, its bound, the method and B. Absent where there is no valid p, or none yet. */
  readonly sentence?: string;
  readonly words: AnswerWords;
}

const NOT_FINAL = 'not final';

const PROVISIONAL = BY_RANK.filter(({ provisional }) => provisional);

/** How serious a kind of finding is for a test, counting those of its file that bear on it. */
export const bearingOn = (kind: FindingKind, test: TestResult, summary: StudySummary): Severity | false =>
  summary.sharedWarnings.some(({ code, file }) => code === kind.code && (file ?? test.file) === test.file)
    ? 'warning'
    : severityFor(kind, test, summary);

export function headlineOf(test: TestResult, summary: StudySummary): Headline {
  const { answer, refit } = test;
  const [digits, words, byBound] = [meaningfulDigits(answer), answerWords(test, summary), leadsWithBound(test)];
  const isValid = Number.isFinite(test.logP);
  const provisional = test.isPending
    ? NOT_FINAL
    : isValid
      ? PROVISIONAL.find((kind) => bearingOn(kind, test, summary) === 'warning')?.provisional
      : undefined;
  const notes = [
    summary.info.familyWise && 'family-wise',
    ...words.grounds,
    refit && `re-fitted by hand, default p ${formatP(refit.byDefault.logP, digits)}`,
    provisional && `provisional: ${provisional}`,
  ];
  const p = describeLead(test);
  const logPAdjusted = byBound ? test.logPUpperAdjusted : test.logPAdjusted;
  const adjusted = formatP(logPAdjusted, digits, byBound ? 'up' : 'nearest');
  return {
    logP: byBound ? test.logPUpper : test.logP,
    logPAdjusted,
    isBound: byBound || isBoundOnly(answer),
    p,
    adjusted: Number.isNaN(logPAdjusted) ? undefined : byBound ? atMost(adjusted) : adjusted,
    estimate: byBound ? formatP(test.logP, digits) : undefined,
    provisional,
    sentence: isValid && !test.isPending ? `${p} (${notes.filter(Boolean).join('; ')})` : undefined,
    words,
  };
}

/** The word that goes with a p that is not to be relied on. */
export const markOf = (provisional: Headline['provisional']): string | undefined =>
  provisional === NOT_FINAL ? provisional : provisional && 'provisional';

/** `p = 2.7e-5`, or `p ≤ 2e-7, estimate 1e-10, provisional`. */
export const describeBriefly = ({ p, estimate, provisional }: Headline): string =>
  [p, estimate && `estimate ${estimate}`, markOf(provisional)].filter(Boolean).join(', ');
