import { exactly, midranks, sumOfSizes, sumOfSquares } from '../arithmetic';
import type { CompiledTest, Statistic, TestFault, TestModel } from '../statistic';
import { halfNearer } from './one-sum';
import { differencesOf, signFlipTest } from './sign-flips';

/** R, SciPy and coin rank the differences as stored, so that 0.3 − 0.1 is less than 0.4 − 0.2. Only coin ranks zeros by default. */
const VARIANTS = [
  { wording: '', asStored: false, ranksZeros: false },
  { wording: 'on unrounded differences', asStored: true, ranksZeros: false },
  { wording: 'with Pratt’s ranking of zeros', asStored: false, ranksZeros: true },
  { wording: 'on unrounded differences with Pratt’s ranking of zeros', asStored: true, ranksZeros: true },
];

function compile(response: Float64Array, model: TestModel, variant: number = 0): CompiledTest | TestFault {
  const { asStored, ranksZeros } = VARIANTS[variant];
  const differences = differencesOf(response, model, asStored);
  if (typeof differences === 'string') return differences;
  const { values, noise } = differences;
  const sizes = new Float64Array(values.length);
  let zeros = 0;
  for (let at = 0; at < values.length; at++) {
    if (Math.abs(values[at]) > noise) sizes[at] = Math.abs(values[at]);
    else zeros++;
  }
  const ranks = midranks(sizes, noise);
  for (let at = 0; at < values.length; at++)
    ranks[at] = sizes[at] === 0 ? 0 : Math.sign(values[at]) * (ranks[at] - (ranksZeros ? 0 : zeros));
  const total = sumOfSizes(ranks);
  const deviation = Math.sqrt(sumOfSquares(ranks));
  return signFlipTest(exactly(ranks), [
    (sum) => sum,
    (sum) => (sum + total) / 2,
    (sum) => sum / 2,
    (sum) => sum / deviation,
    (sum) => (2 * halfNearer(sum / 2)) / deviation,
  ]);
}

export const signedRank: Statistic = {
  name: 'signed-rank',
  description: 'Wilcoxon signed ranks of pairs or of one sample: their sum, V, centred V or z',
  needs: 'signs',
  forms: [
    { name: 'the sum of signed ranks' },
    { name: 'the signed-rank V', isShifted: true },
    { name: 'the centred signed-rank V' },
    { name: 'the signed ranks’ z' },
    { name: 'the signed ranks’ z with a continuity correction' },
  ],
  variants: VARIANTS.map(({ wording }) => wording),
  compile,
};
