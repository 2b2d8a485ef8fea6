import { midranks, sumOfSquares } from '../arithmetic';
import type { Model, TestStatistic } from '../model';
import { type LabelledValues, seat } from '../seating';
import { betweenGroupsModel } from './between-groups';

function prepare(data: LabelledValues): Model {
  const { seating, values } = seat(data);
  const model = betweenGroupsModel(seating, midranks(values));
  const count = values.length;
  const variances = [sumOfSquares(model.values) / (count - 1), (count * (count + 1)) / 12];
  return { ...model, forms: variances.map((variance) => (between) => Math.max(0, between) / variance) };
}

export const kruskalWallis: TestStatistic = {
  name: 'kruskal-wallis',
  description: 'Kruskal–Wallis H',
  needs: 'groups',
  forms: ['the Kruskal–Wallis H', 'the Kruskal–Wallis H without a correction for ties'],
  prepare,
};
