import { centred, deviationsOf, sumOfSquares } from '../arithmetic';
import type { CompiledTest, Statistic } from '../statistic';
import { asWeights, faultOfTerms } from '../terms';
import { sumTest, tOfCorrelation } from './one-sum';

/** The forms are r, its t and its permutation z. */
export function correlationTest(response: Float64Array, scores: Float64Array, blocks: Int32Array): CompiledTest {
  const [deviations, weights] = [deviationsOf(response), asWeights(scores)];
  const norm = Math.sqrt(sumOfSquares(deviations.values) * sumOfSquares(centred(weights.values)));
  return sumTest(deviations, weights, blocks, (z) => [
    (sum) => sum / norm,
    (sum) => tOfCorrelation(sum / norm, response.length - 2),
    z,
  ]);
}

export const pearson: Statistic = {
  name: 'pearson',
  description: 'Pearson correlation with a column of numbers, its t or its permutation z',
  needs: 'scores',
  forms: [
    { name: 'the Pearson correlation' },
    { name: 'the Pearson correlation’s t' },
    { name: 'the Pearson correlation’s permutation z' },
  ],
  compile: (response, model) =>
    faultOfTerms(response, model) ?? correlationTest(response, model.tested[0].values, model.blocks),
};
