import type { Model } from '../model';
import { type LabelledValues, seat } from '../seating';
import { groupSumModel } from './group-sum';

/** Twelve digits of the larger value keep 0.3 − 0.1 equal to 0.4 − 0.2. */
function difference(own: number, other: number): number {
  const decimals = 12 - Math.ceil(Math.log10(Math.max(Math.abs(own), Math.abs(other))));
  return decimals >= 0 && decimals <= 100 ? Number((own - other).toFixed(decimals)) : own - other;
}

/** Group 1 less group 0 in each whole pair, or the values themselves where there is one group only. */
export function differencesOf({ values, labels, blocks }: LabelledValues): Float64Array {
  if (!labels.includes(1)) return values.toSorted();
  const others = new Map<number, number>();
  values.forEach((value, sample) => labels[sample] === 0 && others.set(blocks[sample], value));
  const differences: number[] = [];
  values.forEach((value, sample) => {
    const other = others.get(blocks[sample]);
    if (labels[sample] === 1 && other !== undefined) differences.push(difference(value, other));
  });
  return Float64Array.from(differences).sort();
}

/** The score is the sum of the signed values. Each forms a block with its negative, so that a swap flips its sign. */
export function signFlipModel(signed: Float64Array): Omit<Model, 'forms'> {
  const flippable = signed.filter((value) => value !== 0);
  const length = 2 * flippable.length;
  const { seating, values } = seat({
    values: Float64Array.from({ length }, (_, at) => (at % 2 ? 1 : -1) * flippable[at >> 1]),
    labels: Float64Array.from({ length }, (_, at) => at % 2),
    blocks: Int32Array.from({ length }, (_, at) => at >> 1),
  });
  return groupSumModel(seating, values);
}
