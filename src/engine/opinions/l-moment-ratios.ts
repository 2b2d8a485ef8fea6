export interface LMomentRatios {
  /** L-skewness, τ3. */
  readonly skewness: number;
  /** L-kurtosis, τ4. */
  readonly kurtosis: number;
}

/** The first four sample L-moments of at least four ascending values. */
export function sampleLMoments(ascending: Float64Array): [number, number, number, number] {
  const count = ascending.length;
  // Only the first depends on the location, which would otherwise cost the others their digits.
  const origin = ascending[0];
  let [b0, b1, b2, b3] = [0, 0, 0, 0];
  for (let i = 1; i < count; i++) {
    const plain = (ascending[i] - origin) / count;
    const first = plain * (i / (count - 1));
    const second = first * ((i - 1) / (count - 2));
    b0 += plain;
    b1 += first;
    b2 += second;
    b3 += second * ((i - 2) / (count - 3));
  }
  return [origin + b0, 2 * b1 - b0, 6 * b2 - 6 * b1 + b0, 20 * b3 - 30 * b2 + 12 * b1 - b0];
}

/** Of the ascending values above a threshold, or of their excesses. Undefined if they are fewer than four, all equal or not finite. */
export function lMomentRatios(ascending: Float64Array): LMomentRatios | undefined {
  if (ascending.length < 4) return undefined;
  const [, spread, third, fourth] = sampleLMoments(ascending);
  const ratios = { skewness: third / spread, kurtosis: fourth / spread };
  return spread > 0 && Number.isFinite(ratios.skewness + ratios.kurtosis) ? ratios : undefined;
}

/** The curve on which every GPD lies. The L-skewness is 0 at a shape of −1, ⅓ at 0, and 1 at 1. */
export function gpdLKurtosis(skewness: number): number {
  return (skewness * (1 + 5 * skewness)) / (5 + skewness);
}
