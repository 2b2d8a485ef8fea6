import fc from 'fast-check';
import { expect, it } from 'vitest';
import { analyzeTest } from '../../../src/engine/analyze-test';
import { keep } from '../../../src/engine/numeric/kept';
import { countTest } from '../../../src/engine/orient';
import { createRandom } from '../../../src/engine/random';
import { DEFAULT_FIT_SETTINGS } from '../../../src/engine/settings';
import { upperBounds } from '../../../src/engine/upper-bound';

const DRAWS = {
  continuous: (random) => random.normal(),
  skewed: (random) => random.exponential() - 1,
  counts: (random) => Math.round(8 * random.normal()),
  blurred: (random) => Math.round(8 * random.normal()) * (1 + 1e-12 * random.normal()),
  single: (random) => Math.fround((Math.round(8 * random.normal()) / 7) * (1 + 1e-6 * random.normal())),
  gappy: (random) => [NaN, -Infinity][Math.floor(100 * random.uniform())] ?? random.normal(),
  probabilities: (random) => random.uniform(),
};

const anySettings = fc.record(
  {
    alternative: fc.constantFrom('two-sided', 'greater', 'less'),
    twoSided: fc.constant('doubled'),
    center: fc.constantFrom('mean', 'median', 0.5),
    power: fc.constant(3),
    statistic: fc.constantFrom('statistic', 'statistic', 'p-value'),
    method: fc.constantFrom('calibrated', 'gamma'),
    estimator: fc.constant('zse'),
    gof: fc.constant('cvm'),
    rounding: fc.constant({ decimals: 1, digits: 3 }),
  },
  { requiredKeys: [] },
);

it('a kept null gives every test what a copy of its own would, whatever was asked of it before', () => {
  fc.assert(
    fc.property(
      fc.constantFrom(...Object.values(DRAWS)),
      fc.nat(),
      fc.array(anySettings, { minLength: 2, maxLength: 3 }),
      (draw, seed, changes) => {
        const random = createRandom(seed);
        const own = new Float64Array(400).map(() => draw(random));
        const shared = keep(own.slice());
        const sorted = own.filter(Number.isFinite).sort();
        for (const observed of [sorted[3], sorted.at(-9), 1.5 * sorted.at(-1), draw(random), NaN, Infinity]) {
          for (const settings of changes.map((change) => ({ ...DEFAULT_FIT_SETTINGS, ...change }))) {
            expect(analyzeTest(observed, shared, settings)).toEqual(analyzeTest(observed, own, settings));
            expect(upperBounds(observed, shared, settings)).toEqual(upperBounds(observed, own, settings));
          }
        }
        expect(shared).toEqual(own);
      },
    ),
    { seed: 5, numRuns: 60 },
  );
});

it('a kept null is sorted once', () => {
  const shared = keep(new Float64Array(500).map(createRandom(1).normal));
  const [first, second] = [3, 4].map((observed) => countTest(observed, shared, DEFAULT_FIT_SETTINGS).sortNull());
  expect(first.buffer).toBe(second.buffer);
  expect(countTest(3, shared.slice(), DEFAULT_FIT_SETTINGS).sortNull().buffer).not.toBe(first.buffer);
});
