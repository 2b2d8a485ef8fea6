import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createRandom } from '../../../src/engine/random';
import { findGrid } from '../../../src/formats/detect/p-values/guess-permutations';

const draw = (seed, count, value) => {
  const random = createRandom(seed);
  return Float64Array.from({ length: count }, () => value(random.uniform()));
};

describe('findGrid', () => {
  it('recovers the denominator from fractions printed to six digits', () => {
    fc.assert(
      fc.property(fc.integer({ min: 50, max: 20_001 }), fc.nat(), (steps, seed) => {
        const values = draw(seed, 60, (u) => Number((Math.ceil(u * steps) / steps).toPrecision(6)));
        expect(findGrid(values, false)?.steps).toBe(steps);
      }),
      { seed: 1, numRuns: 60 },
    );
  });

  it('finds no grid in continuous p-values', () => {
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 40 }), fc.nat(), (count, seed) => {
        expect(
          findGrid(
            draw(seed, count, (u) => u),
            true,
          ),
        ).toBeUndefined();
      }),
      { seed: 2, numRuns: 20 },
    );
  });

  it('says when rounding explains the grid as well', () => {
    expect(
      findGrid(
        draw(3, 50, (u) => Number(u.toFixed(3))),
        false,
      ),
    ).toEqual({ steps: 1000, likeRounding: true });
    expect(
      findGrid(
        draw(3, 50, (u) => Math.ceil(u * 500) / 500),
        false,
      ),
    ).toEqual({ steps: 500, likeRounding: false });
  });

  it('is not misled by a coarser grid that lies within rounding of every value', () => {
    expect(
      findGrid(
        Float64Array.from({ length: 1000 }, (_, k) => k / 1000),
        false,
      )?.steps,
    ).toBe(1000);
  });

  it('takes no hint from a few round values', () => {
    expect(findGrid(Float64Array.of(0.05, 0.25, 0.5), true)).toBeUndefined();
  });

  it('checks every value, and not only those it sampled', () => {
    const values = draw(4, 5000, (u) => Math.ceil(u * 1000) / 1000);
    values[4999] = 0.5004;
    expect(findGrid(values, true)).toBeUndefined();
  });
});
