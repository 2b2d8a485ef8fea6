import { describe, expect, it } from 'vitest';
import { chiSquare, fisher, noncentralChiSquare, student } from '../../../scripts/accuracy/continuous-laws';
import {
  discrete,
  groupSum,
  hypergeometric,
  inversions,
  ranks,
  smirnov,
} from '../../../scripts/accuracy/discrete-laws';
import { developmentFamilies, heldOutFamilies } from '../../../scripts/accuracy/families';
import { drawNull, valueAt } from '../../../scripts/accuracy/family';
import { chiQuantiles } from '../../../src/engine/calibrated/base-laws';
import { candidateLaws } from '../../../src/engine/calibrated/laws';
import { LEVELS, logPAtLevel } from '../../../src/engine/calibrated/levels';
import { createRandom } from '../../../src/engine/random';

describe("the model's laws", () => {
  it.each([0.5, 3, 20])('invert the chi-square tail of %d degrees at every level', (degrees) => {
    chiQuantiles(degrees).forEach((root, index) => {
      expect(Math.log(chiSquare(degrees).tail(root ** 2)) / logPAtLevel(LEVELS[index])).toBeCloseTo(1, 6);
    });
  });

  it('have finite quantiles that never fall', () => {
    const isSound = ({ quantiles }) =>
      quantiles.every((x, index) => Number.isFinite(x) && (index === 0 || x >= quantiles[index - 1]));
    expect(candidateLaws().filter(isSound).length).toBe(candidateLaws().length);
  });
});

describe("the accuracy suite's laws", () => {
  it.each([
    ['t', student(12), 5, 0.0001546556056419444],
    ['F', fisher(3, 40), 12, 9.654458319372945e-6],
    ['noncentral chi-square', noncentralChiSquare(2, 4), 40, 1.3951529953470363e-5],
    ['hypergeometric', discrete(hypergeometric(10000, 300, 200)), 25, 1.2552805748510688e-9],
    ['rank sum', discrete(groupSum(ranks(20), 10)), 94 + 55, 0.00016237632336703542],
    ['Smirnov', discrete(smirnov(20)), 10, 0.012298612583953778],
    ['Kendall', discrete(inversions(8)), 25, 0.0027529761904761907],
  ])("give SciPy's %s tail", (_, law, x, tail) => {
    expect(law.tail(x) / tail).toBeCloseTo(1, 7);
  });

  it('draw values that agree with their tails', () => {
    const random = createRandom(1);
    for (const { name, law } of [...developmentFamilies(), ...heldOutFamilies()]) {
      const values = drawNull(law, 4000, random);
      for (const x of [0.5, 0.05].map((p) => valueAt(law, p))) {
        const p = law.tail(x);
        const share = values.filter((value) => value >= x).length / values.length;
        expect(Math.abs(share - p), name).toBeLessThan(4 * Math.sqrt((p * (1 - p)) / values.length));
      }
    }
  });
});
