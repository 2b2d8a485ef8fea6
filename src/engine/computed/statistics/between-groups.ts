import {
  largestSize,
  lazily,
  type Measured,
  relativeNoise,
  rescaled,
  sumNoise,
  sumOf,
  sumOfSquares,
} from '../arithmetic';
import { residualOf } from '../basis';
import { LEAST_SHARE_LEFT, type Score } from '../score';
import type { CompiledTest, TestFault, TestModel } from '../statistic';
import { codesOf, indicatorsOf } from '../terms';
import { type FormOfScore, withinBlocks } from './one-sum';

export const BETWEEN_GROUPS_VARIANTS = ['', 'standardised within blocks'];

const squaredSums = (values: Float64Array, weights: Float64Array[], scales: number[]): Score => ({
  kind: 'sums',
  values: weights.map(() => values),
  weights,
  finish: { kind: 'ratio', scales, total: 1, isSigned: false },
});

/** For every statistic that rises with the sum of squares between the groups, which is the score. */
export function betweenGroupsTest(
  deviations: Measured,
  { tested: [{ values: groups }], blocks }: TestModel,
  formsFor: (groupCount: number) => FormOfScore[],
): CompiledTest {
  const indicators = indicatorsOf(groups);
  const scales = indicators.map((members) => 1 / sumOf(members));
  const { values } = deviations;
  return {
    // Of two groups, each one's sum is minus the other's.
    score:
      indicators.length === 2
        ? squaredSums(values, [indicators[1]], [scales[0] + scales[1]])
        : squaredSums(values, indicators, scales),
    classes: codesOf(groups).codes,
    blocks,
    tolerance: lazily(() => 4 * largestSize(values) * sumNoise(deviations)),
    forms: formsFor(indicators.length),
  };
}

/** The score is coin's χ²: the groups' sums, as a quadratic form in their covariance over all labellings within the blocks. */
export function blockedChiSquaredTest(
  { values, error }: Measured,
  { tested: [{ values: groups }], blocks }: TestModel,
  forms: FormOfScore[],
): CompiledTest | TestFault {
  const { deviations, variances } = withinBlocks(values, blocks);
  if (largestSize(variances) === 0) return 'explained';
  // With each block's spread moved from its values to its weights, orthonormal weights give uncorrelated sums of variance 1.
  const standardised = new Float64Array(values.length);
  for (let seat = 0; seat < values.length; seat++)
    if (variances[seat] > 0) standardised[seat] = deviations[seat] / Math.sqrt(variances[seat]);
  const weights: Float64Array[] = [];
  for (const members of indicatorsOf(groups).slice(1)) {
    const column = withinBlocks(members, blocks).deviations;
    for (let seat = 0; seat < column.length; seat++) column[seat] *= Math.sqrt(variances[seat]);
    const rest = residualOf(column, weights);
    const squares = sumOfSquares(rest);
    if (squares > LEAST_SHARE_LEFT * sumOfSquares(column)) weights.push(rescaled(rest, 1 / Math.sqrt(squares)));
  }
  if (weights.length === 0) return 'collinear';
  const noise = lazily(() => 4 * values.length * relativeNoise({ values: deviations, error }));
  return {
    score: squaredSums(
      standardised,
      weights,
      weights.map(() => 1),
    ),
    classes: codesOf(groups).codes,
    blocks,
    tolerance: (score) => noise() * (noise() + Math.sqrt(Math.abs(score))),
    forms,
  };
}

/** The F of a term that explains this share of what the covariates leave. */
export const fOfShare = (share: number, freedom: number, residualFreedom: number): number =>
  share > 0 ? (residualFreedom * share) / (freedom * Math.max(0, 1 - share)) : 0;
