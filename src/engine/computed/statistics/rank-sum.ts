import { exactly, midranks, sumOfSquares } from '../arithmetic';
import type { CompiledTest, Statistic, TestModel } from '../statistic';
import { faultOfTerms } from '../terms';
import { halfNearer, sumTest, twoGroupsOf } from './one-sum';

function compile(response: Float64Array, model: TestModel): CompiledTest {
  const ranks = midranks(response);
  const count = ranks.length;
  const { members, own, others } = twoGroupsOf(model);
  const expected = (own * (count + 1)) / 2;
  const squares = sumOfSquares(ranks) - (count * (count + 1) ** 2) / 4;
  const deviation = Math.sqrt((own * others * squares) / (count * (count - 1)));
  const deviationWithoutTies = Math.sqrt((own * others * (count + 1)) / 12);
  return sumTest(exactly(ranks), members, model.blocks, (z) => [
    (sum) => sum - expected,
    (sum) => sum,
    (sum) => sum - (own * (own + 1)) / 2,
    (sum) => (sum - expected) / deviation,
    (sum) => (sum - expected) / deviationWithoutTies,
    (sum) => halfNearer(sum - expected) / deviation,
    z,
  ]);
}

export const rankSum: Statistic = {
  name: 'rank-sum',
  description: 'Wilcoxon rank sum: plain, centred, as Mann–Whitney U or as z',
  needs: 'two-groups',
  forms: [
    { name: 'the centred rank sum' },
    { name: 'the rank sum', isShifted: true },
    { name: 'the Mann–Whitney U', isShifted: true },
    { name: 'the rank sum’s z' },
    { name: 'the rank sum’s z without a correction for ties' },
    { name: 'the rank sum’s z with a continuity correction' },
    { name: 'the rank sum’s z standardised within blocks' },
  ],
  isOfRanks: true,
  compile: (response, model) => faultOfTerms(response, model) ?? compile(response, model),
};
