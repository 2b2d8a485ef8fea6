import { centred, exactly, isConstant, midranks, sumOf } from '../arithmetic';
import { matrixOfPairs, pairsOfMatrix } from '../distances';
import type { CompiledTest, Statistic, TestFault, TestModel } from '../statistic';
import { classesOf, faultOfTerms } from '../terms';
import { pairsTest } from './over-pairs';

function compile(distances: Float64Array, { tested, blocks }: TestModel): CompiledTest | TestFault {
  const count = blocks.length;
  const pairs = pairsOfMatrix(distances, count);
  const classes = classesOf(tested);
  const areApart = new Float64Array(count * count);
  for (let row = 0, cell = 0; row < count; row++)
    for (let other = 0; other < count; other++) areApart[cell++] = classes[row] === classes[other] ? 0 : 1;
  const between = sumOf(areApart) / 2;
  if (between === pairs.length) return 'too-few-values';
  if (isConstant(pairs)) return 'constant';
  const ranks = matrixOfPairs(centred(midranks(pairs)), count);
  // R is the mean rank between groups less that within them, over half the number of pairs.
  const largest = between * (pairs.length - between);
  return pairsTest(exactly(ranks), exactly(areApart), classes, blocks, [(sum) => sum / largest]);
}

export const anosim: Statistic = {
  name: 'anosim',
  description: 'ANOSIM’s R',
  needs: 'distance-groups',
  forms: [{ name: 'ANOSIM’s R' }],
  isOfRanks: true,
  isOneSided: true,
  compile: (distances, model) => faultOfTerms(distances, model) ?? compile(distances, model),
};
