import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { adjustLogP } from '../../../src/engine/adjust/adjust';
import { ADJUSTMENTS, TRUE_NULL_ESTIMATORS } from '../../../src/engine/adjust/list';
import { createRandom } from '../../../src/engine/random';
import { DEFAULT_SETTINGS } from '../../../src/study/settings/options';
import { Significance } from '../../../src/study/results/significance';

const LOG_ALPHA = Math.log(0.05);

/** Hits near the cutoffs among noise, with some ties, outright zeros and invalid tests. */
function family(seed: number, count: number) {
  const random = createRandom(seed);
  const share = random.uniform();
  const logP = new Float64Array(count).map(() =>
    random.uniform() < share ? LOG_ALPHA - 1.5 * Math.log(count + 1) * random.uniform() : -random.exponential(),
  );
  for (let index = 1; index < count; index++)
    if (random.uniform() < 0.1)
      logP[index] = [logP[index - 1], logP[0], -Infinity, NaN][Math.floor(4 * random.uniform())];
  const bounds = Array.from(logP, (value) => {
    const logPUpper = Math.min(0, Math.max(value, -12) + 1.5 * random.exponential());
    return { logPUpper, logPUpperByCount: Math.min(0, logPUpper + random.exponential()) };
  });
  return { logP, bounds };
}

function gradesOf({ logP, bounds }, adjust, trueNullShare, indices = [...logP.keys()]) {
  const holdsAt = (index, value) => adjustLogP(logP.with(index, value), adjust, trueNullShare)[index] <= LOG_ALPHA;
  const defined = (index) => {
    if (!holdsAt(index, logP[index])) return undefined;
    if (holdsAt(index, bounds[index].logPUpperByCount)) return 'resolved';
    return holdsAt(index, bounds[index].logPUpper) ? 'safe' : 'fragile';
  };
  const significance = new Significance(() => logP, { ...DEFAULT_SETTINGS, adjust, trueNullShare });
  return { given: indices.map((index) => significance.grade(index, bounds[index])), defined: indices.map(defined) };
}

describe('a grade is what adjusting again with the bound in place of the p-value gives', () => {
  it.each([
    ...ADJUSTMENTS.map(({ name }) => [name, 0.6]),
    ...TRUE_NULL_ESTIMATORS.map(({ name }) => ['adaptive-bh', name]),
  ])('under %s, with a share of true nulls of %s', (adjust, share) => {
    const seen = new Set();
    fc.assert(
      fc.property(fc.nat(), fc.integer({ min: 1, max: 30 }), (seed, count) => {
        const { given, defined } = gradesOf(family(seed, count), adjust, share);
        expect(given).toEqual(defined);
        for (const grade of given) seen.add(grade);
      }),
      { seed: 12, numRuns: share === 'convest' ? 10 : 200 },
    );
    expect(seen.size).toBe(4);
  });

  it.each(['lfdr', 'adaptive-bh'])('in a family too large to adjust again for each test, under %s', (adjust) => {
    const { given, defined } = gradesOf(family(3, 2000), adjust, 'mean', [...Array(150).keys()]);
    expect(given).toEqual(defined);
    expect(given).toContain('safe');
  });
});
