import { lazily, type Measured, productNoise } from '../arithmetic';
import type { CompiledTest } from '../statistic';
import { codesOf } from '../terms';
import type { FormOfScore } from './one-sum';

/** Two seats are of one class when each has the same weight with every other seat, and with itself. */
export function classesOfWeights(weights: Float64Array, count: number): Int32Array {
  const areAlike = (first: number, second: number): boolean => {
    for (let other = 0; other < count; other++)
      if (other !== first && other !== second && weights[first * count + other] !== weights[second * count + other])
        return false;
    return weights[first * count + first] === weights[second * count + second];
  };
  const classes = new Int32Array(count);
  const firsts: number[] = [];
  for (let seat = 0; seat < count; seat++) {
    let found = 0;
    while (found < firsts.length && !areAlike(firsts[found], seat)) found++;
    if (found === firsts.length) firsts.push(seat);
    classes[seat] = found;
  }
  return classes;
}

/** The mean over all labellings. A cell trades places with those of the same two blocks, on the diagonal or off it. */
function meanOverPairs(values: Float64Array, weights: Float64Array, blocks: Int32Array): number {
  const { codes, count } = codesOf(blocks);
  const totals = new Float64Array(3 * count * (count + 1));
  for (let seat = 0, cell = 0; seat < codes.length; seat++)
    for (let other = 0; other < codes.length; other++, cell++) {
      const at = 3 * (codes[seat] * (count + 1) + (other === seat ? count : codes[other]));
      totals[at] += values[cell];
      totals[at + 1] += weights[cell];
      totals[at + 2]++;
    }
  let mean = 0;
  for (let at = 0; at < totals.length; at += 3)
    if (totals[at + 2]) mean += (totals[at] * totals[at + 1]) / totals[at + 2];
  return mean;
}

/** For every statistic that rises with Σ value · weight over two symmetric matrices. */
export const pairsTest = (
  values: Measured,
  weights: Measured,
  classes: Int32Array,
  blocks: Int32Array,
  forms: FormOfScore[],
): CompiledTest => ({
  score: { kind: 'pairs', values: values.values, weights: weights.values },
  classes,
  blocks,
  // Each error is that of a triangle, or less.
  tolerance: lazily(() => 2 * productNoise(values, weights)),
  meanScore: meanOverPairs(values.values, weights.values, blocks),
  forms,
});

/** Σ column · columnᵀ, which for orthonormal columns projects on them. */
export function outerProducts(columns: readonly Float64Array[], count: number): Float64Array {
  const matrix = new Float64Array(count * count);
  for (const column of columns)
    for (let row = 0, cell = 0; row < count; row++)
      for (let other = 0; other < count; other++) matrix[cell++] += column[row] * column[other];
  return matrix;
}
