import { gridOfSheet, GridTable } from '../../decode/grid-table';
import type { Table } from '../../decode/table';
import { TextTable } from '../../decode/text/text-table';
import type { Tree, Value } from '../../decode/tree/value';
import { lengthOf, textIn, vectorOf } from '../../decode/tree/vector';

import { listFields, rowsOf } from '../trees/fields';
import { gridOf, withRowNames } from '../trees/find-table';
import { type DataTable, type Margin, namesThings, pureTable } from './data-table';
import { gctTable } from './gct';
import { pivoted } from './long-table';
import { type Lines, linesOfSheet, placesFrom, type RawFile, textsOf } from './raw-file';
import { MOST_SAMPLES } from './sample-sheet';
import { squareWithin, type Square, squareInLines, squareInTable, squareInText } from './square';

const MOST_NAME_COLUMNS = 6;
/** At each end of a table, where rows of labels are kept. */
const ROWS_SEARCHED_FOR_WORDS = 30;

/** A table as its file has it. */
interface Found {
  readonly table: Table;
  readonly part: string;
  /** The lines that name or describe its columns. */
  readonly headings: readonly (readonly string[])[];
  /** Vectors from elsewhere in the file, as a .npz keeps its names. */
  readonly beside?: readonly Margin[];
}

function rowsOfNumbers(table: Table, columns: readonly number[]): number[] {
  const worded = new Set<number>();
  const some = columns.slice(0, 100);
  for (const from of [0, Math.max(0, table.rowCount - ROWS_SEARCHED_FOR_WORDS)]) {
    table.forEachRow(from, from + ROWS_SEARCHED_FOR_WORDS, (row, index) => {
      if (2 * some.filter((column) => row.number(column) === undefined).length > some.length) worded.add(index);
    });
  }
  return placesFrom(0, table.rowCount).filter((row) => !worded.has(row));
}

function asMatrix({ table, part, headings, beside = [] }: Found, worded: readonly number[]): DataTable {
  const { width, rowCount } = table;
  const title = headings.at(-1);
  // Numbers can be names too, as Entrez ids are.
  const named = title && width > 0 && namesThings(title[0]) ? [...new Set([...worded, 0])] : worded;
  const naming = [...new Set([...named.slice(0, MOST_NAME_COLUMNS), 0])];
  const cells = table.cells(0, rowCount, naming);
  const own = naming.map((column, at) => ({ name: title?.[column] ?? '', cells: cells.map((row) => row[at]), column }));
  const [rowLists, columnLists] = [rowCount, width].map((count) =>
    beside.filter(({ cells }) => cells.length === count),
  );
  const columns = placesFrom(0, width).filter((column) => !named.includes(column));
  const within =
    title && own.length > 0
      ? squareWithin(
          table,
          own[0].cells,
          title.map((name, column) => (named.includes(column) ? '' : name)),
        )
      : undefined;
  const inner = typeof within === 'string' ? undefined : within;
  return {
    table,
    part,
    margins: {
      rows: [...rowLists, ...own],
      columns: [...columnLists, ...headings.map((cells) => ({ name: cells[0], cells }))],
    },
    numeric: { rows: rowsOfNumbers(table, columns), columns: inner?.columns ?? columns },
    isNamed: { rows: named.length + rowLists.length > 0, columns: headings.length + columnLists.length > 0 },
    warnings: table.doubtsAboutEnd(),
    fault: typeof within === 'string' ? within : undefined,
    square: inner?.square,
  };
}

/** A table may be long or wide, and only the tests and the sheet can tell. */
function readings(found: Found, ids: readonly string[]): DataTable[] {
  const { table, part } = found;
  const { sample } = table;
  const worded = placesFrom(0, table.width).filter(
    (column) => 2 * sample.filter((cells) => table.number(cells[column]) === undefined).length > sample.length,
  );
  const { matrices, isTested } = pivoted(table, worded, ids);
  const long = matrices.map((data) => ({ ...data, part: part ? `${part}$${data.part}` : data.part }));
  const isSurelyLong = long.length === 1 && ((isTested && !long[0].fault) || table.rowCount > MOST_SAMPLES);
  return isSurelyLong ? long : [...long, asMatrix(found, worded)];
}

function fromSquare(file: string, part: string, square: Square, beside: readonly Margin[] = []): DataTable {
  const { size, values, names } = square;
  const margins = names ? [{ name: '', cells: names }] : beside.filter(({ cells }) => cells.length === size);
  const table = new GridTable(file, '', {
    width: size,
    rowCount: size,
    cell: (row, column) => values[row * size + column],
  });
  return { ...pureTable(table, part, { rows: margins, columns: margins }), square };
}

/** A lone vector is one feature, as the data of a single test are. */
function fromVector(file: string, vector: Value): DataTable {
  const { cells, labels } = vectorOf(vector);
  const table = new GridTable(file, '', { width: cells.length, rowCount: 1, cell: (_, column) => cells[column] });
  return pureTable(table, '', { rows: [], columns: labels ? [{ name: '', cells: labels }] : [] });
}

/** Where samples are columns, rows of labels may stand above the line that was taken for the header. */
function headingsOf(table: Table, lines: () => Lines): (readonly string[])[] {
  const above: string[][] = [];
  if (table.header && table.preamble.split('\n').some((line) => !line.startsWith('#') && line.length >= table.width)) {
    lines().forEachRow(0, ROWS_SEARCHED_FOR_WORDS, (row) => {
      if (row.line < table.lineOf(0)) above.push(textsOf(row));
    });
  }
  const full = above
    .slice(0, -1)
    .filter((cells) => cells.length >= table.width - 1 && 2 * cells.filter(Boolean).length > table.width);
  return [
    ...full.map((cells) => (cells.length < table.width ? ['', ...cells] : cells)),
    ...(table.header ? [table.header] : []),
  ];
}

function tablesInTree({ root, format }: Tree, file: string, ids: readonly string[]): DataTable[] {
  if (root.kind === 'numbers' && lengthOf(root) !== undefined) return [fromVector(file, root)];
  const fields = listFields(root).filter(({ parent }) => !rowsOf(parent));
  const beside = fields
    .filter(({ value }) => value.kind !== 'numbers' && (lengthOf(value) ?? 0) > 1)
    .map(({ name, value }) => ({ name, cells: vectorOf(value).cells.map(textIn) }));
  return fields.flatMap((field) => {
    const grid = gridOf(field, false);
    if (!grid) return [];
    const table = new GridTable(file, format, withRowNames(grid));
    const header = field.value.kind === 'numbers' && !gridOf(field, true) ? undefined : table.header;
    const square = squareInTable(table, header);
    const found = { table, part: field.path, headings: header ? [header] : [], beside };
    if (square) return [fromSquare(file, field.path, square, beside)];
    return field.value.kind === 'numbers' ? [asMatrix(found, grid.rowNames ? [0] : [])] : readings(found, ids);
  });
}

/** Every table and matrix in a file. The numbers of a wide table stay where they are. */
export function dataTables(file: RawFile, ids: readonly string[]): DataTable[] {
  if ('root' in file) return tablesInTree(file, file.name, ids);
  if ('sheets' in file) {
    return file.sheets.flatMap((sheet) => {
      const lines = linesOfSheet(file.name, sheet);
      const square = squareInLines(lines);
      if (square) return [fromSquare(file.name, sheet.name, square)];
      const table = new GridTable(file.name, 'Excel .xlsx', gridOfSheet(sheet.cells));
      return readings({ table, part: sheet.name, headings: headingsOf(table, () => lines) }, ids);
    });
  }
  const gct = gctTable(file);
  if (gct) return [gct];
  const square = squareInText(file);
  if (square) return [fromSquare(file.name, '', square)];
  const { decimal } = file.input.options;
  const table = new TextTable(file.text, decimal);
  table.assertDecimalKnown();
  return readings({ table, part: '', headings: headingsOf(table, () => new TextTable(file.text, decimal, true)) }, ids);
}
