/** How many of the ascending values are less than `value`. The caller may know that the answer lies from `low` to `high`. */
export function countBelow(sorted: Float64Array, value: number, low = 0, high = sorted.length): number {
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** `countBelow` for many values, spared most of its cache misses. `binOf` rises with the value, from 0 to `lastBin`. */
export function binnedCountBelow(
  sorted: Float64Array,
  lastBin: number,
  binOf: (value: number) => number,
): (value: number) => number {
  const starts = new Int32Array(lastBin + 2);
  for (let i = 0; i < sorted.length; i++) starts[binOf(sorted[i]) + 1]++;
  for (let bin = 1; bin < starts.length; bin++) starts[bin] += starts[bin - 1];
  return (value) => {
    const bin = binOf(value);
    return countBelow(sorted, value, starts[bin], starts[bin + 1]);
  };
}

/** How many of the ascending values are greater than `value`. */
export function countAbove(sorted: Float64Array, value: number): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] > value) high = middle;
    else low = middle + 1;
  }
  return sorted.length - low;
}

export function hasDistinctValues(sorted: Float64Array, wanted: number): boolean {
  let distinct = Math.min(1, sorted.length);
  for (let i = 1; i < sorted.length && distinct < wanted; i++) if (sorted[i] !== sorted[i - 1]) distinct++;
  return distinct >= wanted;
}

/** Of values in any order. Of two middle ones it takes the larger. */
export const median = (values: readonly number[]): number => Float64Array.from(values).sort()[values.length >> 1];

export const mean = (values: readonly number[]): number =>
  values.reduce((sum, value) => sum + value, 0) / values.length;
