import type { CompiledTest, Statistic, TestFault, TestModel } from '../statistic';
import { differencesOf, signFlipTest } from './sign-flips';

function compile(response: Float64Array, model: TestModel): CompiledTest | TestFault {
  const differences = differencesOf(response, model);
  if (typeof differences === 'string') return differences;
  return signFlipTest(differences, [(sum) => sum / differences.values.length, (sum) => sum]);
}

export const pairedMean: Statistic = {
  name: 'paired-mean',
  description: 'Mean or sum of paired differences or of one sample, under sign flips',
  needs: 'signs',
  forms: [{ name: 'the mean under sign flips' }, { name: 'the sum under sign flips' }],
  compile,
};
