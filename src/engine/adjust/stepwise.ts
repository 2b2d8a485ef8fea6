/* Here and in the other adjustments, the result has a value for each listed ln p, and may exceed ln 1. */
import { type Ranked, unlistedIn } from './ranked';

/** Multiplies the p-value of each rank, from 1, and takes the running maximum from the smallest. */
export function stepDown({ sorted }: Ranked, factor: (rank: number) => number): Float64Array {
  const adjusted = new Float64Array(sorted.length);
  let most = -Infinity;
  for (let i = 0; i < sorted.length; i++) adjusted[i] = most = Math.max(most, sorted[i] + Math.log(factor(i + 1)));
  return adjusted;
}

/** Multiplies the p-value of each rank, from 1, by a factor that falls with it, and takes the running minimum from the largest. */
export function stepUp(family: Ranked, factor: (rank: number) => number): Float64Array {
  const { sorted, count, rest } = family;
  const adjusted = new Float64Array(sorted.length);
  let least = unlistedIn(family) > 0 ? rest + Math.log(factor(count)) : Infinity;
  for (let i = sorted.length - 1; i >= 0; i--)
    adjusted[i] = least = Math.min(least, sorted[i] + Math.log(factor(i + 1)));
  return adjusted;
}

export function benjaminiHochberg(family: Ranked, factor = 1): Float64Array {
  return stepUp(family, (rank) => (factor * family.count) / rank);
}

export function benjaminiYekutieli(family: Ranked): Float64Array {
  return benjaminiHochberg(family, harmonicNumber(family.count));
}

const MOST_SUMMED_TERMS = 100_000;
const EULER_GAMMA = 0.5772156649015329;

/** Past the terms that are summed, the series is exact to the last digit. */
export function harmonicNumber(count: number): number {
  if (count > MOST_SUMMED_TERMS) return Math.log(count) + EULER_GAMMA + 1 / (2 * count) - 1 / (12 * count ** 2);
  let harmonic = 0;
  for (let rank = count; rank >= 1; rank--) harmonic += 1 / rank;
  return harmonic;
}
