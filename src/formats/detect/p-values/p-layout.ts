import type { Row, Table } from '../../decode/table';
import type { Profile, Snippet } from './profile';

/** Where a table keeps its p-values. Each of the `pColumns` in each row is one test, counted row by row. */
export interface PLayout {
  readonly table: Table;
  readonly profile: Profile;
  /** The table's own, or the one that its tool leaves out. */
  readonly header: readonly string[];
  readonly pColumns: readonly number[];
  /** The table's rows `firstRow` ≤ row < `endRow` hold tests. */
  readonly firstRow: number;
  readonly endRow: number;
  /** Set for a matrix, in which every cell is a test. */
  readonly nameCell?: (row: Row, column: number, rowNumber: number) => string;
  readonly notes: readonly string[];
  /** In place of the profile's, where the code can name the table's own tests. */
  readonly snippets?: () => readonly Snippet[];
}

export const countTests = ({ firstRow, endRow, pColumns }: PLayout): number => (endRow - firstRow) * pColumns.length;
