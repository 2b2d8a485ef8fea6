import type { Gpd } from '../gpd';
import type { Choice } from '../settings';

/**
 * A way to fit a GPD. `y` holds the excesses: positive, ascending, not all equal and scaled to mean 1,
 * so that an estimator never meets the statistic's units. It must not change or keep `y`.
 */
export interface Estimator extends Choice {
  /** The fit with no constraint but the data's own. Undefined if it fails. */
  readonly fit: (y: Float64Array) => Gpd | undefined;
  /**
   * The fit whose end point is at or past `limit`, which exceeds every excess and is Infinity for a shape of at least 0.
   * `free` is what `fit` gave, and may already comply. Absent if the estimator cannot be constrained.
   */
  readonly constrain?: (y: Float64Array, limit: number, free: Gpd) => Gpd | undefined;
}
