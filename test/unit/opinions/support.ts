import { excessesOver } from '../../../src/engine/excesses';
import { gpdQuantile } from '../../../src/engine/gpd';
import { createRandom } from '../../../src/engine/random';

export const ascending = (length: number, valueAt: (index: number) => number) =>
  Float64Array.from({ length }, (_, i) => valueAt(i)).sort();

export function gpdSample(seed: number, length: number, shape: number) {
  const { exponential } = createRandom(seed);
  return ascending(length, () => gpdQuantile(-exponential(), shape, 1));
}

/** The excesses as estimators take them, in an array of their own. */
export function excessesOf(sorted: Float64Array, threshold = 0) {
  const { y, unit } = excessesOver(sorted, threshold);
  return { y: y.slice(), unit };
}
