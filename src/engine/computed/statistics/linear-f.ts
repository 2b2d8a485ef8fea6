import type { CompiledTest, Statistic, TestFault, TestModel } from '../statistic';
import { fOfShare } from './between-groups';
import { linearTest } from './linear-model';

const shareOf = (r: number): number => (r > 0 ? r * r : 0);

const compile = (response: Float64Array, model: TestModel): CompiledTest | TestFault =>
  linearTest(response, model, {
    isSigned: false,
    formsFor: ({ tested, residual }) => [
      (r) => fOfShare(shareOf(r), tested, residual),
      (r) => (model.prior ? NaN : shareOf(r)),
    ],
  });

export const linearF: Statistic = {
  name: 'linear-f',
  description: 'The F of a term in a linear model, or its partial R²',
  needs: 'model',
  forms: [{ name: 'the linear model’s F' }, { name: 'the partial R²' }],
  compile,
};
