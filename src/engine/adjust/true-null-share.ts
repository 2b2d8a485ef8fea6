/* Estimates of the share of true null hypotheses, from ln p in ascending order. */
import { countAbove } from '../numeric/sorted';
import { benjaminiHochberg } from './stepwise';

const HISTOGRAM_BINS = 20;

/** Twice the mean p-value, none counting for more than its expected value under the null. */
export function shareByMean(sorted: Float64Array): number {
  const count = sorted.length;
  return (2 * sorted.reduce((sum, logP, i) => sum + Math.min(Math.exp(logP), (i + 0.5) / count), 0)) / count;
}

/** The height of the histogram from the first bin that is no taller than the mean of those from it on (Nettleton et al. 2006). */
export function shareByHistogram(sorted: Float64Array): number {
  const from = (bin: number): number =>
    bin === 0 ? sorted.length : countAbove(sorted, Math.log(bin / HISTOGRAM_BINS));
  const meanHeight = (bin: number): number => from(bin) / (HISTOGRAM_BINS - bin);
  let bin = 0;
  while (from(bin) - from(bin + 1) > meanHeight(bin)) bin++;
  return meanHeight(bin) / meanHeight(0);
}

/** The rank-weighted mean of the local false discovery rates (Phipson 2013). */
export function shareByLocalFdr(sorted: Float64Array): number {
  const count = sorted.length;
  return (
    (2 * sorted.reduce((sum, logP, i) => sum + Math.min(count * Math.exp(logP), i + 1), 0)) / (count * (count + 1))
  );
}

/** The share not rejected at 0.05, repeated with adaptive BH until it settles (Farcomeni 2007). Each round rejects at least as many. */
export function shareByIteration(sorted: Float64Array): number {
  const adjusted = benjaminiHochberg(sorted);
  let kept = sorted.length;
  for (;;) {
    const next = countAbove(adjusted, Math.log((0.05 * sorted.length) / kept));
    if (next >= kept) return kept / sorted.length;
    kept = next;
  }
}
