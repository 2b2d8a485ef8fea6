import type { FitMethod, Status } from '../../engine/test-fit';
import { type Answer, assumesSampleSize, isAtFloor, isBoundOnly, isFar, statusOf } from '../../study/results/answer';
import type { Grade, TestResult } from '../../study/results/types';
import type { SettingsLayer } from '../../study/settings/options';
import { toProbability } from '../format';
import { headlineOf } from '../summary/headline';
import type { StudySummary } from '../summary/summary';

/** One test as JSON, CSV and TSV give it. docs/overview.md explains each key. */
export interface ExportedTest {
  /** Only where a family's files are listed together. */
  readonly file?: string;
  readonly id: string;
  readonly observed: number | null;
  readonly permutations: number | null;
  readonly pEmpirical: number | null;
  readonly p: number | null;
  readonly log10P: number | null;
  readonly pAdjusted: number | null;
  readonly log10PAdjusted: number | null;
  readonly method: FitMethod | null;
  readonly status: Status;
  readonly threshold: number | null;
  readonly exceedances: number | null;
  readonly shape: number | null;
  readonly scale: number | null;
  readonly epsilon: number | null;
  readonly constraintActive: boolean | null;
  readonly pUnconstrained: number | null;
  readonly log10PUpper: number | null;
  readonly pReported: number | null;
  readonly pIsBound: boolean;
  readonly significant: boolean | null;
  readonly grade: Grade | null;
  readonly permutationsNeeded: number | null;
  readonly refitted: boolean;
  readonly refitSettings: SettingsLayer | null;
  readonly pDefault: number | null;
  readonly log10PDefault: number | null;
  readonly atFloor: boolean;
  readonly pUpper: number | null;
  readonly assumedSampleSize: boolean;
  /** Only for a computed p: its 95% interval, and what the tail fit gave. */
  readonly log10PLow?: number | null;
  readonly log10PHigh?: number | null;
  readonly log10PFitted?: number | null;
  /** Not significant, but it would be at the low end of its interval. Null without the option `bounds`. */
  readonly nearMiss: boolean | null;
  /** What to report: the number, whether it is a mere bound, its adjusted value, and the sentence. Null where that is a bound and JSON is written without the option `bounds`. */
  readonly reportP: number | null;
  readonly reportIsBound: boolean | null;
  readonly reportPAdjusted: number | null;
  readonly reportSentence: string | null;
}

const orNull = (value: number = NaN): number | null => (Number.isNaN(value) ? null : value);

/** Adding 0 turns −0 into 0. */
export const log10 = (logP: number = NaN): number | null => (Number.isFinite(logP) ? logP / Math.LN10 + 0 : null);

const ROUND_TRIP_ERROR = 2e-13;

/** exp(ln 0.05) is not quite 0.05, and a filter such as p ≤ 0.05 would notice. So a value that is known exactly is restored. */
function probability(logP: number, known: number): number | null {
  if (Number.isNaN(logP)) return null;
  const p = toProbability(logP);
  if (known >= p * (1 - ROUND_TRIP_ERROR) && known <= p * (1 + ROUND_TRIP_ERROR)) return known;
  const short = Math.round(p * 1e6) / 1e6;
  return Math.abs(short - p) <= p * ROUND_TRIP_ERROR ? short : p;
}

/** A full enumeration may hold the observed labelling already, and then none is added. */
function countedP({ doubled, exceeding, permutations, logPEmpirical }: TestResult): number {
  const adding = (added: number): number => ((doubled ? 2 : 1) * (exceeding + added)) / (permutations + added);
  return adding(Math.log(adding(0)) === logPEmpirical ? 0 : 1);
}

function methodOf({ kind }: Answer): FitMethod | null {
  return kind === 'none' ? null : kind === 'exact' || kind === 'counted' ? 'empirical' : kind;
}

export function toRecord(test: TestResult, summary: StudySummary): ExportedTest {
  // An estimate far beyond the permutations is not offered for want of its bound.
  const isReportable = Number.isFinite(test.logP) && !(isFar(test.answer) && Number.isNaN(test.logPUpper));
  const headline = isReportable ? headlineOf(test, summary) : undefined;
  const { reported, refit, answer } = test;
  const known = answer.kind === 'reported' && reported ? reported.value || (reported.bound ?? NaN) : countedP(test);
  const curve = 'curve' in answer ? answer.curve : undefined;
  const [gpd, computed] = [
    answer.kind === 'gpd' ? answer.curve : undefined,
    answer.kind === 'computed' ? answer : undefined,
  ];
  const logPUpper = summary.settings.bounds ? test.logPUpper : NaN;
  return {
    file: test.file,
    id: test.id,
    observed: orNull(test.observed),
    permutations: orNull(test.permutations),
    pEmpirical: probability(test.logPEmpirical, known),
    p: probability(test.logP, known),
    log10P: log10(test.logP),
    pAdjusted: probability(test.logPAdjusted, known),
    log10PAdjusted: log10(test.logPAdjusted),
    method: methodOf(answer),
    status: statusOf(answer),
    threshold: orNull(curve?.threshold),
    exceedances: orNull(curve?.exceedances),
    shape: orNull(curve?.shape),
    scale: orNull(curve?.scale),
    epsilon: orNull(curve?.epsilon),
    constraintActive: gpd?.constraintActive ?? null,
    pUnconstrained: probability(gpd?.logPUnconstrained ?? NaN, known),
    log10PUpper: log10(logPUpper),
    pReported: orNull(reported?.value),
    pIsBound: isBoundOnly(answer),
    significant: Number.isNaN(test.logPAdjusted) ? null : test.significant,
    grade: test.grade ?? null,
    permutationsNeeded: orNull(test.fragility?.permutationsNeeded),
    refitted: refit !== undefined,
    refitSettings: refit?.settings ?? null,
    pDefault: refit ? probability(refit.byDefault.logP, known) : null,
    log10PDefault: refit ? log10(refit.byDefault.logP) : null,
    atFloor: isAtFloor(answer),
    pUpper: probability(logPUpper, known),
    assumedSampleSize: assumesSampleSize(answer),
    log10PLow: computed && log10(computed.logPLower),
    log10PHigh: computed && log10(computed.logPUpper),
    log10PFitted: computed && log10(computed.logPFitted),
    nearMiss: summary.settings.bounds && !Number.isNaN(test.logPAdjusted) ? test.isNearMiss : null,
    reportP: headline ? probability(headline.logP, known) : null,
    reportIsBound: headline?.isBound ?? null,
    reportPAdjusted: headline ? probability(headline.logPAdjusted, known) : null,
    reportSentence: headline?.sentence ?? null,
  };
}
