// Exact permutation p-values by methods that share nothing with the engine's.

/** The law of the sum of `size` of these whole numbers, drawn without replacement: the chance of each sum from 0 on. */
export function subsetSumLaw(numbers: readonly number[], size: number): Float64Array {
  const total = numbers.reduce((sum, number) => sum + number, 0);
  const ways = Array.from({ length: size + 1 }, () => new Float64Array(total + 1));
  ways[0][0] = 1;
  let reach = 0;
  for (const number of numbers) {
    for (let taken = size; taken > 0; taken--) {
      const [from, to] = [ways[taken - 1], ways[taken]];
      for (let sum = 0; sum <= reach; sum++) to[sum + number] += from[sum];
    }
    reach += number;
  }
  const all = ways[size].reduce((sum, count) => sum + count, 0);
  return ways[size].map((count) => count / all);
}

export function lawOfSum(first: Float64Array, second: Float64Array): Float64Array {
  const law = new Float64Array(first.length + second.length - 1);
  second.forEach((other, shift) => other > 0 && first.forEach((own, sum) => (law[sum + shift] += own * other)));
  return law;
}

/** The law of the sum of those whole numbers whose coin shows heads. */
export const coinSumLaw = (numbers: readonly number[]): Float64Array =>
  numbers.map((number) => subsetSumLaw([0, number], 1)).reduce(lawOfSum);

/** The chance of a sum at least as far from `centre` as the observed one. */
export const twoSidedChance = (law: Float64Array, observed: number, centre: number): number =>
  law.reduce((p, chance, sum) => (Math.abs(sum - centre) >= Math.abs(observed - centre) - 1e-9 ? p + chance : p), 0);

/** Twice the midranks, which are whole. */
export const doubledRanks = (values: readonly number[]): number[] =>
  values.map(
    (value) =>
      2 * values.filter((other) => other < value).length + values.filter((other) => other === value).length + 1,
  );

const logFactorial = (count: number): number => (count < 2 ? 0 : Math.log(count) + logFactorial(count - 1));

/** The law of the sum of `size` values drawn without replacement from so many zeros, ones and threes. */
export function lawOfFewValues([zeros, ones, threes]: readonly number[], size: number): Float64Array {
  const logFactorials = [0];
  for (let count = 1; count <= zeros + ones + threes; count++)
    logFactorials.push(logFactorials[count - 1] + Math.log(count));
  const logWays = (all: number, some: number): number =>
    some < 0 || some > all ? -Infinity : logFactorials[all] - logFactorials[some] - logFactorials[all - some];
  const law = new Float64Array(ones + 3 * threes + 1);
  const logAll = logWays(zeros + ones + threes, size);
  for (let one = 0; one <= ones; one++)
    for (let three = 0; three <= threes; three++)
      law[one + 3 * three] += Math.exp(
        logWays(zeros, size - one - three) + logWays(ones, one) + logWays(threes, three) - logAll,
      );
  return law;
}

/**
 * The chance that a statistic of the groups reaches its observed value, by listing every table of how often each distinct
 * value falls in each group. That is feasible for any number of samples, as long as they have few distinct values.
 */
export function chanceByTables(groups: readonly number[][], statistic: (groups: number[][]) => number): number {
  const all = groups.flat();
  const distinct = [...new Set(all)].sort((a, b) => a - b);
  const left = distinct.map((value) => all.filter((other) => other === value).length);
  const logFactorials = Array.from({ length: all.length + 1 }, (_, count) => logFactorial(count));
  const margins = [...left, ...groups.map(({ length }) => length)];
  const logMargins = margins.reduce((sum, count) => sum + logFactorials[count], -logFactorials[all.length]);
  const observed = statistic(groups.map((group) => group.toSorted((a, b) => a - b)));
  const filled: number[][] = groups.map(() => []);

  const fill = (group: number, at: number, logChance: number): number => {
    if (group === groups.length) return statistic(filled) >= observed * (1 - 1e-10) ? Math.exp(logChance) : 0;
    if (at === distinct.length) return fill(group + 1, 0, logChance);
    const room = groups[group].length - filled[group].length;
    const later = left.slice(at + 1).reduce((sum, count) => sum + count, 0);
    let chance = 0;
    for (let count = Math.max(0, room - later); count <= Math.min(room, left[at]); count++) {
      filled[group].push(...new Array<number>(count).fill(distinct[at]));
      left[at] -= count;
      chance += fill(group, at + 1, logChance - logFactorials[count]);
      left[at] += count;
      filled[group].length -= count;
    }
    return chance;
  };
  return fill(0, 0, logMargins);
}

const mean = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;
const squaresAbout = (values: readonly number[], centre: number): number =>
  values.reduce((sum, value) => sum + (value - centre) ** 2, 0);

export function sizeOfWelch([a, b]: number[][]): number {
  const errorOf = (group: number[]): number => squaresAbout(group, mean(group)) / (group.length - 1) / group.length;
  return Math.abs(mean(a) - mean(b)) / Math.sqrt(errorOf(a) + errorOf(b));
}

/** Rises with F. */
export function betweenSquares(groups: number[][]): number {
  const centre = mean(groups.flat());
  return groups.reduce((sum, group) => sum + group.length * (mean(group) - centre) ** 2, 0);
}

/** For sorted groups, of which the second is a whole number of times as large as the first. */
export const squaredWasserstein = ([a, b]: number[][]): number =>
  mean(b.map((value, at) => (value - a[Math.floor((at * a.length) / b.length)]) ** 2));
