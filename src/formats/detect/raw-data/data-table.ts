import type { Axis } from '../../decode/matrix';
import type { Table } from '../../decode/table';
import { findColumn, wordsOfName } from '../../vocabulary/names';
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
  /** Set where it is a matrix of the samples, in the order of its rows. */
  readonly square?: Square;
  readonly warnings?: readonly string[];
  /** Why it cannot be used, should it be the table that fits. */
  readonly fault?: string;
}

/** Whether a column under this header holds names, even if they are numbers. */
export const namesThings = (header: string): boolean =>
  /^(?:|sample|subject)$/i.test(header) ||
  findColumn([header], 'id') === 0 ||
  wordsOfName(header).at(-1)?.toLowerCase() === 'id';

/** Values that a decoder has put into rows and columns. */
export const pureTable = (table: Table, part: string, margins: DataTable['margins']): DataTable => ({
  table,
  part,
  margins,
  numeric: { rows: placesFrom(0, table.rowCount), columns: placesFrom(0, table.width) },
  isNamed: { rows: margins.rows.length > 0, columns: margins.columns.length > 0 },
  isPure: true,
});
