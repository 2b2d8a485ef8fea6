import gammainc from '@stdlib/math-base-special-gammainc';
import { BOUND_RISK } from './binomial-bound';

const WANTED_CHANCE = 0.9;
export const MOST_PERMUTATIONS = 1e9;
const ROUND_COUNTS = [2, 3, 4, 5, 6, 7, 8, 9]
  .flatMap((power) => [1, 2, 5].map((digit) => digit * 10 ** power))
  .filter((count) => count <= MOST_PERMUTATIONS);

/**
 * The first of 100, 200, 500, 1000, … above `permutations` at which the binomial upper bound has a 90% chance of falling below
 * the cutoff, if the true p is exp(logP). Infinity when a billion would not do.
 */
export function permutationsToSettle(logP: number, logCutoff: number, permutations: number): number {
  if (!(logP < logCutoff)) return Infinity;
  const [p, cutoff] = [Math.exp(logP), Math.exp(logCutoff)];
  const settles = (count: number): boolean =>
    chanceOfAtMost(mostExceedingAllowed(count * cutoff), count * p) >= WANTED_CHANCE;
  return ROUND_COUNTS.find((count) => count > permutations && settles(count)) ?? Infinity;
}

/** Counts are taken as Poisson, which is wider than the binomial and so errs towards more permutations. */
function chanceOfAtMost(count: number, mean: number): number {
  if (count < 0) return 0;
  return mean === 0 ? 1 : gammainc(mean, count + 1, true, true);
}

/** The largest count whose upper bound is below the cutoff, or −1 if there is none. */
function mostExceedingAllowed(meanAtCutoff: number): number {
  let allowed = -1;
  let refused = Math.ceil(meanAtCutoff);
  while (refused - allowed > 1) {
    const count = Math.floor((allowed + refused) / 2);
    if (chanceOfAtMost(count, meanAtCutoff) < BOUND_RISK) allowed = count;
    else refused = count;
  }
  return allowed;
}
