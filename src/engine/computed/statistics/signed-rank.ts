import { largestSize, midranks, storageError, sumOf, sumOfSquares } from '../arithmetic';
import type { Model, TestStatistic } from '../model';
import type { LabelledValues } from '../seating';
import { differencesOf, signFlipModel } from './sign-flips';

function prepare(data: LabelledValues): Model {
  // It keeps 0.3 − 0.1 tied with 0.4 − 0.2.
  const noise = data.labels.includes(1) ? 4 * storageError(data.values) * largestSize(data.values) : 0;
  // Zeros are dropped before ranking, as in R and SciPy.
  const differences = differencesOf(data).filter((difference) => Math.abs(difference) > noise);
  const ranks = midranks(differences.map(Math.abs), noise);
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
  shifted: [1],
  prepare,
};
