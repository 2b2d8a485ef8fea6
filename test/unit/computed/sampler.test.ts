import { describe, expect, it } from 'vitest';
import { fewValuesCase, jobFor } from '../../../scripts/computed/cases';
import { computeAtOnce, computeP, shuffledScores } from '../../../src/engine/computed/compute-p';
import { lawByHalves } from '../../../src/engine/computed/halves';
import { arrangeSeats, logLabellings, MOST_SEATS } from '../../../src/engine/computed/seats';
import { asTwoClasses } from '../../../src/engine/computed/two-classes';
import { runToEnd, Sampler } from '../../../src/engine/computed/sampler';
import type { Finish, Score } from '../../../src/engine/computed/score';
import type { CompiledTest } from '../../../src/engine/computed/statistic';
import { compileTest } from '../../../src/engine/computed/statistics/list';
import { createRandom } from '../../../src/engine/random';
import { plainListing, plainSplitting } from './plain-sampler';

const range = (count: number) => Array.from({ length: count }, (_, at) => at);
const { normal } = createRandom(3);
const normals = (count: number, shift = 0) => range(count).map(() => shift + normal());
const column = (count: number) => Float64Array.from(normals(count));

function byClass(classes: number[]) {
  const weights = normals(classes.length);
  return Float64Array.from(classes, (own) => weights[own] / 4);
}

/** A symmetric matrix whose entries depend only on the two classes, and on whether they lie on the diagonal. */
function matrixByClass(classes: number[]) {
  const { length } = classes;
  const [between, own] = [normals(length * length), normals(length)];
  return Float64Array.from(range(length * length), (cell) => {
    const [row, other] = [Math.floor(cell / length), cell % length];
    const [low, high] = [classes[row], classes[other]].sort((a, b) => a - b);
    return row === other ? own[low] : between[low * length + high];
  });
}

const sums = (count: number, finish: Finish) => (classes: number[]) => ({
  kind: 'sums' as const,
  values: range(count).map(() => column(classes.length)),
  weights: range(count).map(() => byClass(classes)),
  finish,
});
const pairs = (hasResidual: boolean) => (classes: number[]) => ({
  kind: 'pairs' as const,
  values: matrixByClass(range(classes.length)),
  weights: matrixByClass(classes),
  residual: hasResidual ? { weights: matrixByClass(classes), total: 500 } : undefined,
});
const gram = Float64Array.of(60, 5, 5, 70);

const SCORES: Record<string, (classes: number[]) => Score> = {
  'one sum': sums(1, { kind: 'sum' }),
  'a ratio': sums(5, { kind: 'ratio', scales: [1, 2], total: 99, isSigned: false }),
  'a signed ratio': sums(2, { kind: 'ratio', scales: [3], total: 99, isSigned: true }),
  'a regression': sums(6, { kind: 'regression', gram, total: 9, isSigned: false }),
  'a signed regression': sums(6, { kind: 'regression', gram, total: 9, isSigned: true }),
  'Welch’s t': sums(2, { kind: 'welch', own: 4, others: 5, total: 0.5, totalSquares: 999 }),
  pairs: pairs(false),
  'pairs with a residual': pairs(true),
  quantiles: (classes) => ({
    kind: 'quantiles',
    values: column(classes.length).map((value) => Math.round(3 * value) / 10),
    groups: Float64Array.from(classes, (own) => own % 2),
  }),
};

/** Each digit is a seat's class, and then its block. */
const DESIGNS = [
  ['012345', '000000'],
  ['0120120', '0000000'],
  ['010021012', '333555575'],
  ['0100101001010', '0000000000000'],
  ['0010200100020010000', '0000000000111111111'],
];

describe.each(Object.keys(SCORES))('the sampler, on %s', (name) => {
  it.each(DESIGNS)('lists and shuffles the classes %s in the blocks %s', (classDigits, blockDigits) => {
    const [classes, blocks] = [classDigits, blockDigits].map((digits) => Int32Array.from([...digits], Number));
    const compiled = { score: SCORES[name]([...classes]), classes, blocks, tolerance: () => 0, forms: [] };
    const expected = plainListing(compiled).sort((a, b) => a - b);
    const listed = runToEnd(new Sampler(compiled, 1).allScores()).sort();
    expect(listed).toHaveLength(expected.length);
    expect(logLabellings(compiled)).toBeCloseTo(Math.log(expected.length), 9);
    expect(Math.max(...expected.map((score, at) => Math.abs(score - listed[at])))).toBeLessThan(1e-10);

    // Listing reaches a labelling by swaps and shuffling scores it afresh. They must agree to the last bit.
    const shuffled = shuffledScores(compiled, 4000, 2);
    const known = new Set(listed);
    expect(shuffled.filter((score) => !known.has(score))).toHaveLength(0);
    for (const share of [0.1, 0.5, 0.9]) {
      const cut = listed[Math.floor(share * listed.length)];
      const below = (scores: Float64Array) => scores.filter((score) => score <= cut).length / scores.length;
      expect(Math.abs(below(shuffled) - below(listed))).toBeLessThan(0.035);
    }
  });
});

it.each([
  ['01', '00'],
  ['0100101001010', '0000000000000'],
  ['1000000000', '0000000000'],
  ['11'.padEnd(40, '0'), '0'.repeat(40)],
  ['0101010101', '0011223344'],
  ['010101001100', '000001111111'],
  ['01000110011', '00222222111'],
  ['00110010101', '00001112222'],
])('counts one sum by halves, with the classes %s in the blocks %s', (classDigits, blockDigits) => {
  const [classes, blocks] = [classDigits, blockDigits].map((digits) => Int32Array.from([...digits], Number));
  const values = column(classes.length).map((value) => Math.round(3 * value));
  const score = {
    kind: 'sums',
    values: [values],
    weights: [Float64Array.from(classes)],
    finish: { kind: 'sum' },
  } as const;
  const compiled = { score, classes, blocks, tolerance: () => 0, forms: [] };
  const law = lawByHalves(asTwoClasses(score, arrangeSeats(compiled)));
  const listed = plainListing(compiled);
  for (const sign of [1, -1])
    for (const least of range(41).map((at) => at - 20))
      expect(law({ sign, slope: 0, least })).toBe(listed.filter((sum) => sign * sum >= least).length / listed.length);
});

it.each(['welch', 'f'])('agrees with plain splitting where no exact p is known: %s', (statistic) => {
  const random = createRandom(5);
  const skewed = (count: number, shift: number) => range(count).map(() => shift + random.exponential());
  const groups = statistic === 'f' ? [skewed(10, 0), skewed(12, 2), skewed(14, 3)] : [skewed(28, 0), skewed(12, 2.2)];
  const job = jobFor(statistic, groups, { alternative: 'greater', standardError: 0.04 });
  const expected = plainSplitting(compileTest(job.test) as CompiledTest, 600, random);
  expect(expected).toBeLessThan(Math.log(1e-3));
  expect(Math.abs(computeAtOnce(job).logP - expected) / Math.LN10).toBeLessThan(0.3);
});

it('reaches seats past 65,536', () => {
  const count = 70_000;
  const values = Float64Array.from(range(count), (seat) => Number(seat >= 66_000));
  const weights = Float64Array.from(range(count), (seat) => Number(seat < 100));
  const score = { kind: 'sums', values: [values], weights: [weights], finish: { kind: 'sum' } } as const;
  const blocks = new Int32Array(count);
  const scores = shuffledScores(
    { score, classes: Int32Array.from(weights), blocks, tolerance: () => 0, forms: [] },
    2000,
    1,
  );
  expect(scores.reduce((sum, each) => sum + each) / 2000).toBeCloseTo((100 * 4000) / count, 0);

  const { job, p } = fewValuesCase([
    range(count - 40).map((at) => Number(at % 100 === 0)),
    range(40).map((at) => Number(at < 5)),
  ]);
  for (const only of ['tilting', 'splitting'] as const) {
    const { how, logP } = computeAtOnce({ ...job, only, alternative: 'greater', standardError: 0.3 });
    expect(how).toBe(only);
    expect(Math.abs(logP - Math.log(p)) / Math.LN10).toBeLessThan(0.6);
  }
});

it('refuses more seats than it can hold', () => {
  expect(() => computeAtOnce(jobFor('t', [range(MOST_SEATS), [1, 2]]))).toThrow(/the limit is 100000/);
});

it('gives each job the same result alone, after others, and in turns with others', () => {
  const groups = [normals(20), normals(25, 1.5)];
  const jobs = [
    ...['t', 'welch', 'rank-sum', 'wasserstein'].map((statistic) => jobFor(statistic, groups)),
    jobFor('f', [...groups, normals(9)]),
    jobFor('t', [normals(7), normals(9, 1)], { mostEnumerated: undefined }),
  ].map((job) => ({ ...job, standardError: 0.3 }));
  const alone = jobs.map(computeAtOnce);
  expect(jobs.toReversed().map(computeAtOnce).toReversed()).toEqual(alone);

  const works = jobs.map(computeP);
  const inTurns = new Map();
  while (inTurns.size < jobs.length) {
    works.forEach((work, at) => {
      const step = work.next();
      if (step.done && !inTurns.has(at)) inTurns.set(at, step.value);
    });
    shuffledScores(compileTest(jobs[0].test) as CompiledTest, 3, 1);
  }
  expect(jobs.map((_, at) => inTurns.get(at))).toEqual(alone);
});
