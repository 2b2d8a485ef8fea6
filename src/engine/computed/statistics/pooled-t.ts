import { sumOfSquares } from '../arithmetic';
import type { Model, TestStatistic } from '../model';
import { groupSizes, type LabelledValues } from '../seating';
import { meanDifference } from './mean-difference';

function prepare(data: LabelledValues): Model {
  const model = meanDifference.prepare(data);
  const [others, own] = groupSizes(model.seating);
  const weight = 1 / own + 1 / others;
  const squares = sumOfSquares(model.values);
  const t = (sum: number): number => {
    const difference = model.forms[0](sum);
    const within = Math.max(0, squares - difference ** 2 / weight);
    return difference / Math.sqrt((within / (own + others - 2)) * weight);
  };
  return { ...model, forms: [t] };
}

export const pooledT: TestStatistic = {
  name: 't',
  description: 'Student’s t, with a pooled variance',
  needs: 'two-groups',
  forms: ['the pooled t statistic'],
  prepare,
};
