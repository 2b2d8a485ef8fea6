import gammainc from '@stdlib/math-base-special-gammainc';
import { BOUND_RISK } from './binomial-bound';

const WANTED_CHANCE = 0.9;
const Z_OF_RISK = 1.645;
export const MOST_PERMUTATIONS = 1e9;
const ROUND_COUNTS = [2, 3, 4, 5, 6, 7, 8, 9]
  .flatMap((power) => [1, 2, 5].map((digit) => digit * 10 ** power))
  .filter((count) => count <= MOST_PERMUTATIONS);

/**
 * The first of 100, 200, 500, 1000, … above `permutations` at which the count has a 90% chance of showing on which side of
 * the cutoff p lies, if it is exp(logP), and at which a count could show it to lie below. Infinity when a billion would not do.
 */
export function permutationsToSettle(logP: number, logCutoff: number, permutations: number): number {
  const [p, cutoff] = [Math.exp(logP), Math.exp(logCutoff)];
  const settles = (count: number): boolean => {
    const allowed = mostExceedingAllowed(count * cutoff);
    if (p < cutoff) return chanceOfAtMost(allowed, count * p) >= WANTED_CHANCE;
    const tooMany = count * cutoff + Z_OF_RISK * Math.sqrt(count * cutoff);
    return allowed >= 0 && chanceOfAtMost(Math.ceil(tooMany), count * p) <= 1 - WANTED_CHANCE;
  };
  return ROUND_COUNTS.find((count) => count > permutations && settles(count)) ?? Infinity;
}

/** Whether a true p at the cutoff could give this count: neither side of it has a chance below `risk`. */
export function countAllows(
  exceeding: number,
  permutations: number,
  logCutoff: number,
  risk: number = BOUND_RISK,
): boolean {
  const mean = permutations * Math.exp(logCutoff);
  // Most counts are far off, which is quicker to see.
  if (!(Math.abs(exceeding - mean) < 4 * Math.sqrt(mean) + 4)) return false;
  return exceeding > mean ? 1 - chanceOfAtMost(exceeding - 1, mean) >= risk : chanceOfAtMost(exceeding, mean) >= risk;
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
