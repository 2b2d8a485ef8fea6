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
  let sum = 0;
  for (let i = first; i < sorted.length; i++) sum += sorted[i] - threshold;
  const unit = sum / count;
  const inverse = 1 / unit;
  if (!(inverse > 0 && inverse < Infinity)) return undefined;
  const y = scratch(count);
  for (let i = 0; i < count; i++) y[i] = (sorted[first + i] - threshold) * inverse;
  return { y, unit };
}
