/* Estimates of the share of true null hypotheses. */
import { type Ranked, rankedAbove } from './ranked';
import { benjaminiHochberg } from './stepwise';

const HISTOGRAM_BINS = 20;

/** Σ min(height, rank − shift) over the unlisted ranks. */
function sumOverUnlisted({ sorted: { length: listed }, count }: Ranked, height: number, shift: number): number {
  const lastBelow = Math.min(count, Math.max(listed, Math.floor(height + shift)));
  return (lastBelow - listed) * ((listed + 1 + lastBelow) / 2 - shift) + (count - lastBelow) * height;
}

/** Twice the mean p-value, none counting for more than its expected value under the null. */
export function shareByMean(family: Ranked): number {
  const { sorted, count, rest } = family;
  const ofListed = sorted.reduce((sum, logP, i) => sum + Math.min(Math.exp(logP), (i + 0.5) / count), 0);
  return (2 * (ofListed + sumOverUnlisted(family, count * Math.exp(rest), 0.5) / count)) / count;
}

/** The height of the histogram from the first bin that is no taller than the mean of those from it on (Nettleton et al. 2006). */
export function shareByHistogram(family: Ranked): number {
  const from = (bin: number): number =>
    bin === 0 ? family.count : rankedAbove(family, Math.log(bin / HISTOGRAM_BINS));
  const meanHeight = (bin: number): number => from(bin) / (HISTOGRAM_BINS - bin);
  let bin = 0;
  while (from(bin) - from(bin + 1) > meanHeight(bin)) bin++;
  return meanHeight(bin) / meanHeight(0);
}

/** The rank-weighted mean of the local false discovery rates (Phipson 2013). */
export function shareByLocalFdr(family: Ranked): number {
  const { sorted, count, rest } = family;
  const ofListed = sorted.reduce((sum, logP, i) => sum + Math.min(count * Math.exp(logP), i + 1), 0);
  return (2 * (ofListed + sumOverUnlisted(family, count * Math.exp(rest), 0))) / (count * (count + 1));
}

/** The share not rejected at 0.05, repeated with adaptive BH until it settles (Farcomeni 2007). Each round rejects at least as many. */
export function shareByIteration(family: Ranked): number {
  const { count } = family;
  // BH leaves the largest p-value as it is.
  const adjusted = { ...family, sorted: benjaminiHochberg(family) };
  let kept = count;
  for (;;) {
    const next = rankedAbove(adjusted, Math.log((0.05 * count) / kept));
    if (next >= kept) return kept / count;
    kept = next;
  }
}
