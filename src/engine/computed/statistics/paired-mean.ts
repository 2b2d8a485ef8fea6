import type { Model, TestStatistic } from '../model';
import type { LabelledValues } from '../seating';
import { differencesOf, signFlipModel } from './sign-flips';

function prepare(data: LabelledValues): Model {
  const differences = differencesOf(data);
  return { ...signFlipModel(differences, data.values), forms: [(sum) => sum / differences.length, (sum) => sum] };
}

export const pairedMean: TestStatistic = {
  name: 'paired-mean',
  description: 'Mean or sum of paired differences or of one sample, under sign flips',
  needs: 'signs',
  forms: ['the mean under sign flips', 'the sum under sign flips'],
  prepare,
};
