/** More values than this show nothing new about a null's scale. */
export const MOST_COMPARED_VALUES = 1000;

/** Some of a null's finite values, taken evenly from all of it, since it may be sorted. */
export function thinned(values: Float64Array, most: number = MOST_COMPARED_VALUES): Float64Array {
  const count = Math.min(values.length, most);
  const picked = new Float64Array(count);
  let kept = 0;
  for (let at = 0; at < count; at++) {
    const value = values[Math.floor((at * values.length) / count)];
    if (Number.isFinite(value)) picked[kept++] = value;
  }
  return picked.subarray(0, kept);
}

export const quantileOf = (values: ArrayLike<number>, share: number): number =>
  new Float64Array(values).sort()[Math.floor(share * (values.length - 1) + 0.5)];

export function meanOf(values: ArrayLike<number>): number {
  let sum = 0;
  for (let at = 0; at < values.length; at++) sum += values[at];
  return sum / values.length;
}

export const shareOf = <T>(items: readonly T[], holds: (item: T) => boolean): number =>
  items.filter(holds).length / items.length;

export function deviationOf(values: Float64Array): number {
  const mean = meanOf(values);
  let sum = 0;
  for (let at = 0; at < values.length; at++) sum += (values[at] - mean) ** 2;
  return Math.sqrt(sum / values.length);
}

/** Over the length that both have. NaN where either is constant. */
export function correlationOf(first: Float64Array, second: Float64Array): number {
  const [a, b] = [first.subarray(0, second.length), second.subarray(0, first.length)];
  const [meanA, meanB] = [meanOf(a), meanOf(b)];
  return meanOf(a.map((value, at) => (value - meanA) * (b[at] - meanB))) / (deviationOf(a) * deviationOf(b));
}

/** Where nine in ten of the values lie, such as `-1.6 to 1.7`. */
export function describeRange(values: ArrayLike<number>): string {
  const [low, high] = [0.05, 0.95].map((share) => Number(quantileOf(values, share).toPrecision(3)));
  return low === high ? String(low) : `${low} to ${high}`;
}
