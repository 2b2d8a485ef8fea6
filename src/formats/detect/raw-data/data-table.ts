import { GridTable } from '../../decode/grid-table';
import type { Axis } from '../../decode/matrix';
import type { Table } from '../../decode/table';
import { placesFrom } from './raw-file';
import type { Square } from './square';

/** A word or number for each row of a table, or for each column. */
export interface Margin {
  readonly name: string;
  readonly cells: readonly string[];
  /** The table's own column that holds it, if one does. */
  readonly column?: number;
}

/** A table that may be the data matrix. */
export interface DataTable {
  readonly table: Table;
  /** Which of the file's sheets, objects or columns of values it is. */
  readonly part: string;
  /** What may name or describe its rows, and its columns. */
  readonly margins: Readonly<Record<Axis, readonly Margin[]>>;
  /** The rows and the columns that hold numbers. */
  readonly numeric: Readonly<Record<Axis, readonly number[]>>;
  /** Whether anything says that the rows or the columns have names at all. */
  readonly isNamed: Readonly<Record<Axis, boolean>>;
  /** The format sets the values apart, so all else is in the margins. */
  readonly isPure?: boolean;
  readonly square?: Square;
  readonly warnings?: readonly string[];
  /** Why it cannot be used, should it be the table that fits. */
  readonly fault?: string;
}

/** Values that a decoder has put into rows and columns. */
export function pureTable(
  file: string,
  [rowCount, width]: readonly [number, number],
  margins: DataTable['margins'],
  cell: (row: number, column: number) => number,
): Omit<DataTable, 'part'> {
  return {
    table: new GridTable(file, '', { width, rowCount, cell }),
    margins,
    numeric: { rows: placesFrom(0, rowCount), columns: placesFrom(0, width) },
    isNamed: { rows: margins.rows.length > 0, columns: margins.columns.length > 0 },
    isPure: true,
  };
}
