import { isConstant } from '../arithmetic';
import type { CompiledTest, Statistic, TestFault, TestModel } from '../statistic';
import { linearTest } from './linear-model';
import { tOfCorrelation } from './one-sum';

function compile(response: Float64Array, model: TestModel): CompiledTest | TestFault {
  if (response.length > 1 && isConstant(model.tested[model.tested.length - 1].values)) return 'one-group';
  return linearTest(response, model, {
    isSigned: true,
    formsFor: ({ residual }) => [(r) => tOfCorrelation(r, residual), (r) => (model.prior ? NaN : r)],
  });
}

export const linearT: Statistic = {
  name: 'linear-t',
  description: 'The t of a term in a linear model, plain or moderated as in limma, or its partial correlation',
  needs: 'model',
  forms: [{ name: 'the linear model’s t' }, { name: 'the partial correlation' }],
  compile,
};
