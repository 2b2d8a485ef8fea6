import gammaln from '@stdlib/math-base-special-gammaln';
import { createRandom } from '../../src/engine/random';
import type { NullLaw } from './family';

/** Masses, in any unit, on 0, 1, 2, … */
export type Masses = Float64Array;

/** The law of `statistic(i, mean)`, where i has the given masses. */
export function discrete(
  masses: Masses,
  statistic: (index: number, mean: number) => number = (index) => index,
): NullLaw {
  const total = masses.reduce((sum, mass) => sum + mass);
  const mean = Math.round((1e6 * masses.reduce((sum, mass, index) => sum + mass * index, 0)) / total) / 1e6;
  const byValue = new Map<number, number>();
  masses.forEach((mass, index) => {
    if (mass > 0) byValue.set(statistic(index, mean), (byValue.get(statistic(index, mean)) ?? 0) + mass / total);
  });
  const atoms = Float64Array.from(byValue.keys()).sort();
  const tails = new Float64Array(atoms.length + 1);
  for (let index = atoms.length - 1; index >= 0; index--)
    tails[index] = tails[index + 1] + (byValue.get(atoms[index]) ?? 0);
  return {
    atoms,
    draw: (random) => {
      const p = random.uniform() * tails[0];
      return atoms[firstWhere(atoms.length - 1, (index) => tails[index + 1] <= p)];
    },
    tail: (x) => tails[firstWhere(atoms.length, (index) => atoms[index] >= x)],
  };
}

export const twoSided = (index: number, mean: number): number => Math.abs(index - mean);
export const squared = (index: number, mean: number): number => (index - mean) ** 2;

export function poisson(mean: number): Masses {
  return tabulate(Math.ceil(4 * mean) + 60, (count) => count * Math.log(mean) - mean - gammaln(count + 1));
}

export function binomial(trials: number, chance: number): Masses {
  return tabulate(
    trials,
    (count) => logChoose(trials, count) + count * Math.log(chance) + (trials - count) * Math.log1p(-chance),
  );
}

export function negativeBinomial(size: number, chance: number): Masses {
  return tabulate(1000, (count) => logChoose(count + size - 1, count) + count * Math.log(chance));
}

/** The overlap of two sets, and the count behind a 2×2 table's chi-square. */
export function hypergeometric(total: number, marked: number, drawn: number): Masses {
  return tabulate(
    Math.min(marked, drawn),
    (count) => logChoose(marked, count) + logChoose(total - marked, drawn - count) - logChoose(total, drawn),
  );
}

/** The exact permutation law of one group's sum: every way to choose `chosen` of the whole, non-negative `scores`. */
export function groupSum(scores: readonly number[], chosen: number): Masses {
  const most = scores
    .toSorted((a, b) => b - a)
    .slice(0, chosen)
    .reduce((sum, score) => sum + score);
  const ways = Array.from({ length: chosen + 1 }, () => new Float64Array(most + 1));
  ways[0][0] = 1;
  for (const score of scores) {
    for (let size = chosen; size > 0; size--) {
      for (let sum = score; sum <= most; sum++) ways[size][sum] += ways[size - 1][sum - score];
    }
  }
  return ways[chosen];
}

/** The law of the sum of two independent counts. */
export function convolve(first: Masses, second: Masses): Masses {
  const sums = new Float64Array(first.length + second.length - 1);
  for (let i = 0; i < first.length; i++) for (let j = 0; j < second.length; j++) sums[i + j] += first[i] * second[j];
  return sums;
}

/** The exact law of the positive part's sum under random signs. */
export function signFlips(scores: readonly number[]): Masses {
  return scores.reduce((masses: Masses, score) => addOneOf(masses, [0, score]), Float64Array.of(1));
}

/** Dehghan and Faridrohani's (2020) test of central symmetry in the plane, whose depth ranks take their signs at random. */
export function depthSignedRank(size: number): NullLaw {
  const variance = (size * (size + 1) * (2 * size + 1)) / 24;
  return discrete(signFlips(ranks(size)), (index, mean) => squared(index, mean) / variance);
}

/** Kendall's τ counts the inversions of a random order. */
export function inversions(size: number): Masses {
  return ranks(size).reduce(
    (masses: Masses, rank) =>
      addOneOf(
        masses,
        ranks(rank).map((step) => step - 1),
      ),
    Float64Array.of(1),
  );
}

/** The two-sample Kolmogorov–Smirnov distance, times `size`, for two groups of that size (Gnedenko and Korolyuk). */
export function smirnov(size: number): Masses {
  const tail = (distance: number): number =>
    ranks(Math.floor(size / distance)).reduce(
      (sum, term) =>
        sum - 2 * (-1) ** term * Math.exp(logChoose(2 * size, size - term * distance) - logChoose(2 * size, size)),
      0,
    );
  return Float64Array.from({ length: size + 1 }, (_, distance) =>
    distance === 0 ? 0 : tail(distance) - tail(distance + 1),
  );
}

/** The pooled t statistic, which under permutation is a function of the first group's sum. */
export function pooledT(scores: readonly number[], chosen: number): NullLaw {
  const count = scores.length;
  const centre = scores.reduce((sum, score) => sum + score) / count;
  const squares = scores.reduce((sum, score) => sum + (score - centre) ** 2, 0);
  return discrete(groupSum(scores, chosen), (index, mean) => {
    const explained = ((index - mean) ** 2 * count) / (chosen * (count - chosen));
    return Math.sqrt(((count - 2) * explained) / (squares - explained));
  });
}

export function ranks(count: number): number[] {
  return Array.from({ length: count }, (_, index) => index + 1);
}

/** A data set rounded to whole scores from 0 to 300. The last `moved` values carry an effect, as those of a real hit would. */
export function dataSet(law: NullLaw, count: number, seed: number, moved = 0, effect = 0): number[] {
  const random = createRandom(seed);
  const values = Array.from({ length: count }, (_, index) => law.draw(random) + (index >= count - moved ? effect : 0));
  const [least, most] = [Math.min(...values), Math.max(...values)];
  return values.map((value) => Math.round((300 * (value - least)) / (most - least)));
}

function addOneOf(masses: Masses, steps: readonly number[]): Masses {
  const sums = new Float64Array(masses.length + Math.max(...steps));
  for (const step of steps)
    masses.forEach((mass, index) => {
      sums[index + step] += mass / steps.length;
    });
  return sums;
}

function tabulate(last: number, logMass: (count: number) => number): Masses {
  return Float64Array.from({ length: last + 1 }, (_, count) => Math.exp(logMass(count)));
}

function logChoose(total: number, chosen: number): number {
  return chosen < 0 || chosen > total
    ? -Infinity
    : gammaln(total + 1) - gammaln(chosen + 1) - gammaln(total - chosen + 1);
}

function firstWhere(end: number, holds: (index: number) => boolean): number {
  let start = 0;
  while (start < end) {
    const middle = (start + end) >>> 1;
    if (holds(middle)) end = middle;
    else start = middle + 1;
  }
  return start;
}
