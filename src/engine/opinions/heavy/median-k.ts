import { median } from '../../numeric/sorted';
import { type LogTail, scaledSpacing } from './hill';

/** The median, over the upper half of the positive values, of the count at which Hill's error would be least (Nel 2007). */
export function medianExceedances(tail: LogTail): number {
  const { logs, hill } = tail;
  const optima: number[] = [];
  for (let m = 1, weighted = 0; m <= logs.length / 2; m++) {
    weighted += m * scaledSpacing(tail, m);
    const trend = 12 * (weighted / (m * (m + 1)) - hill[m] / 2);
    // Among ties there is no trend, and so no reason to stop.
    if (m >= 3) optima.push(trend === 0 ? Infinity : Math.cbrt(2 * ((hill[m] * m) / trend) ** 2));
  }
  return Math.max(1, Math.min(logs.length - 1, Math.floor(median(optima))));
}
