import type { Random } from '../../src/engine/random';
import { randomOrder } from './permutation-test';

/** vegan's default. */
const PERMUTATIONS = 999;

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

const brayCurtis = (a: number[], b: number[]): number =>
  sum(a.map((count, taxon) => Math.abs(count - b[taxon]))) / (sum(a) + sum(b));

/** Anderson's sum of squares within the groups. */
function withinGroups(distances: number[][], groups: string[]): number {
  const sizeOf = (group: string): number => groups.filter((other) => other === group).length;
  return sum(distances.map((row, i) => sum(row.map((distance, j) => (groups[i] === groups[j] ? distance ** 2 : 0))) / (2 * sizeOf(groups[i]))));
}

/** The table that adonis2 prints for factors that are crossed evenly, whose sums of squares do not depend on their order. */
export function permanovaTable(counts: number[][], factors: Record<string, string[]>, random: Random): (string | number)[][] {
  const distances = counts.map((a) => counts.map((b) => brayCurtis(a, b)));
  const columns = Object.values(factors);
  const total = withinGroups(distances, counts.map(() => ''));
  const freedoms = columns.map((groups) => new Set(groups).size - 1);
  const residualFreedom = counts.length - 1 - sum(freedoms);
  const fit = (order: number[]): { squares: number[]; f: number[] } => {
    const squares = columns.map((groups) => total - withinGroups(distances, order.map((sample) => groups[sample])));
    return { squares, f: squares.map((each, term) => each / freedoms[term] / ((total - sum(squares)) / residualFreedom)) };
  };
  const { squares, f } = fit([...counts.keys()]);
  const permuted = Array.from({ length: PERMUTATIONS }, () => fit(randomOrder(counts.length, random)).f);
  const pOf = (term: number): number => (1 + permuted.filter((each) => each[term] >= f[term]).length) / (PERMUTATIONS + 1);
  const row = (name: string, freedom: number, square: number): (string | number)[] => [name, freedom, square.toFixed(4), (square / total).toFixed(5)];
  return [
    ['""', 'Df', 'SumOfSqs', 'R2', 'F', 'Pr(>F)'],
    ...Object.keys(factors).map((name, term) => [...row(name, freedoms[term], squares[term]), f[term].toFixed(4), pOf(term)]),
    [...row('Residual', residualFreedom, total - sum(squares)), 'NA', 'NA'],
    [...row('Total', counts.length - 1, total), 'NA', 'NA'],
  ];
}
