export const sumOf = (values: Float64Array): number => values.reduce((sum, value) => sum + value, 0);

export const sumOfSizes = (values: Float64Array): number => values.reduce((sum, value) => sum + Math.abs(value), 0);

export const sumOfSquares = (values: Float64Array): number => values.reduce((sum, value) => sum + value * value, 0);

export const largestSize = (values: Float64Array): number =>
  values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

export function centred(values: Float64Array): Float64Array {
  // A large offset goes first, or the sum would lose the digits that matter.
  const shifted = values.map((value) => value - values[0]);
  const mean = sumOf(shifted) / values.length;
  return shifted.map((value) => value - mean);
}

/** Ranks from 1. Values within `noise` of each other are tied, and share the mean of their ranks. */
export function midranks(values: Float64Array, noise: number = 0): Float64Array {
  const order = [...values.keys()].sort((a, b) => values[a] - values[b]);
  const ranks = new Float64Array(values.length);
  for (let first = 0, end = 0; first < order.length; first = end) {
    while (end < order.length && values[order[end]] <= values[order[first]] + noise) end++;
    for (let at = first; at < end; at++) ranks[order[at]] = (first + end + 1) / 2;
  }
  return ranks;
}

/** The step of a grid so coarse that sums of its points are exact, as long as they stay within four times `total`. */
export const gridStep = (total: number): number => 2 ** (Math.ceil(Math.log2(total || 1)) - 51);

/** Adding this and taking it away again rounds a number to the grid. */
export const gridShift = (total: number): number => 1.5 * 2 ** 52 * gridStep(total);

export const toGrid = (value: number, shift: number): number => value + shift - shift;

/** The values, moved by no more than their sum's rounding error, so that they add up alike in any order. */
export function onGrid(values: Float64Array): Float64Array {
  const shift = gridShift(sumOfSizes(values));
  return values.map((value) => toGrid(value, shift));
}

/** The relative error of stored values. One with fifteen digits, such as a third, may have been cut off there in print. */
export const storageError = (raw: Float64Array): number =>
  raw.every((value) => Number(value.toPrecision(14)) === value) ? Number.EPSILON : 5e-15;

/**
 * How far apart two sums of `values` can be that are equal in decimals, as 0.1 + 0.2 and 0.3 are. `raw` are the data
 * that they were made from, whose own rounding a centring or a difference hides.
 */
export const sumNoise = (values: Float64Array, raw: Float64Array): number =>
  2 * values.length * gridStep(sumOfSizes(values)) + storageError(raw) * sumOfSizes(raw);

/** The same as a share of the values' spread, for a statistic that is not a sum. */
export function relativeNoise(raw: Float64Array): number {
  const values = centred(raw);
  return sumNoise(values, raw) / Math.sqrt(sumOfSquares(values));
}
