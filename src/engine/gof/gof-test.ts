import type { Gpd } from '../gpd';
import type { Choice } from '../settings';

/** A fit passes when its p-value exceeds this. */
export const GOF_LEVEL = 0.05;

export interface GofTest extends Choice {
  /**
   * `y` is as an `Estimator` gets it, and `fit` is on its scale: the free LME in the threshold search, else the final fit.
   * A test whose null law needs another estimate makes that itself and ignores `fit`.
   */
  readonly logP: (y: Float64Array, fit: Gpd) => number;
}
