/** The least normal double. */
export const SMALLEST_DOUBLE = 2.2250738585072014e-308;

/** A table's p-values in the order of its tests, with the columns that bear on them. NaN stands for a missing cell. */
export interface PCells {
  readonly name: string;
  readonly values: Float64Array;
  /** The limits named by cells such as `<0.001`, by test. Their `values` are NaN. */
  readonly limits: ReadonlyMap<number, number>;
  /** The most decimals with which a zero is written, as in `0.0000`. */
  readonly zeroDecimals: number;
  /** Each test's B. */
  readonly permutations?: NumberColumn;
  /** Each test's k. */
  readonly exceeding?: NumberColumn;
  /** Other counts over the same B. */
  readonly gridColumn?: NumberColumn;
}

export interface NumberColumn {
  readonly name: string;
  readonly values: Float64Array;
}

export function smallestPositive(values: Float64Array): number | undefined {
  let smallest = Infinity;
  for (const value of values) if (value > 0 && value < smallest) smallest = value;
  return smallest === Infinity ? undefined : smallest;
}

export function countOf(values: Float64Array, wanted: number | undefined): number {
  let count = 0;
  for (const value of values) if (value === wanted) count++;
  return count;
}
