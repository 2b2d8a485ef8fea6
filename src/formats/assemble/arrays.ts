import type { Dataset, ReadOptions } from '../dataset';
import { batchSizeFor, columnMatrix, type Matrix } from '../decode/matrix';
import { listedTests, type NullPart, type TestColumns } from '../detect/parts';
import { assemble } from './assemble';

/** Stands where a file's name would, in messages. */
export const ARRAYS_NAME = 'permuted';

/** The nulls may differ in length. */
function ownNulls(nulls: readonly Float64Array[]): NullPart {
  const longest = nulls.reduce((most, { length }) => Math.max(most, length), 0);
  const matrix: Matrix = {
    file: ARRAYS_NAME,
    rows: nulls.length,
    columns: longest,
    testsIn: 'rows',
    slices: () => ({
      batchSize: batchSizeFor(longest),
      read(from, to, visit) {
        for (let index = from; index < to; index++) visit(nulls[index], index);
      },
    }),
  };
  return { matrix, isAligned: true };
}

/** Tests from arrays in memory, with a null each or one for all. They are paired and checked as a file's are. */
export function openArrays(
  tests: TestColumns,
  nulls: readonly Float64Array[] | Float64Array,
  options: ReadOptions,
): Dataset {
  const part = nulls instanceof Float64Array ? { matrix: columnMatrix(ARRAYS_NAME, nulls) } : ownNulls(nulls);
  return assemble(
    { format: 'arrays', tests: listedTests('observed', tests), nulls: [part] },
    { name: ARRAYS_NAME, options },
  );
}
