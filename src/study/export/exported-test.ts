import { isBoundOnly } from '../describe';
import { toProbability } from '../format';
import type { Grade, SettingsLayer, TestResult } from '../types';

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
  readonly method: TestResult['method'] | null;
  readonly status: TestResult['status'];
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
}

const orNull = (value: number): number | null => (Number.isNaN(value) ? null : value);

/** Adding 0 turns −0 into 0. */
const log10 = (logP: number): number | null => (Number.isFinite(logP) ? logP / Math.LN10 + 0 : null);

const ROUND_TRIP_ERROR = 2e-13;

/** exp(ln 0.05) is not quite 0.05, and a filter such as p ≤ 0.05 would notice. So a value that is known exactly is restored. */
function probability(logP: number, known: number): number | null {
  if (Number.isNaN(logP)) return null;
  const p = toProbability(logP);
  if (known >= p * (1 - ROUND_TRIP_ERROR) && known <= p * (1 + ROUND_TRIP_ERROR)) return known;
  const short = Math.round(p * 1e6) / 1e6;
  return Math.abs(short - p) <= p * ROUND_TRIP_ERROR ? short : p;
}

export function toRecord(test: TestResult): ExportedTest {
  const { reported, refit, computed } = test;
  const known =
    test.status === 'reported' && reported
      ? reported.value || (reported.bound ?? NaN)
      : ((test.doubled ? 2 : 1) * (test.exceeding + 1)) / (test.permutations + 1);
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
    method: test.status === 'invalid' ? null : test.method,
    status: test.status,
    threshold: orNull(test.threshold),
    exceedances: orNull(test.exceedances),
    shape: orNull(test.shape),
    scale: orNull(test.scale),
    epsilon: orNull(test.epsilon),
    constraintActive: test.method === 'gpd' ? test.constraintActive : null,
    pUnconstrained: probability(test.logPUnconstrained, known),
    log10PUpper: log10(test.logPUpper),
    pReported: orNull(reported?.value ?? NaN),
    pIsBound: isBoundOnly(test),
    significant: Number.isNaN(test.logPAdjusted) ? null : test.significant,
    grade: test.grade ?? null,
    permutationsNeeded: orNull(test.permutationsNeeded),
    refitted: refit !== undefined,
    refitSettings: refit?.settings ?? null,
    pDefault: refit ? probability(refit.defaultLogP, known) : null,
    log10PDefault: refit ? log10(refit.defaultLogP) : null,
    atFloor: test.atFloor,
    pUpper: probability(test.logPUpper, known),
    assumedSampleSize: test.assumedSampleSize,
    log10PLow: computed && log10(computed.logPLower),
    log10PHigh: computed && log10(computed.logPUpper),
    log10PFitted: computed && log10(computed.logPFitted),
  };
}
