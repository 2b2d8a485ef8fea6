import { describe, expect, it } from 'vitest';
import { analyzeTest } from '../../../src/engine/analyze-test';
import { designOf, parseGroupSizes } from '../../../src/engine/design';
import { createRandom } from '../../../src/engine/random';
import { DEFAULT_FIT_SETTINGS } from '../../../src/engine/settings';
import { upperBounds } from '../../../src/engine/upper-bound';

/** The sums of all ways to choose `size` of the values. */
const sums = (values: number[], size: number): number[] =>
  size === 0
    ? [0]
    : values.length < size
      ? []
      : values.flatMap((value, at) => sums(values.slice(at + 1), size - 1).map((sum) => sum + value));

describe('the least p of a design', () => {
  it.each([
    [{ groupSizes: '8,8' }, 2 / 12_870, 8],
    [{ groupSizes: '8,8', alternative: 'greater' }, 1 / 12_870, 8],
    [{ groupSizes: '8,8', statistic: 'p-value' }, 1 / 12_870, 8],
    [{ groupSizes: '8,8', twoSided: 'doubled' }, 2 / 12_870, 8],
    [{ groupSizes: '7, 3' }, 1 / 120, 3],
    [{ groupSizes: '7,3', twoSided: 'doubled' }, 2 / 120, 3],
    [{ groupSizes: '3,3,3', alternative: 'greater' }, 6 / 1680, 3],
    [{ groupSizes: '1,1' }, 1, 1],
    [{ pairs: 12 }, 2 / 4096, 12],
    [{ pairs: 12, alternative: 'less' }, 1 / 4096, 12],
  ] as const)('%o is %d', (change, floor, sampleSize) => {
    const design = designOf({ ...DEFAULT_FIT_SETTINGS, ...change });
    expect(Math.exp(design.logFloor) / floor).toBeCloseTo(1, 10);
    expect(design.sampleSize).toBe(sampleSize);
  });

  it.each(['8', '8,0', '8,2.5', '8,,8', 'a,b', '8;8', ''])('is not known from "%s"', (text) => {
    expect(parseGroupSizes(text)).toBeUndefined();
  });
});

const random = createRandom(8);
/** Tests of 8 against 8 by a multiple of t, with 1000 random permutations and the p-value from all 12,870. */
const SMALL_TESTS = Array.from({ length: 30 }, (_, test) => {
  const values = Array.from({ length: 16 }, (_, at) => random.normal() + (at < 8 ? 2 + test / 8 : 0));
  const mean = values.reduce((sum, value) => sum + value) / 16;
  const squares = values.reduce((sum, value) => sum + (value - mean) ** 2, 0);
  const all = sums(values, 8).map((sum) => (sum - 8 * mean) / Math.sqrt(4 * squares - (sum - 8 * mean) ** 2));
  return {
    observed: all[0],
    permuted: new Float64Array(1000).map(() => all[Math.floor(all.length * random.uniform())]),
    exact: all.filter((t) => Math.abs(t) >= Math.abs(all[0]) * (1 - 1e-9)).length / all.length,
  };
});

describe.each([
  { method: 'gpd' },
  { method: 'gamma' },
  { method: 'calibrated' },
  { method: 'calibrated', twoSided: 'doubled' },
  { method: 'gpd', constraint: 'none' },
] as const)('with 8 against 8 and %o', (change) => {
  const plain = { ...DEFAULT_FIT_SETTINGS, ...change, sampleSize: 8 };
  const settings = { ...plain, groupSizes: '8,8' };

  it('no p or bound lies below the floor, others stay, and the bound covers the enumerated p', () => {
    const outcomes = SMALL_TESTS.map(({ observed, permuted, exact }) => {
      const [fit, free] = [settings, plain].map((each) => analyzeTest(observed, permuted, each));
      expect(fit.logP).toBeCloseTo(Math.max(free.logP, Math.log(2 / 12_870)), 9);
      expect(fit.atFloor).toBe(free.logP < Math.log(2 / 12_870));
      const bound = Math.exp(upperBounds(observed, permuted, settings).logPUpper);
      expect(bound).toBeGreaterThanOrEqual(2 / 12_870);
      return { covers: bound >= exact, atFloor: fit.atFloor };
    });
    expect(outcomes.filter(({ covers }) => covers).length).toBeGreaterThanOrEqual(28);
    if (change.method !== 'gamma') expect(outcomes.some(({ atFloor }) => atFloor)).toBe(true);
  });
});
