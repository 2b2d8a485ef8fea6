import { FEWEST_EXCEEDANCES } from '../excesses';
import { countAbove } from '../numeric/sorted';
import { thinRanks } from './series';

export interface ThresholdStop {
  readonly threshold: number;
  readonly exceedances: number;
}

/** Ascending null values that can serve as a fixed threshold: below the observed value, with 10 to `most` values above them. */
export function thresholdStops(
  sorted: Float64Array,
  statistic: number,
  most: number,
  mostStops: number = 300,
): ThresholdStop[] {
  const count = sorted.length;
  const values = thinRanks(FEWEST_EXCEEDANCES, Math.min(most, count - 1), mostStops).map(
    (rank) => sorted[count - 1 - rank],
  );
  return [...new Set(values)]
    .map((threshold) => ({ threshold, exceedances: countAbove(sorted, threshold) }))
    .filter(({ threshold, exceedances }) => threshold < statistic && exceedances >= FEWEST_EXCEEDANCES)
    .reverse();
}
