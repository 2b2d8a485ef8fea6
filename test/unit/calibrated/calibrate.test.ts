import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  beta,
  chiSquare,
  folded,
  lognormal,
  mixture,
  normal,
  scaled,
  student,
} from '../../../scripts/accuracy/continuous-laws';
import { binomial, discrete, hypergeometric, poisson, squared } from '../../../scripts/accuracy/discrete-laws';
import { drawNull, valueAt } from '../../../scripts/accuracy/family';
import { logBinomialUpperBound } from '../../../src/engine/calibrated/binomial-bound';
import { calibrate, calibratedCurve } from '../../../src/engine/calibrated/calibrate';
import { createRandom } from '../../../src/engine/random';

const ALLELIC = discrete(hypergeometric(800, 161, 400), squared);
const MOSTLY_ZERO = mixture([
  [0.98, scaled(normal, 0)],
  [0.02, chiSquare(2)],
]);
const LAWS = [normal, folded(student(5)), chiSquare(1), lognormal(2), beta(1, 1), discrete(poisson(12)), ALLELIC];

const sortedNull = (law, permutations, seed) => drawNull(law, permutations, createRandom(seed)).sort();
const anyNull = (laws) =>
  fc
    .tuple(fc.constantFrom(...laws), fc.integer({ min: 99, max: 3000 }), fc.nat())
    .map(([law, permutations, seed]) => sortedNull(law, permutations, seed));
const check = (property) => fc.assert(property, { seed: 7, numRuns: 50 });
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Decades above the truth, over fresh nulls. */
function errorsAt(law, p, permutations, repeats) {
  const statistic = valueAt(law, p);
  const off = (logP) => logP / Math.LN10 - Math.log10(law.tail(statistic));
  const found = Array.from({ length: repeats }, (_, seed) => calibrate(statistic, sortedNull(law, permutations, seed)));
  return { errors: found.map(({ logP }) => off(logP)), slacks: found.map(({ logPUpper }) => off(logPUpper)) };
}

describe('calibrate', () => {
  it.each([
    ['normal', normal],
    ['chi-square', chiSquare(3)],
    ['heavy', student(8)],
    ['lattice', ALLELIC],
  ])('finds p = 1e-6 on a %s null to within a decade, and bounds it', (_, law) => {
    const { errors, slacks } = errorsAt(law, 1e-6, 1000, 60);
    expect(median(errors.map(Math.abs))).toBeLessThan(1);
    expect(slacks.filter((slack) => slack >= 0).length).toBeGreaterThanOrEqual(50);
    expect(median(slacks)).toBeLessThan(2);
  });

  it('sharpens with a million permutations', () => {
    const { errors, slacks } = errorsAt(normal, 1e-7, 1_000_000, 1);
    expect(Math.abs(errors[0])).toBeLessThan(0.4);
    expect(slacks[0]).toBeGreaterThan(0);
    expect(slacks[0]).toBeLessThan(0.8);
  });

  it('counts the atom at the statistic, which on a coarse lattice is most of p', () => {
    // Leaving out half of the atom would lower the estimate by about 0.35 decades.
    expect(Math.abs(median(errorsAt(discrete(poisson(2)), 1e-5, 20_000, 21).errors))).toBeLessThan(0.2);
  });

  it('reads ties blurred by rounding as ties', () => {
    const exact = sortedNull(discrete(binomial(60, 0.5)), 1000, 3);
    const random = createRandom(4);
    const blurred = exact.map((value) => value * (1 + 1e-13 * random.normal())).sort();
    expect(calibrate(50, blurred).logP).toBeCloseTo(calibrate(50, exact).logP, 6);
  });

  it('is not thrown by ties that are only nearly equal', () => {
    const exact = sortedNull(discrete(binomial(60, 0.5)), 1000, 3);
    const random = createRandom(4);
    const jittered = exact.map((value) => value + 1e-4 * random.normal()).sort();
    expect(Math.abs(calibrate(48, jittered).logP - calibrate(48, exact).logP)).toBeLessThan(Math.LN10);
  });

  it('gives the empirical p and the binomial bound from 30 exceeding values on, and nears them before', () => {
    const sorted = sortedNull(normal, 1000, 1);
    for (const exceeding of [30, 400, 1000]) {
      expect(calibrate(sorted[1000 - exceeding], sorted)).toEqual({
        logP: Math.log((exceeding + 1) / 1001),
        logPUpper: logBinomialUpperBound(exceeding, 1000),
      });
    }
    expect(Math.abs(calibrate(sorted[980], sorted).logP - Math.log(21 / 1001))).toBeLessThan(0.07);
    expect(Math.abs(calibrate(sorted[980], sorted).logPUpper - logBinomialUpperBound(20, 1000))).toBeLessThan(0.04);
  });

  it.each([[1], [2], [3]])('declines to extrapolate from %d distinct values', (distinct) => {
    const sorted = Float64Array.from({ length: 999 }, (_, index) => index % distinct).sort();
    expect(calibrate(10, sorted)).toBeUndefined();
    expect(calibratedCurve(sorted, [10]).logP[0]).toBeCloseTo(Math.log(1 / 1000), 12);
  });

  it('ignores location and units', () => {
    check(
      fc.property(
        anyNull(LAWS),
        fc.integer({ min: -100, max: 100 }),
        fc.integer({ min: -1000, max: 1000 }),
        (sorted, power, shift) => {
          const move = (x) => (x + shift) * 10 ** power;
          const statistic = 2 * sorted.at(-1) - sorted.at(-50);
          const [plain, moved] = [calibrate(statistic, sorted), calibrate(move(statistic), sorted.map(move))];
          expect(moved.logP / plain.logP).toBeCloseTo(1, 5);
          expect(moved.logPUpper / plain.logPUpper).toBeCloseTo(1, 5);
        },
      ),
    );
  });
});

describe('calibratedCurve', () => {
  it('is finite, ordered and never rises, from the body to the largest double', () => {
    check(
      fc.property(anyNull([...LAWS, MOSTLY_ZERO]), (sorted) => {
        const beyond = [1e-9, 0.01, 0.1, 0.3, 1, 3, 10, 1e3, 1e9, 1e100].map(
          (times) => sorted.at(-1) + times * (sorted.at(-1) - sorted[0]),
        );
        const { logP, logPLower, logPUpper } = calibratedCurve(sorted, [
          sorted[0],
          ...sorted.slice(-40),
          ...beyond,
          Number.MAX_VALUE,
        ]);
        expect(logP[0]).toBe(0);
        expect([...logP, ...logPUpper].every(Number.isFinite)).toBe(true);
        expect(logP.every((value, index) => logPLower[index] <= value && value <= logPUpper[index])).toBe(true);
        for (const line of [logP, logPLower, logPUpper]) {
          expect(line.every((value, index) => index === 0 || value <= line[index - 1] + 1e-12)).toBe(true);
        }
      }),
    );
  });

  it('agrees with calibrate and leaves the null as it was', () => {
    const sorted = sortedNull(chiSquare(2), 500, 2);
    const points = [1, 9, 15, 80];
    const { logP, logPUpper } = calibratedCurve(sorted, points);
    expect(points.map((point) => calibrate(point, sorted))).toEqual(
      points.map((_, at) => ({ logP: logP[at], logPUpper: logPUpper[at] })),
    );
    expect(sorted).toEqual(sortedNull(chiSquare(2), 500, 2));
  });
});
