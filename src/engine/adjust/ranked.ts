import { countAbove } from '../numeric/sorted';

/** A family's ln p in ascending order. Its last values are equal and need not be listed, so its size costs nothing. */
export interface Ranked {
  readonly sorted: Float64Array;
  /** The unlisted values included. */
  readonly count: number;
  /** Each unlisted value. No listed one is larger. */
  readonly rest: number;
}

export const unlistedIn = ({ sorted, count }: Ranked): number => count - sorted.length;

export const rankedAbove = (family: Ranked, logP: number): number =>
  countAbove(family.sorted, logP) + (family.rest > logP ? unlistedIn(family) : 0);
