import { exactly, largestSize, type Measured, STORAGE_ERROR, sumOfSizes, withoutOffset } from '../arithmetic';
import type { CompiledTest, TestFault, TestModel } from '../statistic';
import { faultOfTerms } from '../terms';
import { type FormOfScore, sumTest } from './one-sum';

export interface Differences extends Measured {
  /** How far storage may have parted two that are equal, as 0.3 − 0.1 and 0.4 − 0.2 are. */
  readonly noise: number;
}

/** Group 1 less group 0 in each whole pair, or the values themselves where there is one sample. `asStored` leaves an offset in. */
export function differencesOf(response: Float64Array, model: TestModel, asStored?: boolean): Differences | TestFault {
  if (response.length < 2) return 'too-few-values';
  if (model.tested.length === 0) return { values: response, error: STORAGE_ERROR * sumOfSizes(response), noise: 0 };
  const fault = faultOfTerms(response, model);
  if (fault) return fault;
  const { values, error } = asStored ? exactly(response) : withoutOffset(response);
  const [{ values: labels }] = model.tested;
  const others = new Map<number, number>();
  for (let at = 0; at < values.length; at++) if (labels[at] === 0) others.set(model.blocks[at], values[at]);
  const differences: number[] = [];
  for (let at = 0; at < values.length; at++) {
    const other = labels[at] === 1 ? others.get(model.blocks[at]) : undefined;
    if (other !== undefined) differences.push(values[at] - other);
  }
  if (differences.length === 0) return 'too-few-values';
  const noise = 4 * largestSize(values) * (error / sumOfSizes(values));
  return { values: new Float64Array(differences), error, noise };
}

/** The score is the sum of the signed values. Each forms a block with its negative, so that a swap flips its sign. */
export function signFlipTest({ values, error }: Measured, forms: FormOfScore[]): CompiledTest | TestFault {
  const sorted = values.slice().sort();
  let length = 0;
  for (let at = 0; at < sorted.length; at++) if (sorted[at] !== 0) sorted[length++] = sorted[at];
  if (length === 0) return 'constant';
  const [seated, members, blocks] = [
    new Float64Array(2 * length),
    new Float64Array(2 * length),
    new Int32Array(2 * length),
  ];
  for (let seat = 0; seat < 2 * length; seat++) {
    members[seat] = seat % 2;
    blocks[seat] = seat >> 1;
    seated[seat] = seat % 2 ? sorted[seat >> 1] : -sorted[seat >> 1];
  }
  return sumTest({ values: seated, error }, exactly(members), blocks, () => forms);
}
