import type { ComputedP } from '../../engine/computed/compute-p';
import { logPOfTail, type Status, type TestFit } from '../../engine/test-fit';
import type { ReportedP } from '../../formats/dataset';
import type { Outcome } from '../computed/types';

/** A p-value more than this far below 1/(B + 1) rests on the tail model alone. */
const FAR_EXTRAPOLATION = Math.log(1000);

export type ReportedKind = NonNullable<ReportedP['kind']>;
/** Why a count stands. `enough`: the raw data were asked, and could add nothing to it. */
export type CountReason = Exclude<Status, 'success' | 'invalid' | 'exact' | 'reported'> | 'enough';

/** NaN where a fit failed before it got that far. */
type FittedCurve = Pick<TestFit, 'threshold' | 'exceedances' | 'shape' | 'scale' | 'epsilon' | 'gofP'>;
export type GpdCurve = FittedCurve & Pick<TestFit, 'logPUnconstrained' | 'constraintActive'>;

interface Refined {
  /** It was raised to the least p that the design allows. */
  readonly atFloor: boolean;
  readonly isFar: boolean;
  readonly assumedSampleSize: boolean;
}

/** Where a test's p comes from. `logP` is its natural log, and NaN for `none`. */
export type Answer = { readonly logP: number } & (
  | { readonly kind: 'none'; readonly isReported: boolean }
  | { readonly kind: 'reported'; readonly as: ReportedKind }
  | { readonly kind: 'exact' }
  | { readonly kind: 'counted'; readonly reason: CountReason; readonly atFloor: boolean; readonly curve?: FittedCurve }
  | (Refined & { readonly kind: 'gpd'; readonly curve: GpdCurve })
  | (Refined & { readonly kind: 'gamma'; readonly curve: FittedCurve })
  | (Refined & { readonly kind: 'calibrated' })
  | (Refined & { readonly kind: 'pooled' })
  /** `logPFitted` is what the tail fit gave, or NaN. */
  | (Omit<ComputedP, 'curve'> & { readonly kind: 'computed'; readonly logPFitted: number })
);

export type AnswerOf<Kind extends Answer['kind']> = Extract<Answer, { kind: Kind }>;

export const isFarExtrapolation = (fit: Pick<TestFit, 'status' | 'logP' | 'permutations' | 'doubled'>): boolean =>
  fit.status === 'success' &&
  fit.logP > -Infinity &&
  logPOfTail(fit.logP, fit) < -Math.log(fit.permutations + 1) - FAR_EXTRAPOLATION;

/** What the stages found for a test under one layer of settings. */
export interface TestOutcomes {
  readonly fit: TestFit;
  readonly outcome?: Outcome;
}

/** The raw data win over a fit, a fit over the count, and the count over the file's own p. */
export function answerOf({ fit, outcome }: TestOutcomes, reported?: ReportedP): Answer {
  const { status, method, logP, atFloor, assumedSampleSize } = fit;
  if (outcome?.how === 'counted') return { kind: 'counted', logP: fit.logPEmpirical, reason: 'enough', atFloor: false };
  if (outcome && outcome.how !== 'refused') {
    const { how, logPLower, logPUpper, logCount } = outcome;
    const logPFitted = status === 'success' ? logP : NaN;
    return { kind: 'computed', logP: outcome.logP, how, logPLower, logPUpper, logCount, logPFitted };
  }
  if (status === 'invalid') return { kind: 'none', logP, isReported: method === 'reported' };
  if (status === 'reported') return { kind: 'reported', logP, as: reported?.kind ?? 'ordinary' };
  if (status === 'exact') return { kind: 'exact', logP };
  if (status !== 'success') return { kind: 'counted', logP, reason: status, atFloor, curve: fit };
  const refined = { logP, atFloor, assumedSampleSize, isFar: isFarExtrapolation(fit) };
  if (method === 'gpd' || method === 'gamma') return { kind: method, curve: fit, ...refined };
  return { kind: method === 'pooled' ? method : 'calibrated', ...refined };
}

/** A test's answer, and its default one if an option set by hand touched it. `isOwn`: the re-fit is of this test alone. */
export function resolveAnswer(
  usual: TestOutcomes,
  refit: (TestOutcomes & { readonly isOwn: boolean }) | undefined,
  reported?: ReportedP,
): { readonly answer: Answer; readonly byDefault?: Answer } {
  const byDefault = answerOf(usual, reported);
  if (!refit) return { answer: byDefault };
  const answer = answerOf(refit, reported);
  // A test's own re-fit is marked even where p stays, unless that p owes nothing to a fit.
  const isTouched = !Object.is(answer.logP, byDefault.logP) || (refit.isOwn && !isFromRawData(answer));
  return isTouched ? { answer, byDefault } : { answer };
}

export const isFromRawData = (answer: Answer): boolean =>
  answer.kind === 'computed' || (answer.kind === 'counted' && answer.reason === 'enough');

const EXACT_WAYS: readonly ComputedP['how'][] = ['enumeration', 'exact-law'];

export const isComputedExactly = (answer: Answer): boolean =>
  answer.kind === 'computed' && EXACT_WAYS.includes(answer.how);

/** It was computed by sampling, and so has a 95% interval. */
export const hasInterval = (answer: Answer): boolean =>
  answer.kind === 'computed' && answer.how !== 'bound' && !isComputedExactly(answer);

export const isAtFloor = (answer: Answer): boolean => 'atFloor' in answer && answer.atFloor;
export const isFar = (answer: Answer): boolean => 'isFar' in answer && answer.isFar;
export const assumesSampleSize = (answer: Answer): boolean => 'assumedSampleSize' in answer && answer.assumedSampleSize;

/** A small p-value that should have been refined and could not be. */
export const isNotRefined = (answer: Answer): boolean =>
  answer.kind === 'counted' &&
  answer.reason !== 'not_selected' &&
  answer.reason !== 'empirical' &&
  answer.reason !== 'enough';

/** Its p only caps the truth: the file gave a zero or a limit and has no null, or it is too small to compute. */
export const isBoundOnly = (answer: Answer): boolean =>
  answer.kind === 'computed'
    ? answer.how === 'bound'
    : answer.kind === 'reported' && answer.as !== 'ordinary' && answer.as !== 'floor';

/** The exports' column. */
export function statusOf(answer: Answer): Status {
  if (answer.kind === 'counted') return answer.reason === 'enough' ? 'success' : answer.reason;
  return answer.kind === 'none'
    ? 'invalid'
    : answer.kind === 'exact' || answer.kind === 'reported'
      ? answer.kind
      : 'success';
}
