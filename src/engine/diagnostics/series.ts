import type { Gpd } from '../gpd';
import { countAbove } from '../numeric/sorted';

export interface Curve {
  readonly x: number[];
  readonly y: number[];
}

export interface Band {
  readonly x: number[];
  readonly lower: number[];
  readonly upper: number[];
}

/** A GPD for the values above a threshold. */
export interface FittedGpd extends Gpd {
  readonly threshold: number;
}

/** Half the width of a 95% normal interval, in standard errors. */
export const Z_95 = 1.959964;

export const evenSteps = (from: number, to: number, count: number): number[] =>
  Array.from({ length: count }, (_, step) => (step === count - 1 ? to : from + ((to - from) * step) / (count - 1)));

/** At most `most` whole numbers from `first` ≥ 1 to `last`, both included: every one at first, then ever wider apart. */
export function thinRanks(first: number, last: number, most: number): number[] {
  const ranks: number[] = [];
  for (let rank = first; rank <= last;) {
    ranks.push(rank);
    const left = most - ranks.length;
    rank = left >= last - rank ? rank + 1 : Math.max(rank + 1, Math.round(rank * (last / rank) ** (1 / left)));
  }
  return ranks;
}

/** The values above the threshold, ascending. A view, not a copy. */
export const valuesAbove = (sorted: Float64Array, threshold: number): Float64Array =>
  sorted.subarray(sorted.length - countAbove(sorted, threshold));
