import { centred, exactly, midranks, sumOfSquares } from '../arithmetic';
import type { CompiledTest, Statistic, TestFault, TestModel } from '../statistic';
import { faultOfTerms } from '../terms';
import { BETWEEN_GROUPS_VARIANTS, betweenGroupsTest, blockedChiSquaredTest } from './between-groups';

function compile(response: Float64Array, model: TestModel, variant?: number): CompiledTest | TestFault {
  const ranks = exactly(centred(midranks(response)));
  if (variant) return blockedChiSquaredTest(ranks, model, [(score) => Math.max(0, score), () => NaN]);
  const count = response.length;
  const variances = [sumOfSquares(ranks.values) / (count - 1), (count * (count + 1)) / 12];
  return betweenGroupsTest(ranks, model, () =>
    variances.map((variance) => (between) => Math.max(0, between) / variance),
  );
}

export const kruskalWallis: Statistic = {
  name: 'kruskal-wallis',
  description: 'Kruskal–Wallis H',
  needs: 'groups',
  forms: [{ name: 'the Kruskal–Wallis H' }, { name: 'the Kruskal–Wallis H without a correction for ties' }],
  variants: BETWEEN_GROUPS_VARIANTS,
  isOfRanks: true,
  compile: (response, model, variant) => faultOfTerms(response, model) ?? compile(response, model, variant),
};
