import { centred, midranks, sumOfSquares } from '../arithmetic';
import type { Model, TestStatistic } from '../model';
import { groupSizes, type LabelledValues, seat } from '../seating';
import { groupSumModel } from './group-sum';

function prepare(data: LabelledValues): Model {
  const { seating, values } = seat(data);
  const ranks = midranks(values);
  const count = ranks.length;
  const [others, own] = groupSizes(seating);
  const expected = (own * (count + 1)) / 2;
  const deviation = Math.sqrt((own * others * sumOfSquares(centred(ranks))) / (count * (count - 1)));
  const deviationWithoutTies = Math.sqrt((own * others * (count + 1)) / 12);
  return {
    ...groupSumModel(seating, ranks),
    forms: [
      (sum) => sum - expected,
      (sum) => sum,
      (sum) => sum - (own * (own + 1)) / 2,
      (sum) => (sum - expected) / deviation,
      (sum) => (sum - expected) / deviationWithoutTies,
    ],
  };
}

export const rankSum: TestStatistic = {
  name: 'rank-sum',
  description: 'Wilcoxon rank sum: plain, centred, as Mann–Whitney U or as z',
  needs: 'two-groups',
  forms: [
    'the centred rank sum',
    'the rank sum',
    'the Mann–Whitney U',
    'the rank sum’s z',
    'the rank sum’s z without a correction for ties',
  ],
  shifted: [1, 2],
  prepare,
};
