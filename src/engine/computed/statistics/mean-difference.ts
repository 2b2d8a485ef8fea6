import { deviationsOf } from '../arithmetic';
import type { CompiledTest, Statistic, TestFault, TestModel } from '../statistic';
import { faultOfTerms } from '../terms';
import { sumTest, twoGroupsOf } from './one-sum';

function compile(response: Float64Array, model: TestModel): CompiledTest | TestFault {
  const { members, own, others } = twoGroupsOf(model);
  return sumTest(deviationsOf(response), members, model.blocks, (z) => [(sum) => sum / own + sum / others, z]);
}

export const meanDifference: Statistic = {
  name: 'mean-difference',
  description: 'Difference of two means, or its permutation z',
  needs: 'two-groups',
  forms: [{ name: 'the difference of means' }, { name: 'the permutation z of the difference of means' }],
  compile: (response, model) => faultOfTerms(response, model) ?? compile(response, model),
};
