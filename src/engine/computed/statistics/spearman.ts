import { midranks } from '../arithmetic';
import type { Statistic } from '../statistic';
import { faultOfTerms } from '../terms';
import { correlationTest } from './pearson';

export const spearman: Statistic = {
  name: 'spearman',
  description: 'Spearman correlation with a column of numbers, its t or its permutation z',
  needs: 'scores',
  forms: [
    { name: 'the Spearman correlation' },
    { name: 'the Spearman correlation’s t' },
    { name: 'the Spearman correlation’s permutation z' },
  ],
  isOfRanks: true,
  compile: (response, model) =>
    faultOfTerms(response, model) ??
    correlationTest(midranks(response), midranks(model.tested[0].values), model.blocks),
};
