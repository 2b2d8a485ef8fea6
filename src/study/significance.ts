import { adjustLogP } from '../engine/adjust/adjust';
import { ADJUSTMENTS } from '../engine/adjust/list';
import { logBinomialUpperBound } from '../engine/calibrated/binomial-bound';
import { permutationsToSettle } from '../engine/calibrated/settle';
import { logPOfTail, logPOfTest, type TestFit } from '../engine/test-fit';
import type { FileSettings, Grade } from './types';

/** Lets a p-value that equals the level count as significant after its trip through logarithms. */
const ROUNDING = 1e-12;

/** The multiple-testing outcome for all of a file's tests. */
export class Significance {
  readonly logPAdjusted: Float64Array;
  private readonly before: Uint8Array;
  private readonly logAlpha: number;
  /** The largest p that the adjustment would still call significant for a test, the others staying as they are. */
  private readonly logCutoff: (index: number) => number;
  private readonly binomialBounds = new Map<string, number>();

  constructor(logP: Float64Array, logPEmpirical: Float64Array, { adjust, trueNullShare, alpha }: FileSettings) {
    this.logAlpha = Math.log(alpha) + ROUNDING;
    this.logPAdjusted = adjustLogP(logP, adjust, trueNullShare);
    const adjustedBefore = adjustLogP(logPEmpirical, adjust, trueNullShare);
    this.before = new Uint8Array(logP.length).map((_, index) => Number(adjustedBefore[index] <= this.logAlpha));
    // Bonferroni's cutoff is always safe, also for an outright 0, which gives no ratio.
    const safest = -Math.log(logP.length);
    const ownRatio = (index: number): number =>
      Math.max(safest, Math.min(0, logP[index] > -Infinity ? logP[index] - this.logPAdjusted[index] : safest));
    const sharedRatio = logP.reduce(
      (most, _, index) => (this.isSignificant(index) ? Math.max(most, ownRatio(index)) : most),
      safest,
    );
    const hasOwn = ADJUSTMENTS.find(({ name }) => name === adjust)?.hasOwnCutoffs;
    this.logCutoff = (index) => this.logAlpha + (hasOwn ? ownRatio(index) : sharedRatio);
  }

  isSignificant(index: number): boolean {
    return this.logPAdjusted[index] <= this.logAlpha;
  }

  wasSignificant(index: number): boolean {
    return this.before[index] === 1;
  }

  grade(index: number, fit: TestFit): Grade | undefined {
    if (!this.isSignificant(index) || Number.isNaN(fit.logPUpper)) return undefined;
    if (fit.status === 'exact' || logPOfTest(this.binomialBound(fit), fit) <= this.logCutoff(index)) return 'resolved';
    return fit.logPUpper <= this.logCutoff(index) ? 'safe' : 'fragile';
  }

  permutationsNeeded(index: number, fit: TestFit): number {
    return permutationsToSettle(logPOfTail(fit.logP, fit), logPOfTail(this.logCutoff(index), fit), fit.permutations);
  }

  private binomialBound({ exceeding, permutations }: TestFit): number {
    const key = `${exceeding}/${permutations}`;
    const bound = this.binomialBounds.get(key) ?? logBinomialUpperBound(exceeding, permutations);
    this.binomialBounds.set(key, bound);
    return bound;
  }
}
