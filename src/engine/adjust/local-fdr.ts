/**
 * The local false discovery rate: the share of true nulls over Grenander's decreasing density of the p-values (Strimmer 2008).
 * The density is the slope of the least concave majorant of their distribution function, found by pooling neighbouring steps.
 */
export function localFdr(sorted: Float64Array, share: number): Float64Array {
  const count = sorted.length;
  // True nulls alone put a share·p below p and a share·(1 − p) above it.
  const height = (i: number): number => {
    const p = Math.exp(sorted[i]);
    return Math.min(Math.max((i + 1) / count, share * p), 1 - share * (1 - p));
  };
  const logWidthPerHeight = (from: number, to: number): number =>
    from < 0
      ? sorted[to] - Math.log(height(to))
      : logDifference(sorted[to], sorted[from]) - Math.log(Math.max(0, height(to) - height(from)));
  const corners: number[] = [];
  const inverseSlopes: number[] = [];
  for (let i = 0; i < count; i++) {
    if (sorted[i] === sorted[i + 1]) continue;
    let inverseSlope = logWidthPerHeight(corners.at(-1) ?? -1, i);
    while (corners.length > 0 && inverseSlope <= inverseSlopes[corners.length - 1]) {
      corners.pop();
      inverseSlopes.pop();
      inverseSlope = logWidthPerHeight(corners.at(-1) ?? -1, i);
    }
    corners.push(i);
    inverseSlopes.push(inverseSlope);
  }
  const adjusted = new Float64Array(count);
  corners.forEach((corner, j) => adjusted.fill(Math.log(share) + inverseSlopes[j], j === 0 ? 0 : corners[j - 1] + 1, corner + 1));
  return adjusted;
}

function logDifference(logLarger: number, logSmaller: number): number {
  return logLarger + Math.log(-Math.expm1(logSmaller - logLarger));
}
