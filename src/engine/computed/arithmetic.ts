export const sumOf = (values: Float64Array): number => values.reduce((sum, value) => sum + value, 0);

export const sumOfSizes = (values: Float64Array): number => values.reduce((sum, value) => sum + Math.abs(value), 0);

export const sumOfSquares = (values: Float64Array): number => values.reduce((sum, value) => sum + value * value, 0);

export const largestSize = (values: Float64Array): number =>
  values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

export function centred(values: Float64Array): Float64Array {
  const mean = sumOf(values) / values.length;
  return values.map((value) => value - mean);
}

/** Ranks from 1, with tied values sharing the mean of theirs. */
export function midranks(values: Float64Array): Float64Array {
  const order = [...values.keys()].sort((a, b) => values[a] - values[b]);
  const ranks = new Float64Array(values.length);
  for (let first = 0, end = 0; first < order.length; first = end) {
    while (end < order.length && values[order[end]] === values[order[first]]) end++;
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

/** How far apart two sums of these values can be that are equal in decimals, as 0.1 + 0.2 and 0.3 are. */
export const sumNoise = (values: Float64Array): number => 2 * values.length * gridStep(sumOfSizes(values));

/** The same as a share of the values' spread, for a statistic that is not a sum. */
export const relativeNoise = (values: Float64Array): number =>
  sumNoise(values) / Math.sqrt(sumOfSquares(centred(values)));
