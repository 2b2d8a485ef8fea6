import { centred, sumOf } from '../arithmetic';
import type { Model, TestStatistic } from '../model';
import { groupSizes, type LabelledValues, seat } from '../seating';
import { groupSumModel } from './group-sum';

function prepare(data: LabelledValues): Model {
  const { seating, values } = seat(data);
  const model = groupSumModel(seating, centred(values), values);
  const [others, own] = groupSizes(seating);
  const total = sumOf(model.values);
  return { ...model, forms: [(sum) => sum / own - (total - sum) / others] };
}

export const meanDifference: TestStatistic = {
  name: 'mean-difference',
  description: 'Difference of two means',
  needs: 'two-groups',
  forms: ['the difference of means'],
  prepare,
};
