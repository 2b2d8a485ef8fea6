import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { analyzeTest } from '../../../src/engine/analyze-test';
import { empiricalTail } from '../../../src/engine/diagnostics/empirical-tail';
import { excessDensity } from '../../../src/engine/diagnostics/excess-density';
import { gammaTail, gpdTail } from '../../../src/engine/diagnostics/fitted-tail';
import { histogram } from '../../../src/engine/diagnostics/histogram';
import { marginCurve } from '../../../src/engine/diagnostics/margin-curve';
import { fittedMeanExcess, meanExcess } from '../../../src/engine/diagnostics/mean-excess';
import { uniformOrderBand } from '../../../src/engine/diagnostics/order-band';
import { parameterStability } from '../../../src/engine/diagnostics/parameter-stability';
import { probabilityProbability } from '../../../src/engine/diagnostics/probability-probability';
import { quantileQuantile } from '../../../src/engine/diagnostics/quantile-quantile';
import { thinRanks, Z_95 } from '../../../src/engine/diagnostics/series';
import { thresholdStops } from '../../../src/engine/diagnostics/threshold-stops';
import { createRandom } from '../../../src/engine/random';
import { DEFAULT_FIT_SETTINGS } from '../../../src/engine/settings';

const MODEL = { threshold: 10, shape: -0.25, scale: 2 };
/** The model's quantiles at i/(count + 1). */
const idealTail = (count) =>
  Float64Array.from({ length: count }, (_, i) => 10 + 8 * (1 - (1 - (i + 1) / (count + 1)) ** 0.25));
const sum = (values) => values.reduce((total, value) => total + value, 0);

describe('thinning', () => {
  it('keeps both ends, rises strictly and stays within its budget', () => {
    fc.assert(
      fc.property(
        fc.integer({ min: 1, max: 50 }),
        fc.nat(2_000_000),
        fc.integer({ min: 2, max: 300 }),
        (first, more, most) => {
          const ranks = thinRanks(first, first + more, most);
          expect([ranks[0], ranks.at(-1), ranks.length]).toEqual([first, first + more, Math.min(most, more + 1)]);
          expect(ranks.every((rank, i) => i === 0 || rank > ranks[i - 1])).toBe(true);
        },
      ),
      { seed: 1 },
    );
  });

  it('gives every plot a few hundred points at most, for a million permutations', () => {
    const sorted = idealTail(1_000_000);
    const plots = [empiricalTail(sorted, 10), quantileQuantile(sorted, MODEL), probabilityProbability(sorted, MODEL)];
    const lengths = [
      ...plots.map(({ x }) => x.length),
      histogram(sorted).counts.length,
      thresholdStops(sorted, 99, 500_000).length,
    ];
    expect(Math.max(...lengths)).toBeLessThanOrEqual(300);
    expect(plots[0].x.slice(-10)).toEqual([...sorted.slice(-10)]);
  });
});

describe('the tail', () => {
  it('gives tied values one point, at the share that is at least as large', () => {
    const { x, y } = empiricalTail(Float64Array.of(1, 2, 2, 3, Infinity), 2);
    expect(x).toEqual([2, 3]);
    expect(y).toEqual([Math.log(4 / 5), Math.log(2 / 5)]);
  });

  it('draws a GPD from the share above its threshold down towards its end point', () => {
    const { x, y, end } = gpdTail(Float64Array.of(1, 2, 3, 11), MODEL, [5, 14, 20]);
    expect(end).toBe(18);
    expect([x[0], x[1]]).toEqual([10, 14]);
    expect(Math.exp(y[0])).toBeCloseTo(1 / 4, 12);
    expect(Math.exp(y[1])).toBeCloseTo(0.5 ** 4 / 4, 12);
    expect(x.at(-1)).toBeLessThan(18);
    expect(y.at(-1)).toBeLessThan(-100);
  });

  it('scales a Gamma tail by the share of positive values', () => {
    // At shape 2 the tail is (1 + z)·exp(−z).
    expect(gammaTail(Float64Array.of(-1, 0, 1, 2), 2, 0.5, [-1, 20]).y).toEqual([
      expect.closeTo(Math.log(41 / 2) - 40, 9),
    ]);
  });

  it('offers only thresholds below the observed value that leave 10 values', () => {
    const sorted = Float64Array.from({ length: 100 }, (_, i) => Math.floor(i / 4));
    expect(thresholdStops(sorted, 99, 20).map(({ exceedances }) => exceedances)).toEqual([20, 16, 12]);
    expect(thresholdStops(sorted, 21, 20)).toEqual([
      { threshold: 19, exceedances: 20 },
      { threshold: 20, exceedances: 16 },
    ]);
  });
});

describe('the histogram', () => {
  it('counts every value once', () => {
    fc.assert(
      fc.property(
        fc.array(fc.integer({ min: -500, max: 500 }), { minLength: 1, maxLength: 400 }),
        fc.constantFrom(1, 0.1, 1e-9),
        (values, unit) => {
          const { edges, counts } = histogram(Float64Array.from(values, (value) => value * unit).sort());
          expect([sum(counts), edges.length]).toEqual([values.length, counts.length + 1]);
        },
      ),
      { seed: 2 },
    );
  });

  it('draws no comb on a lattice', () => {
    const { counts } = histogram(Float64Array.from({ length: 900 }, (_, i) => (i % 50) / 10).sort());
    expect(new Set(counts)).toEqual(new Set([36]));
  });
});

describe('checks of the fit', () => {
  it('has the Beta intervals that SciPy gives', () => {
    expect(uniformOrderBand(5, 20)).toEqual([expect.closeTo(0.086571, 5), expect.closeTo(0.436614, 5)]);
    expect(uniformOrderBand(3000, 10_000)).toEqual([expect.closeTo(0.291028, 5), expect.closeTo(0.308988, 5)]);
    expect(uniformOrderBand(15, 250)).toEqual([expect.closeTo(0.03397, 3), expect.closeTo(0.09217, 3)]);
  });

  it.each([quantileQuantile, probabilityProbability])(
    'puts an ideal sample on the diagonal, inside the band (%#)',
    (plot) => {
      const { x, y, lower, upper } = plot(idealTail(250), MODEL);
      x.forEach((value, i) => expect(y[i]).toBeCloseTo(value, 9));
      expect(y.every((value, i) => lower[i] < value && value < upper[i])).toBe(true);
    },
  );

  it('scales the bars of the excesses to the fitted density', () => {
    const { edges, heights, fitted } = excessDensity(idealTail(5000), MODEL);
    expect(sum(heights.map((height, bin) => height * (edges[bin + 1] - edges[bin])))).toBeCloseTo(1, 12);
    expect(fitted.y[0]).toBe(1 / MODEL.scale);
    expect(heights[0]).toBeCloseTo(1 / MODEL.scale, 1);
  });
});

describe('checks of the threshold', () => {
  it.each([0, 1e9])(
    'gives the mean excess 6.3333 with standard error 3.5277 for 1, 2, 4, 8, 16 over 3, shifted by %d',
    (shift) => {
      const { y, upper } = meanExcess(
        Float64Array.from([1, 2, 4, 8, 16], (value) => value + shift),
        [shift + 1, shift + 3],
      );
      expect(y).toEqual([expect.closeTo(6.5, 4), expect.closeTo(6.3333, 4)]);
      expect((upper[1] - y[1]) / Z_95).toBeCloseTo(3.5277, 4);
    },
  );

  it('draws the line that the mean excess of an ideal sample follows', () => {
    const line = fittedMeanExcess(MODEL, 14);
    expect(meanExcess(idealTail(100_000), line.x).y).toEqual(line.y.map((value) => expect.closeTo(value, 2)));
    expect(fittedMeanExcess({ ...MODEL, shape: 1 }, 14).x).toEqual([]);
  });

  it('keeps the modified scale level as the threshold rises', () => {
    const { shape, modifiedScale } = parameterStability({ threshold: 14, shape: -0.25, scale: 1 }, 100, 10);
    expect(modifiedScale.value).toBe(MODEL.scale);
    expect(shape.half / Z_95).toBeCloseTo(0.075, 12);
    // Var σ − 2·4·Cov + 16·Var ξ, from V = [[1.5, −0.75], [−0.75, 0.5625]] over k.
    expect(modifiedScale.half / Z_95).toBeCloseTo(Math.sqrt((1.5 + 6 + 9) / 100), 12);
  });
});

describe('the margin curve', () => {
  it('rises with the margin and passes through the fit itself', () => {
    const permuted = Float64Array.from({ length: 1000 }, createRandom(3).normal);
    const fit = analyzeTest(9, permuted, DEFAULT_FIT_SETTINGS);
    const { x, y } = marginCurve(9, permuted, DEFAULT_FIT_SETTINGS, {}, fit);
    expect(fit.constraintActive).toBe(true);
    expect([x[12], y[12]]).toEqual([expect.closeTo(fit.epsilon, 9), expect.closeTo(fit.logP, 6)]);
    expect(y.every((logP, i) => i === 0 || logP >= y[i - 1])).toBe(true);
  });
});
