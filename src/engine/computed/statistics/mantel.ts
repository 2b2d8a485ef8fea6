import { deviationsOf, isConstant, midranks, sumOfSizes, sumOfSquares } from '../arithmetic';
import { DISTANCE_ERROR, matrixOfPairs, pairsOfMatrix } from '../distances';
import type { CompiledTest, Statistic, TestFault, TestModel } from '../statistic';
import { classesOfWeights, pairsTest } from './over-pairs';

function compile(distances: Float64Array, { matrix, blocks }: TestModel, variant?: number): CompiledTest | TestFault {
  if (!matrix) throw new Error('A Mantel test needs a second matrix.');
  const count = blocks.length;
  if (count < 3) return 'too-few-values';
  const both = [pairsOfMatrix(distances, count), pairsOfMatrix(matrix, count)];
  if (isConstant(both[1])) return 'one-group';
  if (isConstant(both[0])) return 'constant';
  const [values, weights] = both
    .map((pairs) => deviationsOf(variant ? midranks(pairs) : pairs))
    .map(({ values: pairs, error }) => ({
      values: matrixOfPairs(pairs, count),
      error: error + DISTANCE_ERROR * sumOfSizes(pairs),
    }));
  const norm = Math.sqrt(sumOfSquares(values.values) * sumOfSquares(weights.values));
  return pairsTest(values, weights, classesOfWeights(weights.values, count), blocks, [(sum) => sum / norm]);
}

export const mantel: Statistic = {
  name: 'mantel',
  description: 'Mantel’s Pearson or Spearman correlation of two distance matrices',
  needs: 'distance-matrix',
  forms: [{ name: 'Mantel’s r' }],
  variants: ['', 'by Spearman’s ranks'],
  isOneSided: true,
  compile,
};
