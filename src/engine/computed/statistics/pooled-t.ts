import { deviationsOf, sumOfSquares } from '../arithmetic';
import type { CompiledTest, Statistic, TestFault, TestModel } from '../statistic';
import { faultOfTerms } from '../terms';
import { sumTest, tOfCorrelation, twoGroupsOf } from './one-sum';

function compile(response: Float64Array, model: TestModel): CompiledTest | TestFault {
  if (response.length < 3) return 'too-few-values';
  const { members, own, others } = twoGroupsOf(model);
  const deviations = deviationsOf(response);
  const norm = Math.sqrt((sumOfSquares(deviations.values) * own * others) / (own + others));
  return sumTest(deviations, members, model.blocks, () => [(sum) => tOfCorrelation(sum / norm, own + others - 2)]);
}

export const pooledT: Statistic = {
  name: 't',
  description: 'Student’s t, with a pooled variance',
  needs: 'two-groups',
  forms: [{ name: 'the pooled t statistic' }],
  compile: (response, model) => faultOfTerms(response, model) ?? compile(response, model),
};
