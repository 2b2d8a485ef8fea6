import { IncompleteError, InputError } from '../errors';
import type { Matrix } from '../layouts/halves';
import { denseMatrix } from '../layouts/dense-matrix';
import type { Table } from '../text/table';

/** The numbers in one column, or in all cells row by row. */
export function numbersIn(name: string, table: Table | undefined, onlyColumn?: number): Float64Array {
  if (!table || table.rowCount === 0) throw new IncompleteError(`${name} holds no numbers yet.`);
  const values: number[] = [];
  table.forEachRow(0, table.rowCount, (row) => {
    const [first, end] = onlyColumn === undefined ? [0, table.width] : [onlyColumn, onlyColumn + 1];
    for (let column = first; column < end; column++) {
      const value = row.number(column);
      if (value === undefined) {
        throw new InputError(
          `${name}, line ${row.line + 1}, column ${column + 1}: “${row.text(column).slice(0, 40)}” is not a number.`,
        );
      }
      values.push(value);
    }
  });
  return Float64Array.from(values);
}

/** One null for all tests. */
export const nullVector = (file: string, values: Float64Array): Matrix =>
  denseMatrix({ file, rows: values.length, columns: 1, testsIn: 'columns' }, values, 'columns');
