/* Here and in the other adjustments, `sorted` holds ln p in ascending order, and the result may exceed ln 1. */

/** Multiplies the p-value of each rank, from 1, and takes the running maximum from the smallest. */
export function stepDown(sorted: Float64Array, factor: (rank: number) => number): Float64Array {
  const adjusted = new Float64Array(sorted.length);
  let most = -Infinity;
  for (let i = 0; i < sorted.length; i++) adjusted[i] = most = Math.max(most, sorted[i] + Math.log(factor(i + 1)));
  return adjusted;
}

/** Multiplies the p-value of each rank, from 1, and takes the running minimum from the largest. */
export function stepUp(sorted: Float64Array, factor: (rank: number) => number): Float64Array {
  const adjusted = new Float64Array(sorted.length);
  let least = Infinity;
  for (let i = sorted.length - 1; i >= 0; i--)
    adjusted[i] = least = Math.min(least, sorted[i] + Math.log(factor(i + 1)));
  return adjusted;
}

export function benjaminiHochberg(sorted: Float64Array, factor = 1): Float64Array {
  return stepUp(sorted, (rank) => (factor * sorted.length) / rank);
}

export function benjaminiYekutieli(sorted: Float64Array): Float64Array {
  return benjaminiHochberg(sorted, harmonicNumber(sorted.length));
}

export function harmonicNumber(count: number): number {
  let harmonic = 0;
  for (let rank = count; rank >= 1; rank--) harmonic += 1 / rank;
  return harmonic;
}
