import { adjustLogP } from '../engine/adjust/adjust';
import { Headroom } from '../engine/adjust/headroom';
import type { TestFit } from '../engine/test-fit';
import type { FileSettings, Grade } from './types';

/** Lets a p-value that equals the level count as significant after its trip through logarithms. */
const ROUNDING = 1e-12;

/** The multiple-testing outcome for all of a file's tests. */
export class Significance {
  readonly logPAdjusted: Float64Array;
  private readonly before: Uint8Array;
  private readonly logAlpha: number;
  private cachedHeadroom: Headroom | undefined;

  constructor(
    private readonly logP: Float64Array,
    logPEmpirical: Float64Array,
    private readonly settings: FileSettings,
  ) {
    const { adjust, trueNullShare, alpha } = settings;
    this.logAlpha = Math.log(alpha) + ROUNDING;
    this.logPAdjusted = adjustLogP(logP, adjust, trueNullShare);
    const adjustedBefore = adjustLogP(logPEmpirical, adjust, trueNullShare);
    this.before = new Uint8Array(logP.length).map((_, index) => Number(adjustedBefore[index] <= this.logAlpha));
  }

  isSignificant(index: number): boolean {
    return this.logPAdjusted[index] <= this.logAlpha;
  }

  wasSignificant(index: number): boolean {
    return this.before[index] === 1;
  }

  /** Whether the test would still be significant with a bound in place of its p-value, the others staying as they are. */
  grade(index: number, fit: Pick<TestFit, 'logPUpper' | 'logPUpperByCount'>): Grade | undefined {
    if (!this.isSignificant(index) || Number.isNaN(fit.logPUpper)) return undefined;
    if (this.headroom.staysSignificant(this.logP[index], fit.logPUpperByCount)) return 'resolved';
    return this.headroom.staysSignificant(this.logP[index], fit.logPUpper) ? 'safe' : 'fragile';
  }

  /** The largest p with which the test would be significant, the others staying as they are. */
  logCutoff(index: number): number {
    return this.headroom.cutoff(this.logP[index]);
  }

  /** Only grades need it. */
  private get headroom(): Headroom {
    return (this.cachedHeadroom ??= new Headroom(
      this.logP,
      this.logPAdjusted.reduce((count, _, index) => count + Number(this.isSignificant(index)), 0),
      this.settings.adjust,
      this.settings.trueNullShare,
      this.logAlpha,
    ));
  }
}
