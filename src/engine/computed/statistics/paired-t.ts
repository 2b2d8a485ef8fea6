import { sumOfSquares } from '../arithmetic';
import type { CompiledTest, Statistic, TestFault, TestModel } from '../statistic';
import { tOfCorrelation } from './one-sum';
import { differencesOf, signFlipTest } from './sign-flips';

function compile(response: Float64Array, model: TestModel): CompiledTest | TestFault {
  const differences = differencesOf(response, model);
  if (typeof differences === 'string') return differences;
  const count = differences.values.length;
  if (count < 2) return 'too-few-values';
  const norm = Math.sqrt(count * sumOfSquares(differences.values));
  return signFlipTest(differences, [(sum) => tOfCorrelation(sum / norm, count - 1)]);
}

export const pairedT: Statistic = {
  name: 'paired-t',
  description: 'Paired or one-sample t, under sign flips',
  needs: 'signs',
  forms: [{ name: 'the t statistic under sign flips' }],
  compile,
};
