import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import cases from '../../fixtures/computed/scipy.json';
import { jobFor } from '../../../scripts/computed/cases';
import { computeAtOnce } from '../../../src/engine/computed/compute-p';
import { findStatistic, TEST_STATISTICS } from '../../../src/engine/computed/statistics/list';

const REGIONS = {
  greater: { alternative: 'greater' },
  less: { alternative: 'less' },
  absolute: {},
  doubled: { twoSided: 'doubled' },
  mean: { center: 'mean' },
  median: { center: 'median' },
} as const;

const dataOf = ({ values, labels, blocks }) => ({
  values: Float64Array.from(values),
  labels: Float64Array.from(labels),
  blocks: Int32Array.from(blocks ?? values.map(() => 0)),
});
const exactP = (statistic, groups, more = {}) =>
  Math.exp(computeAtOnce(jobFor(statistic, groups, { mostEnumerated: undefined, ...more })).logP);

it('has a case for every statistic', () => {
  expect(cases.map(({ statistic }) => statistic)).toEqual(TEST_STATISTICS.map(({ name }) => name));
});

describe.each(cases)('$statistic', (given) => {
  const { statistic } = given;
  const data = dataOf(given);

  it('gives SciPy’s value in each of its forms', () => {
    const model = findStatistic(statistic).prepare(data);
    expect(findStatistic(statistic).forms).toHaveLength(given.forms.length);
    expect(model.forms.map((form) => form(observedScore(model)))).toEqual(
      given.forms.map((value) => expect.closeTo(value, 9)),
    );
  });

  it.each(Object.keys(REGIONS))('enumerates SciPy’s exact p: %s', (region) => {
    expect(exactP(statistic, [], { data, ...REGIONS[region] })).toBeCloseTo(given.p[region], 12);
  });

  it('keeps its score through any swaps, to the last bit', () => {
    const property = fc.property(fc.array(fc.tuple(fc.nat(), fc.nat(), fc.boolean()), { maxLength: 60 }), (swaps) => {
      const [{ tracker, values, seating }, fresh] = [0, 1].map(() => findStatistic(statistic).prepare(data));
      tracker.reset(values);
      for (const [first, second, isAccepted] of swaps) {
        const here = seating.free[first % seating.free.length];
        const there = seating.groupEnd[here] + (second % (seating.blockEnd[here] - seating.groupEnd[here]));
        const swapped = values.with(here, values[there]).with(there, values[here]);
        expect(tracker.trySwap(here, there, values[here], values[there])).toBe(fresh.tracker.reset(swapped));
        if (!isAccepted) continue;
        tracker.accept();
        values.set(swapped);
      }
    });
    fc.assert(property, { seed: 13, numRuns: 20 });
  });
});

it('gives 2/M for groups that do not overlap, and 1/M on one side', () => {
  const groups = [
    [1, 2, 3, 4, 5],
    [6, 7, 8, 9, 10],
  ];
  expect(exactP('welch', groups)).toBeCloseTo(2 / 252, 14);
  expect(exactP('welch', groups, { alternative: 'greater' })).toBeCloseTo(1 / 252, 14);
});

it('swaps within blocks only', () => {
  const data = dataOf({
    values: [1, 2, 3, 4, 11, 12, 13],
    labels: [0, 0, 1, 1, 0, 0, 1],
    blocks: [0, 0, 0, 0, 1, 1, 1],
  });
  expect(exactP('t', [], { data, alternative: 'greater' })).toBeCloseTo(1 / (6 * 3), 14);
});

it('counts sums that are equal in decimals as ties, however far from 0 the data lie', () => {
  // Of the six pairs, 0.1 + 0.4 ties with 0.2 + 0.3, and two are larger.
  for (const offset of [0, 37, 1e6])
    for (const statistic of ['mean-difference', 't', 'pearson']) {
      const groups = [
        [0.1, 0.4],
        [0.2, 0.3],
      ].map((group) => group.map((value) => value + offset));
      for (const order of [groups, groups.toReversed()])
        expect(exactP(statistic, order, { alternative: 'greater' })).toBeCloseTo(4 / 6, 14);
    }
});

it('tells small differences apart beside a huge outlier', () => {
  // Only the observed labelling has both the outlier and the largest of the rest.
  expect(
    exactP(
      'mean-difference',
      [
        [1, 2, 3],
        [3.001, 1e9],
      ],
      { alternative: 'greater' },
    ),
  ).toBeCloseTo(1 / 10, 14);
});
