import { centred, innerProduct, sumOf, sumOfSquares } from './arithmetic';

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
function meanWithin(errors: number, all: Float64Array, statisticOf: StatisticOf, meanScore?: number): Centre {
  const [scores, values] = [new Float64Array(all.length), new Float64Array(all.length)];
  let length = 0;
  for (let at = 0; at < all.length; at++) {
    values[length] = statisticOf((scores[length] = all[at]));
    if (Number.isFinite(values[length])) length++;
  }
  const [x, y] = [centred(scores.subarray(0, length)), centred(values.subarray(0, length))];
  const slope = meanScore === undefined ? 0 : innerProduct(x, y) / sumOfSquares(x) || 0;
  const meanOf = (column: Float64Array): number => sumOf(column.subarray(0, length)) / length;
  const estimate = meanOf(values) - (slope && slope * (meanOf(scores) - (meanScore ?? 0)));
  const error = Math.sqrt(Math.max(0, sumOfSquares(y) - (slope && slope * innerProduct(x, y)))) / length;
  const reach = errors * error + ARITHMETIC * Math.sqrt(sumOfSquares(y) / length);
  return { estimate, low: estimate - reach, high: estimate + reach };
}

/**
 * Whether the statistic's centre is its value at the mean score, which `sorted`, a few scores, can show. The mean is if the
 * statistic is linear in the score. Both centres are if the score's law is symmetric and the statistic mirrors with it.
 */
export function isCentredOnMeanScore(
  kind: 'mean' | 'median',
  meanScore: number,
  isSymmetric: boolean,
  statisticOf: StatisticOf,
  sorted: Float64Array,
): boolean {
  const [lowest, highest, centre] = [sorted[0], sorted[sorted.length - 1], statisticOf(meanScore)];
  const width = statisticOf(highest) - statisticOf(lowest);
  const isNil = (value: number): boolean => Math.abs(value) <= ARITHMETIC * width;
  if (!(width > 0 && width < Infinity)) return false;
  if (isSymmetric)
    return sorted.every((score) => isNil(statisticOf(score) + statisticOf(2 * meanScore - score) - 2 * centre));
  const slope = width / (highest - lowest);
  return kind === 'mean' && sorted.every((score) => isNil(statisticOf(score) - centre - slope * (score - meanScore)));
}

/**
 * The mean or median of the statistic over all labellings, from all their scores or from a sample. The least error in it
 * would break the tie between the observed value and its mirror image, and halve p. So the point about which the
 * statistic mirrors is taken wherever the estimate cannot be told from it.
 */
export function centreOfNull(
  kind: 'mean' | 'median',
  meanScore: number | undefined,
  statisticOf: StatisticOf,
  scores: Float64Array,
  isWhole: boolean,
): number {
  const errors = isWhole ? 0 : STANDARD_ERRORS;
  const { estimate, low, high } =
    kind === 'median'
      ? medianWithin(errors, scores.toSorted(), statisticOf)
      : meanWithin(errors, scores, statisticOf, isWhole ? undefined : meanScore);
  const mirror = statisticOf(meanScore ?? 0);
  return mirror >= low && mirror <= high ? mirror : estimate;
}
