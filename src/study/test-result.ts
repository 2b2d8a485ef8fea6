import { MOST_PERMUTATIONS, permutationsToSettle } from '../engine/calibrated/settle';
import { logPOfTail, type TestFit } from '../engine/test-fit';
import { isFarExtrapolation } from './detail/far-extrapolation';
import type { Adjustment } from './family/adjustment';
import { judgeReported } from './reported';
import type { TestTable } from './run/test-table';
import type { TestResult } from './types';

/** What a file's tests are judged by. */
export interface Judgement {
  readonly adjustment: Adjustment;
  /** Where the file's tests start in the adjustment. */
  readonly offset: number;
  /** How many the design has, if it is given, or else roughly, if repeats reveal it. */
  readonly relabellings: { readonly given?: number; readonly revealed?: number };
}

/** No number of permutations sees more relabellings than a design has. Running each once settles any call, if they are known. */
function permutationsFor(
  fit: TestFit,
  logCutoff: number,
  { given = Infinity, revealed = Infinity }: Judgement['relabellings'],
): number {
  const needed = permutationsToSettle(logPOfTail(fit.logP, fit), logPOfTail(logCutoff, fit), fit.permutations);
  if (given < Infinity) return given <= MOST_PERMUTATIONS ? Math.min(needed, given) : needed;
  return needed >= revealed ? Infinity : needed;
}

export function toTestResult(
  index: number,
  fit: TestFit,
  tests: TestTable,
  judgement: Judgement | undefined,
  { refit, computed, notComputed }: Pick<TestResult, 'refit' | 'computed' | 'notComputed'>,
): TestResult {
  const significance = judgement?.adjustment.significance;
  const place = index + (judgement?.offset ?? 0);
  const reported = tests.reported(index);
  const grade = significance?.grade(place, fit);
  const logPCutoff = significance && grade === 'fragile' ? significance.logCutoff(place) : NaN;
  const permutationsNeeded =
    judgement && grade === 'fragile' ? permutationsFor(fit, logPCutoff, judgement.relabellings) : NaN;
  // Spelled out, because spreading an object this wide makes it several times slower to build and to read.
  return {
    status: fit.status,
    method: fit.method,
    permutations: fit.permutations,
    missing: fit.missing,
    exceeding: fit.exceeding,
    ties: fit.ties,
    statistic: fit.statistic,
    logPEmpirical: fit.logPEmpirical,
    logP: fit.logP,
    logPUnconstrained: fit.logPUnconstrained,
    logPUpper: fit.logPUpper,
    logPUpperByCount: fit.logPUpperByCount,
    threshold: fit.threshold,
    exceedances: fit.exceedances,
    shape: fit.shape,
    scale: fit.scale,
    epsilon: fit.epsilon,
    gofP: fit.gofP,
    shapeUnconstrained: fit.shapeUnconstrained,
    scaleUnconstrained: fit.scaleUnconstrained,
    constraintActive: fit.constraintActive,
    assumedSampleSize: fit.assumedSampleSize,
    offCentre: fit.offCentre,
    skewed: fit.skewed,
    doubled: fit.doubled,
    unclearTies: fit.unclearTies,
    atFloor: fit.atFloor,
    index,
    id: tests.ids[index],
    observed: tests.observed(index),
    effect: tests.effect(index),
    span: tests.span(index),
    reported: reported && judgeReported(reported, fit),
    problem: tests.problems.get(index),
    logPAdjusted: significance?.logPAdjusted[place] ?? NaN,
    significant: significance?.isSignificant(place) ?? false,
    significantBefore: significance?.wasSignificant(place) ?? false,
    grade,
    logPCutoff,
    permutationsNeeded,
    needsEnumeration: permutationsNeeded < Infinity && permutationsNeeded === judgement?.relabellings.given,
    farExtrapolation: isFarExtrapolation(fit),
    refit,
    computed,
    notComputed,
  };
}
