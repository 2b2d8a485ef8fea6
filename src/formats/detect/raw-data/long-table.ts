import type { TestProblem } from '../../dataset';
import { cellProblem, inQuotes } from '../../decode/cell-problems';
import { GridTable } from '../../decode/grid-table';
import type { Row, Table } from '../../decode/table';
import { assertWithin } from '../../limits';
import { type DataTable, type Margin, namesThings, pureTable } from './data-table';
import { findKeys, type Grouping, isConstantIn, type LongColumn, MOST_LONG_CELLS, textsIn } from './long-keys';
import { countFound, findNames } from './name-index';
import { placesFrom } from './raw-file';
import { raggedness } from './read-features';

const MOST_LONG_COLUMNS = 200;
const MOST_UNTESTED_VALUE_COLUMNS = 3;
/** With more columns of numbers than this, a table is loaded only once its words have shown it to be long. */
const MOST_NUMERIC_KEYS = 5;

interface Loaded extends LongColumn {
  /** The rows where a column of numbers has a word. */
  readonly wordRows: Set<number>;
}

/** One column of values as a matrix, whose faults name their place in the long table. */
class Pivot extends GridTable {
  constructor(
    private readonly long: Table,
    private readonly source: Loaded,
    private readonly rowAt: Int32Array,
    width: number,
  ) {
    const { place, values, wordRows } = source;
    const valueIn = (row: number): number | string =>
      wordRows.has(row) ? long.cells(row, row + 1, [place])[0][0] : row < 0 ? NaN : values[row];
    super(long.name, '', {
      width,
      rowCount: rowAt.length / width,
      cell: (row, column) => valueIn(rowAt[row * width + column]),
      lineOf: (row) => row,
    });
  }

  override problem(row: Row, column: number, cause: string): TestProblem {
    const { long, source } = this;
    const line = long.lineOf(this.rowAt[row.line * this.width + column]);
    return cellProblem({ file: long.name, line, column: source.place, name: long.header?.[source.place] }, cause);
  }
}

function loadColumns(table: Table, places: readonly number[], worded: readonly number[]): Loaded[] {
  const columns = places.map((place): Loaded => ({
    place,
    isWorded: worded.includes(place),
    values: new Float64Array(table.rowCount),
    wordRows: new Set(),
  }));
  const codes = columns.map(() => new Map<string, number>());
  table.forEachRow(0, table.rowCount, (row, index) =>
    columns.forEach(({ place, isWorded, values, wordRows }, at) => {
      let value = isWorded ? undefined : row.number(place);
      if (value === undefined) {
        const text = row.text(place);
        // Far from any number in the same column.
        value = codes[at].get(text) ?? -1e300 / (codes[at].size + 1);
        codes[at].set(text, value);
        if (!isWorded) wordRows.add(index);
      }
      values[index] = value;
    }),
  );
  return columns;
}

/** A warning for a column that would describe the samples or the features, but for a few of them. */
function slipIn(table: Table, { groupOf, firstRows }: Grouping, { place, values }: Loaded): string[] {
  const odd = new Map<number, number>();
  const most = Math.max(1, firstRows.length / 10);
  for (let row = 0; row < values.length && odd.size <= most; row++)
    if (!Object.is(values[row], values[firstRows[groupOf[row]]]) && !odd.has(groupOf[row])) odd.set(groupOf[row], row);
  if (odd.size > most || firstRows.length < 3) return [];
  const [[group, row]] = odd;
  const [here, there] = [row, firstRows[group]].map((at) => inQuotes(table.cells(at, at + 1, [place])[0][0]));
  const cause = `${here} contradicts ${there} in line ${table.lineOf(firstRows[group]) + 1}, so the column is left out`;
  return [
    cellProblem({ file: table.name, line: table.lineOf(row), column: place, name: table.header?.[place] }, cause)
      .message,
  ];
}

/** The table's row for each cell of the matrix, or -1, and what is amiss. */
function placeRows(
  table: Table,
  [down, across]: readonly [Grouping, Grouping],
  margins: DataTable['margins'],
): Pick<DataTable, 'fault' | 'warnings'> & { readonly rowAt: Int32Array } {
  const width = across.firstRows.length;
  const rowAt = new Int32Array(down.firstRows.length * width).fill(-1);
  const cellName = (cell: number): string =>
    `${inQuotes(margins.rows[0].cells[Math.floor(cell / width)])} and ${inQuotes(margins.columns[0].cells[cell % width])}`;
  let fault: string | undefined;
  table.forEachRow(0, table.rowCount, (row, index) => {
    const cell = down.groupOf[index] * width + across.groupOf[index];
    fault ??= raggedness(table, row);
    if (rowAt[cell] >= 0)
      fault ??= `${table.name}, line ${row.line + 1}: ${cellName(cell)} already have a value in line ${table.lineOf(rowAt[cell]) + 1}. A long table needs one row for each sample and feature.`;
    rowAt[cell] = index;
  });
  const absent = rowAt.length - table.rowCount;
  const warnings =
    absent > 0
      ? [
          `${table.name} has no row for ${absent} of its ${rowAt.length} pairs of sample and feature, such as ${cellName(rowAt.indexOf(-1))}. They count as missing, not as 0.`,
        ]
      : [];
  return { rowAt, fault, warnings: [...warnings, ...table.doubtsAboutEnd()] };
}

/** A table with a row for each sample and feature, as one matrix for each column of values. */
export function pivoted(
  table: Table,
  worded: readonly number[],
  ids: readonly string[],
): { readonly matrices: DataTable[]; readonly isTested: boolean } {
  const { name: file, header, width, rowCount } = table;
  const none = { matrices: [], isTested: false };
  const all = placesFrom(0, width);
  const mayBeKey = (place: number): boolean =>
    width - worded.length <= MOST_NUMERIC_KEYS || worded.includes(place) || namesThings(header?.[place] ?? 'value');
  const candidates = width < 3 || width > MOST_LONG_COLUMNS ? [] : all.filter(mayBeKey);
  if (candidates.length < 2) return none;
  assertWithin(file, candidates.length * rowCount, MOST_LONG_CELLS, 'cells in a long table');
  const first = loadColumns(table, candidates, worded);
  const keys = findKeys(table, first, ids);
  if (!keys) return none;
  const isTested = first.some(
    (column) =>
      isConstantIn(keys[0], column.values) && countFound(findNames(ids, textsIn(table, keys[0], [column]))) > 0,
  );
  assertWithin(file, width * rowCount, MOST_LONG_CELLS, 'cells in a long table');
  const rest = all.filter((place) => !mayBeKey(place));
  const columns = [...first, ...(rest.length > 0 ? loadColumns(table, rest, worded) : [])].sort(
    (a, b) => a.place - b.place,
  );
  const describing = keys.map((key) => columns.filter(({ values }) => isConstantIn(key, values)));
  const isRowNumber = ({ place, values }: Loaded): boolean =>
    place === 0 && (header?.[0] === '' || values.every((value, row) => value === values[0] + row && values[0] <= 1));
  const varying = columns.filter((column) => !describing.flat().includes(column) && !isRowNumber(column));
  const slips = new Map(
    varying.flatMap((column) => keys.flatMap((key) => slipIn(table, key, column)).map((slip) => [column, slip])),
  );
  const numeric = varying.filter((column) => !column.isWorded);
  const measured = numeric.every((column) => slips.has(column))
    ? numeric
    : numeric.filter((column) => !slips.has(column));
  if (!isTested && measured.length > MOST_UNTESTED_VALUE_COLUMNS) return none;

  const nameOf = (some: readonly LongColumn[]): string =>
    some.map(({ place }) => header?.[place] || `column ${place + 1}`).join(' and ');
  const [rows, across] = keys.map((key, side): Margin[] => {
    const others = describing[side].filter((column) => key.columns.length > 1 || column !== key.columns[0]);
    return [key.columns, ...others.map((column) => [column])].map((some) => ({
      name: nameOf(some),
      cells: textsIn(table, key, some),
    }));
  });
  const margins = { rows, columns: across };
  const { rowAt, fault, warnings = [] } = placeRows(table, keys, margins);
  const matrices = measured.map((column) => ({
    ...pureTable(new Pivot(table, column, rowAt, keys[1].firstRows.length), nameOf([column]), margins),
    fault,
    warnings: [...warnings, ...[...slips].filter(([other]) => other !== column).map(([, slip]) => slip)],
  }));
  return { matrices, isTested };
}
