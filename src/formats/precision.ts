/** Enough distinct values to show how a column was printed and on which grid it lies. */
const SAMPLE_SIZE = 400;
/** GSEA and others compute in single precision, and print more digits than that holds. */
const SINGLE_PRECISION = 2e-7;

/** How finely a column's numbers were printed. */
export interface Precision {
  readonly decimals: number;
  readonly digits: number;
}

/** Some distinct values strictly between 0 and 1, ascending, with the smallest among them. */
export function sampleValues(values: Float64Array): number[] {
  const sample = new Set<number>();
  let smallest = 1;
  for (const value of values) {
    if (!(value > 0 && value < 1)) continue;
    if (sample.size < SAMPLE_SIZE) sample.add(value);
    if (value < smallest) smallest = value;
  }
  if (smallest < 1) sample.add(smallest);
  return [...sample].sort((a, b) => a - b);
}

export function precisionOf(sample: readonly number[]): Precision {
  let [decimals, digits] = [0, 1];
  for (const value of sample) {
    // Fifteen digits drop the binary noise of a cell such as 0.30000000000000004.
    const [mantissa, exponent] = Math.abs(value).toExponential(14).split('e');
    const length = mantissa.replace('.', '').replace(/0+$/, '').length;
    digits = Math.max(digits, length);
    decimals = Math.max(decimals, length - 1 - Number(exponent));
  }
  return { decimals, digits };
}

/** How far a printed value can lie from the one that was computed. */
export const roundingError = (value: number, precision: Precision): number =>
  halfUnit(value, precision) + value * SINGLE_PRECISION;

/** Half a unit in the last place that was printed. */
export const halfUnit = (value: number, { decimals, digits }: Precision): number =>
  0.5 * 10 ** Math.max(-decimals, Math.floor(Math.log10(Math.abs(value))) - digits + 1);
