import { type Ranked, rankedAbove } from './ranked';
import { shareByIteration } from './true-null-share';

/**
 * A p-value on a corner takes the flatter slope to its right, as in R's fdrtool, but rises at most a thousandfold by that:
 * otherwise a lone hit, however small its p, would get the rate of the noise after it.
 */
const LOG_LARGEST_CORNER_RISE = Math.log(1000);

/**
 * The local false discovery rate: the share of true nulls over Grenander's decreasing density of the p-values (Strimmer 2008).
 * The density is the slope of the least concave majorant of their distribution function, found by pooling neighbouring steps.
 */
export function localFdr(family: Ranked): Float64Array {
  const { sorted, count, rest } = family;
  const logPAt = (i: number): number => (i < sorted.length ? sorted[i] : rest);
  // Without the second estimate, a few clear hits among much noise could get a share of 1, and with it a rate of 1.
  const share = Math.max(1 / (count + 1), Math.min(medianTailHeight(family), shareByIteration(family)));
  // True nulls alone put a share·p below p and a share·(1 − p) above it.
  const height = (i: number): number => {
    const p = Math.exp(logPAt(i));
    return Math.min(Math.max((i + 1) / count, share * p), 1 - share * (1 - p));
  };
  const logWidthPerHeight = (from: number, to: number): number =>
    from < 0
      ? logPAt(to) - Math.log(height(to))
      : logDifference(logPAt(to), logPAt(from)) - Math.log(Math.max(0, height(to) - height(from)));
  const corners: number[] = [];
  const inverseSlopes: number[] = [];
  for (let i = 0; i < count; i++) {
    // Only the last of equal values can be a corner.
    if (i === sorted.length) i = count - 1;
    if (i + 1 < count && logPAt(i) === logPAt(i + 1)) continue;
    let inverseSlope = logWidthPerHeight(corners.at(-1) ?? -1, i);
    while (corners.length > 0 && inverseSlope <= inverseSlopes[corners.length - 1]) {
      corners.pop();
      inverseSlopes.pop();
      inverseSlope = logWidthPerHeight(corners.at(-1) ?? -1, i);
    }
    corners.push(i);
    inverseSlopes.push(inverseSlope);
  }
  let segment = 0;
  return sorted.map((logP, i) => {
    if (i > corners[segment]) segment++;
    const own = inverseSlopes[segment];
    const next = logP === logPAt(corners[segment]) ? (inverseSlopes.at(segment + 1) ?? own) : own;
    return Math.log(share) + Math.min(next, own + LOG_LARGEST_CORNER_RISE);
  });
}

/** The share of true nulls: the median of Storey's (2002) estimates at the cut-offs 0, 0.05, …, 0.9. */
function medianTailHeight(family: Ranked): number {
  const heights = new Float64Array(19).map((_, i) => rankedAbove(family, Math.log(i / 20)) / (1 - i / 20)).sort();
  return heights[9] / family.count;
}

function logDifference(logLarger: number, logSmaller: number): number {
  return logLarger + Math.log(-Math.expm1(logSmaller - logLarger));
}
