/*
 * Sorted excesses lie close together, so the logarithm or exponential at one follows from its neighbour's by a short series,
 * several times faster than Math.log and Math.exp. The relative error is below 1e-9 at the longest step, and far less at usual ones.
 */

/** ln((1 + z)/(1 − z)), which is ln(a/b) at z = (a − b)/(a + b). */
export function logRatio(z: number): number {
  const square = z * z;
  if (square > 1 / 256) return Math.log((1 + z) / (1 - z));
  return z * (2 + square * (2 / 3 + square * (2 / 5 + square * (2 / 7))));
}

/** exp(x), quick near 0. */
export function expNearZero(x: number): number {
  const square = x * x;
  if (square > 1 / 16) return Math.exp(x);
  return 1 + x + square * (1 / 2 + x * (1 / 6) + square * (1 / 24 + x * (1 / 120) + square * (1 / 720 + x * (1 / 5040))));
}
