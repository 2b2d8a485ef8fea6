import { sumOfSquares } from '../arithmetic';
import type { Model, TestStatistic } from '../model';
import type { LabelledValues } from '../seating';
import { differencesOf, signFlipModel } from './sign-flips';

function prepare(data: LabelledValues): Model {
  const differences = differencesOf(data);
  const count = differences.length;
  const squares = sumOfSquares(differences);
  const t = (sum: number): number => sum * Math.sqrt((count - 1) / Math.max(0, count * squares - sum * sum));
  return { ...signFlipModel(differences, data.values), forms: [t] };
}

export const pairedT: TestStatistic = {
  name: 'paired-t',
  description: 'Paired or one-sample t, under sign flips',
  needs: 'signs',
  forms: ['the t statistic under sign flips'],
  prepare,
};
