import { deviationsOf, isConstant, sumOf, sumOfSizes, sumOfSquares } from '../arithmetic';
import { DISTANCE_ERROR } from '../distances';
import type { CompiledTest, Statistic, TestFault, TestModel } from '../statistic';
import { classesOfWeights, outerProducts, pairsTest } from './over-pairs';

const VARIANTS = [
  { wording: '', inverts: false, standardises: false },
  { wording: 'with row-standardised weights', inverts: false, standardises: true },
  { wording: 'with inverse distances as weights', inverts: true, standardises: false },
  { wording: 'with row-standardised inverse distances as weights', inverts: true, standardises: true },
];

/** The variant's weights, made symmetric, which leaves I as it is. A distance of 0 gets no weight. */
function weightsOf(matrix: Float64Array, count: number, variant: number): { weights: Float64Array; linked: number } {
  const { inverts, standardises } = VARIANTS[variant];
  const weights = matrix.slice();
  if (inverts)
    for (let cell = 0; cell < weights.length; cell++) if (weights[cell] !== 0) weights[cell] = 1 / weights[cell];
  let linked = 0;
  for (let start = 0; start < weights.length; start += count) {
    const total = sumOf(weights.subarray(start, start + count));
    if (total === 0) continue;
    linked++;
    if (standardises) for (let cell = start; cell < start + count; cell++) weights[cell] /= total;
  }
  for (let row = 0; row < count; row++)
    for (let other = 0; other < row; other++) {
      const [cell, mirror] = [row * count + other, other * count + row];
      weights[cell] = weights[mirror] = (weights[cell] + weights[mirror]) / 2;
    }
  return { weights, linked };
}

function compile(response: Float64Array, { matrix, blocks }: TestModel, variant: number = 0): CompiledTest | TestFault {
  if (!matrix) throw new Error('Moran’s I needs a matrix of weights.');
  const count = blocks.length;
  if (count < 3) return 'too-few-values';
  const { weights, linked } = weightsOf(matrix, count, variant);
  const total = sumOf(weights);
  if (!(total > 0)) return 'one-group';
  if (isConstant(response)) return 'constant';
  const { values, error } = deviationsOf(response);
  const norm = total * sumOfSquares(values);
  return pairsTest(
    { values: outerProducts([values], count), error: error * sumOfSizes(values) },
    { values: weights, error: DISTANCE_ERROR * total },
    classesOfWeights(weights, count),
    blocks,
    [(sum) => (count * sum) / norm, (sum) => (linked * sum) / norm],
  );
}

export const moran: Statistic = {
  name: 'moran',
  description: 'Moran’s I, with a matrix of weights or of distances',
  needs: 'weights',
  forms: [{ name: 'Moran’s I' }, { name: 'Moran’s I over the samples that have neighbours' }],
  variants: VARIANTS.map(({ wording }) => wording),
  isOneSided: true,
  compile,
};
