import { exactly, lazily, type Measured, productNoise, sumOf } from '../arithmetic';
import type { CompiledTest, TestModel } from '../statistic';
import { codesOf } from '../terms';

/** For each seat: its value less the mean of its block, and the variance of its block. */
export function withinBlocks(
  values: Float64Array,
  blocks: Int32Array,
): { readonly deviations: Float64Array; readonly variances: Float64Array } {
  const { codes, count } = codesOf(blocks);
  const [sizes, firsts, sums, squares] = [0, 0, 0, 0].map(() => new Float64Array(count));
  // Measured from its first value, a constant block has no variance, to the last bit.
  for (let seat = 0; seat < values.length; seat++) {
    if (sizes[codes[seat]]++ === 0) firsts[codes[seat]] = values[seat];
    sums[codes[seat]] += values[seat] - firsts[codes[seat]];
  }
  const [deviations, variances] = [new Float64Array(values.length), new Float64Array(values.length)];
  for (let seat = 0; seat < values.length; seat++) {
    const block = codes[seat];
    deviations[seat] = values[seat] - firsts[block] - sums[block] / sizes[block];
    squares[block] += deviations[seat] * deviations[seat];
  }
  for (let seat = 0; seat < values.length; seat++)
    variances[seat] = squares[codes[seat]] / Math.max(1, sizes[codes[seat]] - 1);
  return { deviations, variances };
}

/** The mean of Σ value · weight over all labellings. */
function meanProduct(values: Float64Array, weights: Float64Array, blocks: Int32Array): number {
  const { codes, count } = codesOf(blocks);
  const totals = new Float64Array(3 * count);
  for (let seat = 0; seat < values.length; seat++) {
    const at = 3 * codes[seat];
    totals[at] += values[seat];
    totals[at + 1] += weights[seat];
    totals[at + 2]++;
  }
  let mean = 0;
  for (let at = 0; at < totals.length; at += 3) mean += (totals[at] * totals[at + 1]) / totals[at + 2];
  return mean;
}

/** Its standard deviation (Strasser & Weber 1999). */
function deviationOfProduct(values: Float64Array, weights: Float64Array, blocks: Int32Array): number {
  const [{ variances }, { deviations }] = [withinBlocks(values, blocks), withinBlocks(weights, blocks)];
  let variance = 0;
  for (let seat = 0; seat < values.length; seat++) variance += variances[seat] * deviations[seat] * deviations[seat];
  return Math.sqrt(variance);
}

/** From the score to a statistic. */
export type FormOfScore = CompiledTest['forms'][number];

/** For every statistic that rises with Σ value · weight. `formsWith` is given that sum's z over all labellings, which coin prints. */
export function sumTest(
  values: Measured,
  weights: Measured,
  blocks: Int32Array,
  formsWith: (z: FormOfScore) => FormOfScore[],
): CompiledTest {
  const meanScore = meanProduct(values.values, weights.values, blocks);
  const deviation = lazily(() => deviationOfProduct(values.values, weights.values, blocks));
  return {
    score: { kind: 'sums', values: [values.values], weights: [weights.values], finish: { kind: 'sum' } },
    classes: codesOf(weights.values).codes,
    blocks,
    tolerance: lazily(() => productNoise(values, weights)),
    meanScore,
    forms: formsWith((sum) => (sum - meanScore) / deviation()),
  };
}

/** The tested group's column of 0 and 1, its size and the other group's. */
export function twoGroupsOf({ tested: [{ values }] }: TestModel): {
  readonly members: Measured;
  readonly own: number;
  readonly others: number;
} {
  const own = sumOf(values);
  return { members: exactly(values), own, others: values.length - own };
}

/** Half a step towards 0: the correction for continuity. */
export const halfNearer = (distance: number): number => Math.sign(distance) * Math.max(0, Math.abs(distance) - 0.5);

/** The t of a correlation, or of a partial one. */
export const tOfCorrelation = (r: number, freedom: number): number => r * Math.sqrt(freedom / Math.max(0, 1 - r * r));
