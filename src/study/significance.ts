import { adjustLogP } from '../engine/adjust/adjust';
import { logBinomialUpperBound } from '../engine/calibrated/binomial-bound';
import { permutationsToSettle } from '../engine/calibrated/settle';
import type { TestFit } from '../engine/test-fit';
import type { FileSettings, Grade } from './types';

/** Lets a p-value that equals the level count as significant after its trip through logarithms. */
const ROUNDING = 1e-12;

/** The multiple-testing outcome for all of a file's tests. */
export class Significance {
  readonly logPAdjusted: Float64Array;
  private readonly before: Uint8Array;
  private readonly logAlpha: number;
  /** The largest p that the adjustment would still call significant, the other tests staying as they are. */
  private readonly logCutoff: number;
  private readonly binomialBounds = new Map<string, number>();

  constructor(logP: Float64Array, logPEmpirical: Float64Array, { adjust, trueNullShare, alpha }: FileSettings) {
    this.logAlpha = Math.log(alpha) + ROUNDING;
    this.logPAdjusted = adjustLogP(logP, adjust, trueNullShare);
    const adjustedBefore = adjustLogP(logPEmpirical, adjust, trueNullShare);
    this.before = new Uint8Array(logP.length).map((_, index) => Number(adjustedBefore[index] <= this.logAlpha));
    // Where every significant p is an outright 0 it gives no ratio, and Bonferroni's cutoff is the safe one.
    let logRatio = -Math.log(logP.length);
    logP.forEach((value, index) => {
      if (this.isSignificant(index) && value > -Infinity) logRatio = Math.max(logRatio, value - this.logPAdjusted[index]);
    });
    this.logCutoff = this.logAlpha + Math.min(0, logRatio);
  }

  isSignificant(index: number): boolean {
    return this.logPAdjusted[index] <= this.logAlpha;
  }

  wasSignificant(index: number): boolean {
    return this.before[index] === 1;
  }

  grade(index: number, fit: TestFit): Grade | undefined {
    if (!this.isSignificant(index) || Number.isNaN(fit.logPUpper)) return undefined;
    if (fit.status === 'exact' || this.binomialBound(fit) <= this.logCutoff) return 'resolved';
    return fit.logPUpper <= this.logCutoff ? 'safe' : 'fragile';
  }

  permutationsNeeded(fit: TestFit): number {
    return permutationsToSettle(fit.logP, this.logCutoff, fit.permutations);
  }

  private binomialBound({ exceeding, permutations }: TestFit): number {
    const key = `${exceeding}/${permutations}`;
    const bound = this.binomialBounds.get(key) ?? logBinomialUpperBound(exceeding, permutations);
    this.binomialBounds.set(key, bound);
    return bound;
  }
}
