import { deviationsOf, sumOfSquares } from '../arithmetic';
import type { CompiledTest, Statistic, TestFault, TestModel } from '../statistic';
import { faultOfTerms } from '../terms';
import { BETWEEN_GROUPS_VARIANTS, betweenGroupsTest, blockedChiSquaredTest, fOfShare } from './between-groups';

function compile(response: Float64Array, model: TestModel, variant?: number): CompiledTest | TestFault {
  const deviations = deviationsOf(response);
  if (variant) return blockedChiSquaredTest(deviations, model, [() => NaN, () => NaN, (score) => Math.max(0, score)]);
  const count = response.length;
  const squares = sumOfSquares(deviations.values);
  const shareOf = (between: number): number => Math.max(0, between) / squares;
  const test = betweenGroupsTest(deviations, model, (groups) => [
    (between) => fOfShare(shareOf(between), groups - 1, count - groups),
    shareOf,
    (between) => (count - 1) * shareOf(between),
  ]);
  // Classes are numbered as they appear, so this says that every sample is a group of its own.
  return test.classes[count - 1] === count - 1 ? 'too-few-values' : test;
}

export const oneWayF: Statistic = {
  name: 'f',
  description: 'F of a one-way analysis of variance, its R² or its permutation χ²',
  needs: 'groups',
  forms: [{ name: 'the one-way F statistic' }, { name: 'the one-way R²' }, { name: 'the one-way permutation χ²' }],
  variants: BETWEEN_GROUPS_VARIANTS,
  compile: (response, model, variant) => faultOfTerms(response, model) ?? compile(response, model, variant),
};
