import { countBelow } from '../numeric/sorted';

/** The relative error of a stored value. One with fifteen digits, such as a third, may have been cut off there in print. */
export const STORAGE_ERROR = 5e-15;
/** Values lie at a large offset when they are so many times their range. */
const LARGE_OFFSET = 100;
/** Storage may tie sums that lie this share of the values' range apart, at most. More would raise p visibly. */
const MOST_ERROR = 1e-3;

/** Values, and how far their storage may have moved a sum of them. */
export interface Measured {
  readonly values: Float64Array;
  readonly error: number;
}

export const exactly = (values: Float64Array): Measured => ({ values, error: 0 });

export function sumOf(values: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < values.length; at++) sum += values[at];
  return sum;
}

export function sumOfSizes(values: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < values.length; at++) sum += Math.abs(values[at]);
  return sum;
}

export function innerProduct(first: Float64Array, second: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < first.length; at++) sum += first[at] * second[at];
  return sum;
}

export const sumOfSquares = (values: Float64Array): number => innerProduct(values, values);

export function largestSize(values: Float64Array): number {
  let most = 0;
  for (let at = 0; at < values.length; at++) if (Math.abs(values[at]) > most) most = Math.abs(values[at]);
  return most;
}

export function isConstant(values: Float64Array): boolean {
  for (let at = 1; at < values.length; at++) if (values[at] !== values[0]) return false;
  return true;
}

/** (value − origin) · factor, for each value. */
export function rescaled(values: Float64Array, factor: number, origin: number = 0): Float64Array {
  const result = new Float64Array(values.length);
  for (let at = 0; at < values.length; at++) result[at] = (values[at] - origin) * factor;
  return result;
}

export function centred(values: Float64Array): Float64Array {
  // A large offset goes first, or the sum would lose the digits that matter.
  const shifted = rescaled(values, 1, values[0]);
  const mean = sumOf(shifted) / values.length;
  for (let at = 0; at < values.length; at++) shifted[at] -= mean;
  return shifted;
}

/** The power of ten that makes whole numbers of the values, if they are decimals of at most fifteen digits. */
function decimalScale(values: Float64Array, size: number): number | undefined {
  let scale = 1;
  for (let at = 0; at < values.length; at++)
    while (Math.round(values[at] * scale) / scale !== values[at]) {
      scale *= 10;
      if (!(size * scale < 1e15 && scale <= 1e22)) return undefined;
    }
  return scale;
}

/**
 * The values less a large offset, if they have one. It is taken off in decimals: in binary, 1e9 + 0.1 is out by 2e-8,
 * which would part sums that are tied.
 */
export function withoutOffset(raw: Float64Array): Measured {
  let [least, most] = [Infinity, -Infinity];
  for (let at = 0; at < raw.length; at++) {
    if (raw[at] < least) least = raw[at];
    if (raw[at] > most) most = raw[at];
  }
  const size = Math.max(most, -least);
  const error = Math.min(STORAGE_ERROR * sumOfSizes(raw), MOST_ERROR * (most - least));
  const scale = size > LARGE_OFFSET * (most - least) ? decimalScale(raw, size) : undefined;
  if (scale === undefined) return { values: raw, error };
  const values = new Float64Array(raw.length);
  for (let at = 0; at < raw.length; at++)
    values[at] = (Math.round(raw[at] * scale) - Math.round(least * scale)) / scale;
  const mayBeCutOff = size * scale >= 1e14 && scale > 1;
  return { values, error: mayBeCutOff ? error : STORAGE_ERROR * sumOf(values) };
}

export function deviationsOf(raw: Float64Array): Measured {
  const { values, error } = withoutOffset(raw);
  return { values: centred(values), error };
}

/** Ranks from 1. Values within `noise` of each other are tied, and share the mean of their ranks. */
export function midranks(values: Float64Array, noise: number = 0): Float64Array {
  const sorted = values.slice().sort();
  const rankAt = new Float64Array(values.length);
  for (let first = 0, end = 1; first < sorted.length; first = end++) {
    while (end < sorted.length && sorted[end] <= sorted[first] + noise) end++;
    for (let at = first; at < end; at++) rankAt[at] = (first + end + 1) / 2;
  }
  const ranks = new Float64Array(values.length);
  for (let at = 0; at < values.length; at++) ranks[at] = rankAt[countBelow(sorted, values[at])];
  return ranks;
}

/** The step of a grid so coarse that sums of its points are exact, as long as they stay within four times `total`. */
const gridStep = (total: number): number => 2 ** (Math.ceil(Math.log2(total || 1)) - 51);

/** Adding this and taking it away again rounds a number to the grid. */
export const gridShift = (total: number): number => 1.5 * 2 ** 52 * gridStep(total);

export const toGrid = (value: number, shift: number): number => value + shift - shift;

/** How far apart two sums of the values can be that are equal in decimals, as 0.1 + 0.2 and 0.3 are. */
export const sumNoise = ({ values, error }: Measured): number =>
  2 * values.length * gridStep(sumOfSizes(values)) + error;

/** The same for sums of products. */
export const productNoise = (values: Measured, weights: Measured): number =>
  2 * (sumNoise(values) * largestSize(weights.values) + weights.error * largestSize(values.values));

/** The same as a share of the deviations' length, for a statistic that is not a sum. */
export const relativeNoise = (deviations: Measured): number =>
  sumNoise(deviations) / Math.sqrt(sumOfSquares(deviations.values));

/** Works a number out when it is first asked for. Recognition compiles many tests whose ties it never counts. */
export function lazily(compute: () => number): () => number {
  let value: number | undefined;
  return () => (value ??= compute());
}
