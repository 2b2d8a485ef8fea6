import { midranks } from '../arithmetic';
import type { TestStatistic } from '../model';
import { pearson } from './pearson';

export const spearman: TestStatistic = {
  name: 'spearman',
  description: 'Spearman correlation with a column of numbers, or its t',
  needs: 'scores',
  forms: ['the Spearman correlation', 'the Spearman correlation’s t'],
  prepare: ({ values, labels, blocks }) =>
    pearson.prepare({ values: midranks(values), labels: midranks(labels), blocks }),
};
