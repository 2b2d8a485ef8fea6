import { centred, sumOf, sumOfSquares } from './arithmetic';
import type { Model } from './model';

/** A sample's centre lies further from the true one than this many standard errors once in 150,000 times. */
const STANDARD_ERRORS = 4.5;
/** Of the null's width: what rounding can do to a mean. */
const ARITHMETIC = 1e-10;

type StatisticOf = (score: number) => number;

/** An estimate, and the values that it cannot be told from. */
interface Centre {
  readonly estimate: number;
  readonly low: number;
  readonly high: number;
}

export const medianOf = (sorted: Float64Array, statisticOf: StatisticOf): number =>
  statisticOf(sorted[(sorted.length - 1) >> 1]) / 2 + statisticOf(sorted[sorted.length >> 1]) / 2;

function medianWithin(errors: number, sorted: Float64Array, statisticOf: StatisticOf): Centre {
  const estimate = medianOf(sorted, statisticOf);
  if (errors === 0) return { estimate, low: estimate, high: estimate };
  const at = (sign: number): number =>
    statisticOf(sorted[Math.round((sorted.length + sign * errors * Math.sqrt(sorted.length)) / 2)]);
  return { estimate, low: at(-1), high: at(1) };
}

/** Where the score's own mean is known, regressing on the score takes most of the sampling error out. */
function meanWithin(errors: number, sorted: Float64Array, statisticOf: StatisticOf, meanScore?: number): Centre {
  const scores = sorted.filter((score) => Number.isFinite(statisticOf(score)));
  const values = scores.map(statisticOf);
  const { length } = scores;
  const [x, y] = [centred(scores), centred(values)];
  const slope = meanScore === undefined ? 0 : sumOf(x.map((each, at) => each * y[at])) / sumOfSquares(x) || 0;
  const estimate = sumOf(values.map((value, at) => value - slope * (scores[at] - (meanScore ?? 0)))) / length;
  const error = Math.sqrt(sumOfSquares(y.map((each, at) => each - slope * x[at]))) / length;
  const reach = errors * error + ARITHMETIC * Math.sqrt(sumOfSquares(y) / length);
  return { estimate, low: estimate - reach, high: estimate + reach };
}

/**
 * The mean or median of the statistic over all labellings, from all their scores or from a sample. The least error in it
 * would break the tie between the observed value and its mirror image, and halve p. So the point about which the
 * statistic mirrors is taken wherever the estimate cannot be told from it.
 */
export function centreOfNull(
  kind: 'mean' | 'median',
  { meanScore }: Model,
  statisticOf: StatisticOf,
  sorted: Float64Array,
  isWhole: boolean,
): number {
  const errors = isWhole ? 0 : STANDARD_ERRORS;
  const { estimate, low, high } =
    kind === 'median'
      ? medianWithin(errors, sorted, statisticOf)
      : meanWithin(errors, sorted, statisticOf, isWhole ? undefined : meanScore);
  const mirror = statisticOf(meanScore ?? 0);
  return mirror >= low && mirror <= high ? mirror : estimate;
}
