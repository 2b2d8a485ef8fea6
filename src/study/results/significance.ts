import { adjustLogP } from '../../engine/adjust/adjust';
import { Headroom } from '../../engine/adjust/headroom';
import type { Bounds } from '../../engine/upper-bound';
import type { FileSettings } from '../settings/options';
import type { Grade } from './types';

/** Lets a p-value that equals the level count as significant after its trip through logarithms. */
const ROUNDING = 1e-12;

/** The multiple-testing outcome for all of a file's tests. */
export class Significance {
  readonly logPAdjusted: Float64Array;
  private readonly before: Uint8Array;
  private readonly logAlpha: number;
  private readonly logP: Float64Array;
  private cachedHeadroom: Headroom | undefined;
  private cautious: Float64Array | undefined;

  constructor(
    private readonly listOf: (key: 'logP' | 'logPEmpirical' | 'logPCautious') => Float64Array,
    private readonly settings: FileSettings,
  ) {
    const { adjust, trueNullShare, alpha } = settings;
    const logP = (this.logP = listOf('logP'));
    this.logAlpha = Math.log(alpha) + ROUNDING;
    this.logPAdjusted = adjustLogP(logP, adjust, trueNullShare);
    const adjustedBefore = adjustLogP(listOf('logPEmpirical'), adjust, trueNullShare);
    this.before = new Uint8Array(logP.length).map((_, index) => Number(adjustedBefore[index] <= this.logAlpha));
  }

  isSignificant(index: number): boolean {
    return this.logPAdjusted[index] <= this.logAlpha;
  }

  wasSignificant(index: number): boolean {
    return this.before[index] === 1;
  }

  /** The adjusted p with every estimate far beyond the permutations at its bound. */
  cautiouslyAdjusted(index: number): number {
    const { adjust, trueNullShare } = this.settings;
    return (this.cautious ??= adjustLogP(this.listOf('logPCautious'), adjust, trueNullShare))[index];
  }

  /** Whether the test would still be significant with a bound in place of its p-value, the others staying as they are. */
  grade(index: number, fit: Bounds): Grade | undefined {
    if (!this.isSignificant(index) || Number.isNaN(fit.logPUpper)) return undefined;
    if (this.headroom.staysSignificant(this.logP[index], fit.logPUpperByCount)) return 'resolved';
    return this.headroom.staysSignificant(this.logP[index], fit.logPUpper) ? 'safe' : 'fragile';
  }

  /** The largest p with which the test would be significant, the others staying as they are. */
  logCutoff(index: number): number {
    return this.isSignificant(index) ? this.headroom.cutoff(this.logP[index]) : this.headroom.entryCutoff();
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
