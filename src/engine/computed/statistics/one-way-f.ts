import { sumOfSquares } from '../arithmetic';
import type { Model, TestStatistic } from '../model';
import { type LabelledValues, seat } from '../seating';
import { betweenGroupsModel } from './between-groups';

function prepare(data: LabelledValues): Model {
  const { seating, values } = seat(data);
  const model = betweenGroupsModel(seating, values);
  const squares = sumOfSquares(model.values);
  const groups = new Set(seating.labels).size;
  const freedom = (values.length - groups) / (groups - 1);
  const f = (between: number): number => (between > 0 ? (freedom * between) / Math.max(0, squares - between) : 0);
  return { ...model, forms: [f] };
}

export const oneWayF: TestStatistic = {
  name: 'f',
  description: 'F of a one-way analysis of variance',
  needs: 'groups',
  forms: ['the one-way F statistic'],
  prepare,
};
