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

  /** The family has `missing` more tests than the lists, with p = 1. */
  constructor(
    private readonly listOf: (key: 'logP' | 'logPEmpirical' | 'logPCautious') => Float64Array,
    private readonly settings: FileSettings,
    private readonly missing: number = 0,
  ) {
    const logP = (this.logP = listOf('logP'));
    this.logAlpha = Math.log(settings.alpha) + ROUNDING;
    this.logPAdjusted = this.adjusted(logP);
    const adjustedBefore = this.adjusted(listOf('logPEmpirical'));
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
    return (this.cautious ??= this.adjusted(this.listOf('logPCautious')))[index];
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

  private adjusted(logP: Float64Array): Float64Array {
    return adjustLogP(logP, this.settings.adjust, this.settings.trueNullShare, this.missing);
  }

  /** Only grades need it. */
  private get headroom(): Headroom {
    return (this.cachedHeadroom ??= new Headroom(
      this.logP,
      this.logPAdjusted.reduce((count, _, index) => count + Number(this.isSignificant(index)), 0),
      this.settings.adjust,
      this.settings.trueNullShare,
      this.logAlpha,
      this.missing,
    ));
  }
}
