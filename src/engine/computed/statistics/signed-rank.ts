import { midranks, sumOf, sumOfSquares } from '../arithmetic';
import type { Model, TestStatistic } from '../model';
import type { LabelledValues } from '../seating';
import { differencesOf, signFlipModel } from './sign-flips';

function prepare(data: LabelledValues): Model {
  // Zeros are dropped before ranking, as in R and SciPy.
  const differences = differencesOf(data).filter((difference) => difference !== 0);
  const ranks = midranks(differences.map(Math.abs));
  const total = sumOf(ranks);
  const deviation = Math.sqrt(sumOfSquares(ranks));
  return {
    ...signFlipModel(ranks.map((rank, at) => rank * Math.sign(differences[at]))),
    forms: [(sum) => sum, (sum) => (sum + total) / 2, (sum) => sum / 2, (sum) => sum / deviation],
  };
}

export const signedRank: TestStatistic = {
  name: 'signed-rank',
  description: 'Wilcoxon signed ranks of pairs or of one sample: their sum, V, centred V or z',
  needs: 'signs',
  forms: ['the sum of signed ranks', 'the signed-rank V', 'the centred signed-rank V', 'the signed ranks’ z'],
  prepare,
};
