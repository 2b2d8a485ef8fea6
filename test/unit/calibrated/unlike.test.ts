import { describe, expect, it } from 'vitest';
import { blockedStudy } from '../../../scripts/accuracy/blocked';
import { folded, normal, student } from '../../../scripts/accuracy/continuous-laws';
import { drawNull } from '../../../scripts/accuracy/family';
import { scoreTests, testsOf } from '../../../scripts/accuracy/pooling';
import { MIXED_STUDIES, unusualCount } from '../../../scripts/accuracy/studies';
import { likenessOf, traitRanges, traitsOf } from '../../../src/engine/pooled/likeness';
import { sizeOf } from '../../../src/engine/pooled/size';
import { createRandom } from '../../../src/engine/random';

describe('likeness to a pool', () => {
  const random = createRandom(8);
  const draw = (law = normal) => drawNull(folded(law), 1000, random).sort();
  const rangesOf = (nulls) => traitRanges(nulls.map((sorted) => traitsOf(sorted, sizeOf(sorted))));
  const nulls = Array.from({ length: 100 }, () => draw());
  const likeness = (sorted, ranges = rangesOf(nulls)) => likenessOf(sorted, sizeOf(sorted), ranges);

  it('is high for most nulls of the same law, also when they are rounded', () => {
    const others = Array.from({ length: 100 }, () => draw().map((value) => Number(value.toFixed(4))));
    expect(others.filter((sorted) => likeness(sorted) > 0.5).length).toBeGreaterThan(75);
  });

  const heavy = draw(student(6));
  it.each([
    ['scale', nulls[0].map((value) => 1.2 * value)],
    ['tail', heavy.map((value) => value / sizeOf(heavy).unit)],
    ['ties', nulls[0].map((value) => Math.round(20 * value) / 20)],
  ])('is lost with another %s, though a tenth of the pool has it too', (_, sorted) => {
    expect(likeness(sorted, rangesOf([...nulls, ...Array(10).fill(sorted)]))).toBeLessThan(0.01);
  });
});

describe('the unlike tests of a study', () => {
  const unlikeTests = (name: string) =>
    [1, 2, 3, 4, 5, 6].flatMap((seed) => testsOf(MIXED_STUDIES[name](60, 199, seed), unusualCount(60)));

  it.each(['dense among sparse, t', 'skewed among symmetric, t, 8 against 56', 'maxima of 50 among |z|'])(
    'do about as well pooled as by themselves: %s',
    (name) => {
      const tests = unlikeTests(name);
      const [own, pooled] = (['calibrated', 'pooled'] as const).map((method) => scoreTests(tests, method));
      expect(pooled.tooSmall).toBeLessThan(own.tooSmall + 0.1);
      expect(pooled.coverage).toBeGreaterThan(own.coverage - 0.05);
    },
  );

  it('keep their p above a part of the calibrated one, even past where the other nulls end', () => {
    for (const test of unlikeTests('dense among sparse, t'))
      for (const observed of [4, 8, 50])
        expect(test.fit(observed, 'pooled').logP).toBeGreaterThan(test.fit(observed, 'calibrated').logP - Math.log(4));
  });
});

it("a blocked study's true p-values are the shares that its permutations give", () => {
  for (const { observed, permuted, truth } of blockedStudy({ blocks: 3, perGroup: 2 }, 1)) {
    const share = permuted.filter((value) => Math.abs(value) >= Math.abs(observed)).length / permuted.length;
    expect(Math.abs(share - truth)).toBeLessThan(0.002 + 4.5 * Math.sqrt(Math.abs(truth * (1 - truth)) / 1000));
  }
});
