import { describe, expect, it } from 'vitest';
import { logBinomialLowerBound, logBinomialUpperBound } from '../../../src/engine/calibrated/binomial-bound';
import { permutationsToSettle } from '../../../src/engine/calibrated/settle';

describe('binomial bounds', () => {
  // scipy.stats.beta.ppf
  it.each([
    [0, 99, 0, 0.029806673773350886],
    [0, 1e6, 0, 2.9957277863525433e-6],
    [1, 1000, 5.129197890901781e-5, 0.004734993575499777],
    [30, 1000, 0.02167478429314539, 0.040472237280866234],
    [500, 1000, 0.47351773123569124, 0.5264822687643087],
    [40, 1e6, 3.0195872121710567e-5, 5.206905489121467e-5],
    [10, 10, 0.05 ** 0.1, 1],
  ])("are Clopper and Pearson's for %d of %d", (exceeding, permutations, lower, upper) => {
    expect(logBinomialLowerBound(exceeding, permutations)).toBeCloseTo(Math.log(lower), 8);
    expect(logBinomialUpperBound(exceeding, permutations)).toBeCloseTo(Math.log(upper), 8);
  });
});

describe('permutationsToSettle', () => {
  const settle = (p, cutoff, permutations = 1000) => permutationsToSettle(Math.log(p), Math.log(cutoff), permutations);

  // The first round B with a 90% chance under scipy.stats.binom.
  it.each([
    [1e-9, 1e-4, 50_000],
    [1e-5, 1e-4, 50_000],
    [5e-5, 1e-4, 500_000],
    [1e-3, 1e-2, 2000],
    [1e-12, 5e-8, 1e8],
    [0, 1e-4, 50_000],
  ])('settles p = %d against %d with %d permutations', (p, cutoff, wanted) => {
    expect(settle(p, cutoff)).toBe(wanted);
  });

  it('asks for more permutations than there are', () => {
    expect(settle(1e-9, 0.05, 10_000)).toBe(20_000);
  });

  it('gives a p above the cutoff enough permutations for a count to fall below it', () => {
    // With none as extreme, the 95% bound is 3/B: 1.5e-4 at 20,000, and 6e-5 at 50,000.
    expect(settle(0.1, 1e-4)).toBe(50_000);
  });

  it.each([
    [0.9999e-4, 1e-4],
    [1e-4, 1e-4],
    [1.0001e-4, 1e-4],
    [1e-20, 1e-10],
    [NaN, 0.05],
  ])('gives up on p = %d against %d', (p, cutoff) => {
    expect(settle(p, cutoff)).toBe(Infinity);
  });
});
