import { computeAtOnce, type ComputeJob } from '../../src/engine/computed/compute-p';
import type { TestModel } from '../../src/engine/computed/statistic';
import type { Random } from '../../src/engine/random';
import { DEFAULT_STANDARD_ERROR } from '../../src/study/settings/file-options';
import {
  betweenSquares,
  chanceByTables,
  coinSumLaw,
  doubledRanks,
  lawOfFewValues,
  lawOfSum,
  sizeOfWelch,
  squaredWasserstein,
  subsetSumLaw,
  twoSidedChance,
} from './exact-laws';

/** A job that is sampled however small its design is, with its true p. */
export interface Case {
  readonly job: ComputeJob;
  readonly p: number;
}

export function jobFor(statistic: string, groups: readonly number[][], more: Partial<ComputeJob> = {}): ComputeJob {
  const values = Float64Array.from(groups.flat());
  const labels = Float64Array.from(groups.flatMap((group, label) => group.map(() => label)));
  const tested = groups.length > 1 ? [{ kind: 'groups', values: labels } as const] : [];
  return {
    test: { statistic, response: values, model: { tested, blocks: new Int32Array(values.length) } },
    form: 0,
    alternative: 'two-sided',
    center: 0,
    standardError: DEFAULT_STANDARD_ERROR,
    seed: 1,
    mostEnumerated: 1,
    ...more,
  };
}

const withModel = (job: ComputeJob, parts: Partial<TestModel>): ComputeJob => ({
  ...job,
  test: { ...job.test, model: { ...job.test.model, ...parts } },
});

const total = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0);
const draw = (count: number, value: () => number): number[] => Array.from({ length: count }, value);

function sumCase(statistic: string, [others, own]: number[][], score = (values: number[]): number[] => values): Case {
  const scores = score([...own, ...others]);
  const centre = (total(scores) * own.length) / scores.length;
  const p = twoSidedChance(subsetSumLaw(scores, own.length), total(scores.slice(0, own.length)), centre);
  return { job: jobFor(statistic, [others, own]), p };
}

export const rankSumCase = (groups: number[][]): Case => sumCase('rank-sum', groups, doubledRanks);

function signedRankCase(differences: number[]): Case {
  const kept = differences.filter((difference) => difference !== 0);
  const ranks = doubledRanks(kept.map(Math.abs));
  const observed = total(ranks.filter((_, at) => kept[at] > 0));
  return {
    job: jobFor('signed-rank', [differences]),
    p: twoSidedChance(coinSumLaw(ranks), observed, total(ranks) / 2),
  };
}

function pairedCase(differences: number[]): Case {
  const sizes = differences.filter((difference) => difference !== 0).map(Math.abs);
  const observed = total(differences.filter((difference) => difference > 0));
  return { job: jobFor('paired-t', [differences]), p: twoSidedChance(coinSumLaw(sizes), observed, total(sizes) / 2) };
}

/** For values that are 0, 1 or 3. */
export function fewValuesCase([others, own]: number[][]): Case {
  const all = [...others, ...own];
  const counts = [0, 1, 3].map((value) => all.filter((each) => each === value).length);
  const p = twoSidedChance(lawOfFewValues(counts, own.length), total(own), (total(all) * own.length) / all.length);
  return { job: jobFor('t', [others, own]), p };
}

function blockedCase(blocks: number[][][]): Case {
  const law = blocks.map(([others, own]) => subsetSumLaw([...others, ...own], own.length)).reduce(lawOfSum);
  const groups = [0, 1].map((group) => blocks.flatMap((block) => block[group]));
  const job = jobFor('t', groups);
  const numbers = [0, 1].flatMap((group) => blocks.flatMap((block, number) => block[group].map(() => number)));
  return {
    job: withModel(job, { blocks: Int32Array.from(numbers) }),
    p: twoSidedChance(law, total(groups[1]), (total(groups.flat()) * groups[1].length) / numbers.length),
  };
}

const tableCase = (statistic: string, groups: number[][], size: (groups: number[][]) => number): Case => ({
  job: jobFor(statistic, groups),
  p: chanceByTables(groups, size),
});

const enumerated = (job: ComputeJob): Case => ({
  job,
  p: Math.exp(computeAtOnce({ ...job, mostEnumerated: Infinity })?.logP ?? NaN),
});

function correlationCase(random: Random): Case {
  const labels = Float64Array.from({ length: 9 }, random.exponential);
  const values = labels.map((label) => label + 0.15 * random.normal());
  return enumerated(withModel(jobFor('pearson', [[...values]]), { tested: [{ kind: 'numbers', values: labels }] }));
}

const shifted = ({ normal }: Random, count: number, shift: number): number[] => draw(count, () => shift + normal());
const rounded = (values: number[]): number[] => values.map((value) => Math.round(2 * value));
const sparse = ({ uniform, exponential }: Random, count: number, share: number): number[] =>
  draw(count, () => (uniform() < share ? Math.ceil(5 * exponential() ** 2) : 0));
const skewed = (random: Random, count: number, shift: number): number[] => shifted(random, count, shift).map(Math.exp);
const skewedCounts = (random: Random, count: number, shift: number): number[] =>
  skewed(random, count, 1 + shift).map(Math.round);
/** Mostly zeros, with a few steps above them. */
const steps = ({ uniform }: Random, count: number, share: number, heights: number[]): number[] =>
  draw(count, () => (uniform() < share ? heights[Math.floor(heights.length * uniform() ** 2)] : 0));

/** Each draws new data. `effect` runs from 0 to 1. */
export const FAMILIES: Readonly<Record<string, (random: Random, effect: number) => Case>> = {
  'Rank sum with ties, 50 against 50': (random, effect) =>
    rankSumCase([rounded(shifted(random, 50, 0)), rounded(shifted(random, 50, 0.8 + 2 * effect))]),
  'Rank sum, sparse, 80 against 30': (random, effect) =>
    rankSumCase([sparse(random, 80, 0.05), sparse(random, 30, 0.4 + 0.5 * effect)]),
  'Signed ranks with ties, 60 pairs': (random, effect) => signedRankCase(rounded(shifted(random, 60, 0.5 + effect))),
  't, sparse counts, 80 against 30': (random, effect) =>
    sumCase('t', [sparse(random, 80, 0.08), sparse(random, 30, 0.5 + 0.5 * effect)]),
  'Mean difference with outliers, 40 against 40': (random, effect) => {
    const counts = (count: number, shift: number): number[] => rounded(shifted(random, count, shift)).map(Math.abs);
    return sumCase('mean-difference', [
      [...counts(39, 2), 60],
      [...counts(38, 4 + 2 * effect), 300, 1000],
    ]);
  },
  't with outliers, 5 against 300': (random, effect) => {
    const counts = (count: number): number[] => draw(count, () => Math.floor(20 * random.uniform()));
    return sumCase('t', [
      counts(300),
      [...counts(2), ...draw(3, () => Math.ceil(100 * (1 + effect + random.uniform())))],
    ]);
  },
  't, skewed counts, 45 against 12': (random, effect) =>
    sumCase('t', [skewedCounts(random, 45, 0), skewedCounts(random, 12, 0.5 + 2.5 * effect)]),
  't at or near the largest sum, 30 against 20': (random, effect) =>
    sumCase('t', [rounded(shifted(random, 30, 4)).map(Math.abs), rounded(shifted(random, 20, 7 + 2 * effect))]),
  't, sparse, 2,500 against 1,500': (random, effect) =>
    fewValuesCase([steps(random, 2500, 0.1, [1, 3]), steps(random, 1500, 0.13 + 0.4 * effect, [1, 3])]),
  'F of two groups, skewed counts, 25 against 35': (random, effect) =>
    sumCase('f', [skewedCounts(random, 25, 0), skewedCounts(random, 35, 0.5 + 2 * effect)]),
  'Paired t, skewed with an outlier, 40 pairs': (random, effect) =>
    pairedCase([...skewedCounts(random, 39, 1.5 * effect).map((count) => count - 2), effect < 0.5 ? 400 : -40]),
  't within 12 unequal blocks, sparse': (random, effect) =>
    blockedCase(
      Array.from({ length: 12 }, (_, block) => [
        sparse(random, 2 + block, 0.15),
        sparse(random, 1 + (block % 4), 0.4 + 0.6 * effect),
      ]),
    ),
  'Pearson, outliers in both, 100 samples': (random, effect) => {
    const scores = [0, 1, 40];
    const groups = [steps(random, 49, 0.5, [1]), steps(random, 49, 0.5 + 0.4 * effect, [1]), [40, 40]];
    const job = jobFor('pearson', groups, { alternative: 'greater' });
    const productSum = (parts: number[][]): number => total(parts.map((part, at) => scores[at] * total(part)));
    return {
      job: withModel(job, {
        tested: [{ kind: 'numbers', values: job.test.model.tested[0].values.map((label) => scores[label]) }],
      }),
      p: chanceByTables(groups, productSum),
    };
  },
  't within 8 blocks of 10': (random, effect) =>
    blockedCase(
      Array.from({ length: 8 }, (_, block) =>
        [0, 1 + 1.5 * effect].map((shift) => rounded(shifted(random, 5, 5 + block + shift)).map(Math.abs)),
      ),
    ),
  'Welch, sparse with an outlier, 20 against 60': (random, effect) =>
    tableCase(
      'welch',
      [steps(random, 20, 0.7 + 0.3 * effect, [2, 3]), [...steps(random, 59, 0.15, [1, 2, 3]), 25]],
      sizeOfWelch,
    ),
  'Welch, the small group sparse, 15 against 60': (random, effect) =>
    tableCase('welch', [steps(random, 15, 0.1, [1]), steps(random, 60, 0.6 + 0.4 * effect, [1, 3, 8])], sizeOfWelch),
  'Wasserstein, sparse, 25 against 50': (random, effect) =>
    tableCase(
      'wasserstein',
      [steps(random, 25, 0.6 + 0.4 * effect, [2, 3, 6]), steps(random, 50, 0.15, [1, 2, 3])],
      squaredWasserstein,
    ),
  'F, sparse, groups of 8, 12 and 40': (random, effect) =>
    tableCase(
      'f',
      [steps(random, 8, 0.2, [1, 4]), steps(random, 12, 0.7 + 0.3 * effect, [4, 1]), steps(random, 40, 0.1, [1, 4])],
      betweenSquares,
    ),
  'F, outliers in a group of 4, beside 30 and 40': (random, effect) =>
    tableCase(
      'f',
      [[50, 50, 50, 0], steps(random, 30, 0.5, [1]), steps(random, 40, 0.5 + 0.3 * effect, [1])],
      betweenSquares,
    ),
  'Welch, enumerated, 7 against 16': (random, effect) =>
    enumerated(jobFor('welch', [shifted(random, 7, 0), shifted(random, 16, 2 + effect)])),
  'Welch, skewed, enumerated, 4 against 60': (random, effect) =>
    enumerated(jobFor('welch', [skewed(random, 4, 8 * effect - 4), skewed(random, 60, 0)])),
  'Welch, skewed, enumerated, 6 against 24': (random, effect) =>
    enumerated(jobFor('welch', [skewed(random, 6, 6 * effect - 3), skewed(random, 24, 0)])),
  'F, large p, enumerated, groups of 4, 5 and 5': (random, effect) =>
    enumerated(jobFor('f', [shifted(random, 4, 0), shifted(random, 5, 0), shifted(random, 5, 2 * effect)])),
  'Kruskal–Wallis, enumerated, groups of 4, 5 and 5': (random, effect) =>
    enumerated(
      jobFor('kruskal-wallis', [shifted(random, 4, 0), shifted(random, 5, 2 + effect), shifted(random, 5, 4 + effect)]),
    ),
  'Pearson, skewed, enumerated, 9 samples': correlationCase,
};
