/** The share of a null that counts as its tail here. */
const TAIL_SHARE = 0.03;

/** A null's values in the order of their permutations, and ascending. NaN stands for a missing one in the first. */
export interface OrderedNull {
  readonly inOrder: Float64Array;
  readonly sorted: Float64Array;
}

/**
 * How many independent nulls these are worth. Tests that share their permutations tend to have their large values
 * in the same ones, and then repeat each other's sampling error.
 */
export function countIndependent(nulls: readonly OrderedNull[]): number {
  const sums = new Float64Array(Math.max(...nulls.map(({ inOrder }) => inOrder.length)));
  for (const { inOrder, sorted } of nulls) {
    const start = sorted[Math.floor((1 - TAIL_SHARE) * sorted.length)];
    const isInTail = inOrder.map((value) => Number(value >= start));
    const share = isInTail.reduce((total, one) => total + one) / inOrder.length;
    const length = Math.sqrt(inOrder.length * share * (1 - share)) || Infinity;
    isInTail.forEach((one, at) => (sums[at] += (one - share) / length));
  }
  // The squared length of a sum of unit vectors is the sum of all their correlations.
  return Math.min(nulls.length, nulls.length ** 2 / sums.reduce((total, sum) => total + sum * sum, 0));
}
