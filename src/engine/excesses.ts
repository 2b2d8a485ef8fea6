import { scaleExcesses } from './numeric/kernels';
import { createScratch } from './numeric/scratch';
import { countAbove } from './numeric/sorted';

export const FEWEST_EXCEEDANCES = 10;

export interface Excesses {
  /** Ascending, in multiples of `unit`. It lives in a work array until the next call of `excessesOver`. */
  readonly y: Float64Array;
  /** The mean excess. */
  readonly unit: number;
}

const scratch = createScratch();

/** The excesses as estimators take them. Undefined if they are too few, all equal or not finite. */
export function excessesOver(sorted: Float64Array, threshold: number): Excesses | undefined {
  const count = countAbove(sorted, threshold);
  const first = sorted.length - count;
  if (count < FEWEST_EXCEEDANCES || sorted[first] === sorted[sorted.length - 1]) return undefined;
  const y = scratch(count);
  const unit = scaleExcesses(y, sorted.subarray(first), threshold);
  return 1 / unit > 0 && 1 / unit < Infinity ? { y, unit } : undefined;
}
