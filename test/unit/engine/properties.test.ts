import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ESTIMATORS } from '../../../src/engine/estimators/list';
import { THRESHOLD_RULES } from '../../../src/engine/thresholds/list';
import { analyze, variedNull } from './support';

const seeds = fc.integer({ min: 0, max: 1e6 });
const decades = (min: number, max: number) =>
  fc.integer({ min: 10 * min, max: 10 * max }).map((tenths) => 10 ** (tenths / 10));
const check = (property, numRuns = 25) => fc.assert(property, { seed: 1, numRuns });
const FIXED = { alternative: 'greater', thresholdRule: 'fixed', exceedances: 100 } as const;

function expectSameP(one, other, tolerance = 1e-4) {
  expect([one.status, one.exceedances]).toEqual([other.status, other.exceedances]);
  if (one.logP !== other.logP) expect(Math.abs(one.logP / other.logP - 1)).toBeLessThan(tolerance);
}

describe.each(ESTIMATORS)('$name', ({ name: estimator, constrain }) => {
  if (constrain)
    it('never gives 0 under a constraint, however far out the statistic lies', () => {
      const constraints = fc.constantFrom('observed', 'max', 'nonnegative-shape');
      const margins = fc.constantFrom(
        {},
        { margin: 'factor' },
        { margin: 'factor', marginTune: 0 },
        { cap: 'observed' },
      );
      check(
        fc.property(seeds, decades(-3, 25), constraints, margins, (seed, beyond, constraint, margin) => {
          const permuted = variedNull(seed);
          const fit = analyze(Math.max(...permuted) + beyond, permuted, { ...FIXED, estimator, constraint, ...margin });
          expect(fit.status).toBe('success');
          expect(fit.logP).toBeGreaterThan(-Infinity);
          expect(fit.logP).toBeLessThan(Math.log(0.1));
        }),
        60,
      );
    });

  it('ignores the units of the statistic', () => {
    check(
      fc.property(seeds, decades(-200, 200), (seed, unit) => {
        const permuted = variedNull(seed);
        const observed = 1.3 * Math.max(...permuted);
        const settings = { estimator, constraint: constrain ? 'observed' : 'none' } as const;
        expectSameP(
          analyze(
            observed * unit,
            permuted.map((value) => value * unit),
            settings,
          ),
          analyze(observed, permuted, settings),
        );
      }),
    );
  });
});

it.each(THRESHOLD_RULES)('ignores a shift of a one-sided test under $name', ({ name: thresholdRule }) => {
  check(
    fc.property(seeds, fc.integer({ min: -1e5, max: 1e5 }), fc.constantFrom(1, -1), (seed, shift, sign) => {
      const permuted = variedNull(seed);
      const observed = 1.3 * Math.max(...permuted);
      const shifted = analyze(
        sign * observed + shift,
        permuted.map((value) => sign * value + shift),
        { thresholdRule, alternative: sign === 1 ? 'greater' : 'less' },
      );
      expectSameP(shifted, analyze(observed, permuted, { thresholdRule, alternative: 'greater' }));
    }),
  );
});

it('gives the same bits whatever came before, in whatever order, and leaves the null alone', () => {
  check(
    fc.property(seeds, fc.constantFrom(0, 'mean', 'median'), (seed, center) => {
      const permuted = variedNull(seed);
      const first = analyze(5, permuted, { center });
      expect(permuted).toEqual(variedNull(seed));
      analyze(9, variedNull(seed + 1, 3000));
      expect(analyze(5, permuted.toReversed(), { center })).toEqual(first);
    }),
  );
});

it('gives a probability above 0, or says invalid, on any numbers at all', () => {
  const extras = fc.array(fc.double(), { maxLength: 4 });
  const methods = fc.constantFrom('gpd', 'gamma', 'calibrated', 'empirical');
  const alternatives = fc.constantFrom('two-sided', 'greater', 'less');
  check(
    fc.property(seeds, extras, fc.double(), methods, alternatives, (seed, extra, observed, method, alternative) => {
      const fit = analyze(observed, Float64Array.from([...variedNull(seed, 200), ...extra]), { method, alternative });
      expect(Number.isNaN(observed) ? fit.status === 'invalid' : fit.logP <= 0 && fit.logP > -Infinity).toBe(true);
    }),
    600,
  );
});
