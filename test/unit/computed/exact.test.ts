import { describe, expect, it } from 'vitest';
import { jobFor } from '../../../scripts/computed/cases';
import { computeAtOnce } from '../../../src/engine/computed/compute-p';
import { plainScore } from '../../../src/engine/computed/plain-score';
import type { CompiledTest, TestData } from '../../../src/engine/computed/statistic';
import { compileTest, findStatistic } from '../../../src/engine/computed/statistics/list';
import cases from '../../fixtures/computed/scipy.json';

const REGIONS = {
  greater: { alternative: 'greater' },
  less: { alternative: 'less' },
  absolute: {},
  doubled: { twoSided: 'doubled' },
  mean: { center: 'mean' },
  median: { center: 'median' },
} as const;

const testOf = ({ statistic, values, labels, blocks }): TestData => ({
  statistic,
  response: Float64Array.from(values),
  model: {
    tested: [
      { kind: findStatistic(statistic).needs === 'scores' ? 'numbers' : 'groups', values: Float64Array.from(labels) },
    ],
    blocks: Int32Array.from(blocks ?? values.map(() => 0)),
  },
});
const exactP = (statistic, groups, more = {}) =>
  Math.exp(computeAtOnce(jobFor(statistic, groups, { mostEnumerated: undefined, ...more })).logP);

describe.each(cases)('$statistic', (given) => {
  const { statistic } = given;
  const test = testOf(given);

  it('gives SciPy’s value in the forms that it has', () => {
    const { forms, score } = compileTest(test) as CompiledTest;
    expect(forms).toHaveLength(findStatistic(statistic).forms.length);
    expect(forms.slice(0, given.forms.length).map((form) => form(plainScore(score)))).toEqual(
      given.forms.map((value) => expect.closeTo(value, 9)),
    );
  });

  it.each(Object.keys(REGIONS))('enumerates SciPy’s exact p: %s', (region) => {
    expect(exactP(statistic, [], { test, ...REGIONS[region] })).toBeCloseTo(given.p[region], 12);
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

it.each(['t', 'welch', 'f', 'linear-t', 'linear-f'])(
  'gives the least p for two constant groups under %s',
  (statistic) => {
    for (const [low, high] of [
      [0, 1],
      [0.1, 0.3],
      [100 + 1 / 3, 100 + 2 / 3],
      [1e9, 1e9 + 0.001],
    ]) {
      const groupsOf = (...sizes) => [low, high].map((value, group) => new Array(sizes[group]).fill(value));
      expect(exactP(statistic, groupsOf(3, 3))).toBeCloseTo(2 / 20, 14);
      expect(exactP(statistic, groupsOf(3, 2))).toBeCloseTo(1 / 10, 14);
    }
  },
);

it('swaps within blocks only', () => {
  const test = testOf({
    statistic: 't',
    values: [1, 2, 3, 4, 11, 12, 13],
    labels: [0, 0, 1, 1, 0, 0, 1],
    blocks: [0, 0, 0, 0, 1, 1, 1],
  });
  expect(exactP('t', [], { test, alternative: 'greater' })).toBeCloseTo(1 / (6 * 3), 14);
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
