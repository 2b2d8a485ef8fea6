import { decodeContainer } from '../../decode/decode';
import { gridOfSheet, GridTable } from '../../decode/grid-table';
import type { Input } from '../../decode/input';
import type { Axis } from '../../decode/matrix';
import type { Table } from '../../decode/table';
import type { Tree } from '../../decode/tree/value';
import { lengthOf, textIn, vectorOf } from '../../decode/tree/vector';
import { InputError } from '../../errors';
import { listFields, rowsOf } from '../trees/fields';
import { gridOf, withRowNames } from '../trees/find-table';

const MOST_NAME_COLUMNS = 6;

/** A table that may be the data matrix. */
export interface DataTable {
  readonly table: Table;
  /** The lists that may name its rows, and those that may name its columns. */
  readonly names: Readonly<Record<Axis, readonly (readonly string[])[]>>;
  /** Where in the table a list of row names stands. */
  readonly nameColumns: ReadonlyMap<readonly string[], number>;
  /** Whether anything says that the rows or the columns have names at all. */
  readonly isNamed: Readonly<Record<Axis, boolean>>;
  /** The columns of numbers. */
  readonly numeric: readonly number[];
}

/** `beside` are vectors from elsewhere in the file, as a .npz keeps its names. */
function describe(table: Table, beside: readonly (readonly string[])[] = [], isNumbered: boolean = false): DataTable {
  const { sample, width, rowCount } = table;
  const header = isNumbered ? undefined : table.header;
  const holdsNames = (column: number): boolean =>
    (column === 0 && header?.[0] === '') ||
    2 * sample.filter((cells) => table.number(cells[column]) === undefined).length > sample.length;
  const columns = [...Array(width).keys()];
  const worded = columns.filter(holdsNames).slice(0, MOST_NAME_COLUMNS);
  // Numbers can be names too, as Entrez ids are.
  const naming = [...new Set([...worded, 0])];
  const cells = table.cells(0, rowCount, naming);
  const nameColumns = new Map(naming.map((column, at) => [cells.map((row) => row[at]), column]));
  const [rowLists, columnLists] = [rowCount, width].map((count) => beside.filter(({ length }) => length === count));
  return {
    table,
    nameColumns,
    names: { rows: [...rowLists, ...nameColumns.keys()], columns: [...columnLists, ...(header ? [header] : [])] },
    isNamed: { rows: worded.length + rowLists.length > 0, columns: header !== undefined || columnLists.length > 0 },
    numeric: columns.filter((column) => !holdsNames(column)),
  };
}

function tablesInTree({ root, format }: Tree, file: string): DataTable[] {
  const fields = listFields(root).filter(({ parent }) => !rowsOf(parent));
  const beside = fields
    .filter(({ value }) => value.kind !== 'numbers' && (lengthOf(value) ?? 0) > 1)
    .map(({ value }) => vectorOf(value).cells.map(textIn));
  return fields.flatMap((field) => {
    const grid = gridOf(field, false);
    if (!grid) return [];
    const isNumbered = field.value.kind === 'numbers' && !gridOf(field, true);
    return [describe(new GridTable(file, format, withRowNames(grid)), beside, isNumbered)];
  });
}

/** Every table and matrix in a file. Their numbers stay where they are. */
export async function dataTables(input: Input): Promise<DataTable[]> {
  const container = await decodeContainer(input);
  if (container && 'root' in container) return tablesInTree(container, input.name);
  if (container)
    return container.sheets.map(({ rows }) => describe(new GridTable(input.name, 'Excel .xlsx', gridOfSheet(rows))));
  const table = input.table();
  if (!table) throw new InputError(`${input.name} is neither text nor in a binary format that PermLens reads.`);
  table.assertDecimalKnown();
  return [describe(table)];
}
