import type { Model } from '../model';
import { type LabelledValues, seat } from '../seating';
import { groupSumModel } from './group-sum';

/** Group 1 less group 0 in each whole pair, or the values themselves where there is one group only. */
export function differencesOf({ values, labels, blocks }: LabelledValues): Float64Array {
  if (!labels.includes(1)) return values.toSorted();
  const others = new Map<number, number>();
  values.forEach((value, sample) => labels[sample] === 0 && others.set(blocks[sample], value));
  const differences: number[] = [];
  values.forEach((value, sample) => {
    const other = others.get(blocks[sample]);
    if (labels[sample] === 1 && other !== undefined) differences.push(value - other);
  });
  return Float64Array.from(differences).sort();
}

/** The score is the sum of the signed values. Each forms a block with its negative, so that a swap flips its sign. */
export function signFlipModel(signed: Float64Array, raw?: Float64Array): Omit<Model, 'forms'> {
  const flippable = signed.filter((value) => value !== 0);
  const length = 2 * flippable.length;
  const { seating, values } = seat({
    values: Float64Array.from({ length }, (_, at) => (at % 2 ? 1 : -1) * flippable[at >> 1]),
    labels: Float64Array.from({ length }, (_, at) => at % 2),
    blocks: Int32Array.from({ length }, (_, at) => at >> 1),
  });
  // A flip moves the sum by twice the value, and so by twice its error.
  return groupSumModel(
    seating,
    values,
    raw?.map((value) => 2 * value),
  );
}
