import { choiceNamed } from '../choice';
import { countBelow } from '../numeric/sorted';
import { adjustRanked, rankKnown } from './adjust';
import { ADJUSTMENTS } from './list';
import { type Ranked, unlistedIn } from './ranked';

/** Up to this many tests times significant tests, an adjustment with no rule for its cutoffs is run again for each question. */
const MOST_TO_RERUN = 400_000;
const BISECTIONS = 16;
/** In ln p. A cutoff is sought no further than this below the first p-value that is not significant. */
const WIDEST_BRACKET = 30;

/** How far each significant p-value of a family could rise and stay significant, the others staying as they are. */
export class Headroom {
  private readonly family: Ranked;
  private readonly sorted: Float64Array;
  private readonly ruled: ((index: number) => number) | undefined;
  private searched: number | undefined;
  private entry: number | undefined;
  private readonly reruns = new Map<string, boolean>();

  constructor(
    logP: Float64Array,
    private readonly significant: number,
    private readonly method: string,
    private readonly trueNullShare: number | string,
    private readonly logAlpha: number,
    missing: number = 0,
  ) {
    this.family = rankKnown(logP, missing);
    this.sorted = this.family.sorted;
    this.ruled = choiceNamed(ADJUSTMENTS, method).cutoffs?.(this.family, significant, logAlpha);
  }

  /** ln of the p-value up to which a significant test with this ln p stays significant. */
  cutoff(logP: number): number {
    if (this.ruled) return this.ruled(countBelow(this.sorted, logP));
    // The smallest p-value leaves the largest gap behind it, and so has the lowest cutoff.
    return Math.max(logP, (this.searched ??= this.searchCutoff(this.sorted[0])));
  }

  /** ln of the p-value down to which a test that is not significant must fall to become so, the others staying as they are. */
  entryCutoff(): number {
    return (this.entry ??= this.searchEntry());
  }

  staysSignificant(logP: number, raised: number): boolean {
    if (raised <= logP) return true;
    if (this.ruled || this.family.count * this.significant > MOST_TO_RERUN) return raised <= this.cutoff(logP);
    const key = `${logP} ${raised}`;
    const stays = this.reruns.get(key) ?? this.rerun(logP, raised);
    this.reruns.set(key, stays);
    return stays;
  }

  private adjusted(sorted: Float64Array): Float64Array {
    return adjustRanked({ ...this.family, sorted }, this.method, this.trueNullShare);
  }

  private rerun(logP: number, raised: number): boolean {
    const changed = this.sorted.slice();
    const [from, to] = [countBelow(changed, logP), countBelow(changed, raised) - 1];
    changed.copyWithin(from, from + 1, to + 1)[to] = raised;
    return Math.min(0, this.adjusted(changed)[to]) <= this.logAlpha;
  }

  /** It lowers the largest p-value, which lifts the most others by a rank and so has the highest cutoff. */
  private searchEntry(): number {
    const changed = new Float64Array(this.sorted.length + Math.min(1, unlistedIn(this.family)));
    let [low, high] = [this.logAlpha - WIDEST_BRACKET, 0];
    for (let round = 0; round < BISECTIONS; round++) {
      const middle = (low + high) / 2;
      const to = Math.min(countBelow(this.sorted, middle), changed.length - 1);
      changed.set(this.sorted);
      changed.copyWithin(to + 1, to)[to] = middle;
      if (this.adjusted(changed)[to] <= this.logAlpha) low = middle;
      else high = middle;
    }
    return low;
  }

  private searchCutoff(logP: number): number {
    let high = this.sorted.at(this.significant) ?? 0;
    let low = Math.max(logP, high - WIDEST_BRACKET);
    const lastSignificant = this.sorted[this.significant - 1];
    if (lastSignificant > low && this.rerun(logP, lastSignificant)) low = lastSignificant;
    for (let round = 0; round < BISECTIONS && low < high; round++) {
      const middle = (low + high) / 2;
      if (this.rerun(logP, middle)) low = middle;
      else high = middle;
    }
    return low;
  }
}
