import betaincinv from '@stdlib/math-base-special-betaincinv';

/** The chance with which a one-sided bound may lie on the wrong side of the truth. */
export const BOUND_RISK = 0.05;

/** A file's tests have few different counts, and each bound costs as much as a fit. */
const upperBounds = new Map<string, number>();
const MOST_REMEMBERED = 20_000;

/** ln of the exact (Clopper–Pearson) 95% upper bound on p, when `exceeding` of `permutations` values reach the observed one. */
export function logBinomialUpperBound(exceeding: number, permutations: number): number {
  if (exceeding >= permutations) return 0;
  if (exceeding === 0) return Math.log(-Math.expm1(Math.log(BOUND_RISK) / permutations));
  const key = `${exceeding}/${permutations}`;
  const bound = upperBounds.get(key) ?? Math.log(betaincinv(1 - BOUND_RISK, exceeding + 1, permutations - exceeding));
  if (upperBounds.size >= MOST_REMEMBERED) upperBounds.clear();
  upperBounds.set(key, bound);
  return bound;
}

/** The matching lower bound, −Infinity when no value reaches the observed one. */
export function logBinomialLowerBound(exceeding: number, permutations: number): number {
  return exceeding === 0 ? -Infinity : Math.log(betaincinv(BOUND_RISK, exceeding, permutations - exceeding + 1));
}
