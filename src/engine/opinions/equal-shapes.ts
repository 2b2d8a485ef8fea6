import gammainc from '@stdlib/math-base-special-gammainc';

export interface EqualShapes {
  /** The likelihood ratio. Between independent tails of one shape it is chi-square, with a degree of freedom less than there are tails. */
  readonly statistic: number;
  readonly p: number;
}

/** Hill's estimate from the `count` largest of the ascending values. NaN unless the next one is positive. */
export function hillOfTop(sorted: Float64Array, count: number): number {
  const threshold = sorted[sorted.length - 1 - count];
  return threshold > 0 ? sorted.subarray(-count).reduce((sum, x) => sum + Math.log(x / threshold), 0) / count : NaN;
}

/** Beirlant and Goegebeur's (2004) test, from two or more positive Hill estimates that each rest on this many exceedances. */
export function equalShapes(indices: readonly number[], exceedances: number): EqualShapes {
  const mean = indices.reduce((sum, index) => sum + index) / indices.length;
  const statistic = Math.max(0, 2 * exceedances * indices.reduce((sum, index) => sum + Math.log(mean / index), 0));
  return { statistic, p: gammainc(statistic / 2, (indices.length - 1) / 2, true, true) };
}
