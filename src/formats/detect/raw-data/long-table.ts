import { inQuotes } from '../../decode/cell-problems';
import type { Table } from '../../decode/table';
import { type DataTable, type Margin, pureTable } from './data-table';
import { countFound, findNames } from './name-index';
import { placesFrom } from './raw-file';
import { readCell, raggedness } from './read-features';

const MOST_LONG_COLUMNS = 100;
/** In the table, and in the matrix that it becomes. Both are held in memory. */
const MOST_LONG_CELLS = 100_000_000;
const MOST_UNTESTED_VALUE_COLUMNS = 3;

/** The rows of a table, in groups that agree in some column. */
interface Grouping {
  readonly columns: readonly number[];
  readonly groupOf: Int32Array;
  readonly firstRows: readonly number[];
}

interface Column {
  readonly place: number;
  readonly isWorded: boolean;
  /** Its numbers, or a code for each word. */
  readonly values: Float64Array;
  /** The first cell that is no finite number. */
  fault?: string;
}

interface Crossing {
  readonly keys: readonly [Grouping, Grouping];
  /** The share of the table's rows that have a cell to themselves. */
  readonly distinct: number;
  readonly cells: number;
}

function loadColumns(table: Table, worded: readonly number[]): { columns: Column[]; ragged?: string } {
  const columns = placesFrom(0, table.width).map((place): Column => ({
    place,
    isWorded: worded.includes(place),
    values: new Float64Array(table.rowCount),
  }));
  const codes = columns.map(() => new Map<string, number>());
  let ragged: string | undefined;
  table.forEachRow(0, table.rowCount, (row, index) => {
    ragged ??= raggedness(table, row);
    for (const column of columns) {
      const cell = column.isWorded ? undefined : readCell(table, row, column.place);
      if (typeof cell === 'number') {
        column.values[index] = cell;
        continue;
      }
      const [text, known] = [row.text(column.place), codes[column.place]];
      if (!known.has(text)) known.set(text, known.size + 0.5);
      column.values[index] = known.get(text) ?? NaN;
      column.fault ??= cell;
    }
  });
  return { columns, ragged };
}

/** Nothing unless the groups have two rows on average. */
function groupBy(columns: readonly number[], values: Float64Array): Grouping[] {
  const [groups, groupOf] = [new Map<number, number>(), new Int32Array(values.length)];
  const firstRows: number[] = [];
  for (let row = 0; row < values.length; row++) {
    groupOf[row] = groups.get(values[row]) ?? firstRows.length;
    if (groupOf[row] === firstRows.length) groups.set(values[row], firstRows.push(row) - 1);
    if (2 * firstRows.length > values.length) return [];
  }
  return [{ columns, groupOf, firstRows }];
}

const groupByBoth = (a: Grouping, b: Grouping): Grouping[] =>
  groupBy(
    [...a.columns, ...b.columns],
    Float64Array.from(a.groupOf, (group, row) => group * b.firstRows.length + b.groupOf[row]),
  );

const isConstantIn = ({ groupOf, firstRows }: Grouping, values: Float64Array | Int32Array): boolean =>
  values.every((value, row) => Object.is(value, values[firstRows[groupOf[row]]]));

function cross(a: Grouping, b: Grouping): Crossing[] {
  const cells = a.firstRows.length * b.firstRows.length;
  if (a === b || cells > MOST_LONG_CELLS || b.firstRows.length < 2) return [];
  const seen = new Uint8Array(cells);
  let count = 0;
  a.groupOf.forEach((group, row) => {
    const cell = group * b.firstRows.length + b.groupOf[row];
    count += 1 - seen[cell];
    seen[cell] = 1;
  });
  return [{ keys: [a, b], distinct: count / a.groupOf.length, cells }];
}

function textsAt(table: Table, rows: readonly number[], columns: readonly number[]): string[] {
  return rows.map((row) => table.cells(row, row + 1, columns)[0].join(' '));
}

/** The two keys that tell the rows apart. A sample may take two columns to name, such as subject and visit. */
function findKeys(table: Table, columns: readonly Column[], ids: readonly string[]): Crossing | undefined {
  const keys = columns
    .filter(({ isWorded, fault, values }) => isWorded || fault !== undefined || values.every(Number.isInteger))
    .flatMap(({ place, values }) => groupBy([place], values));
  const isWorded = (key: Grouping): boolean => key.columns.every((place) => columns[place].isWorded);
  const found = keys.map((key) => countFound(findNames(ids, textsAt(table, key.firstRows, key.columns))));
  const tested = keys.find((_, at) => found[at] === Math.max(...found) && 2 * found[at] > ids.length);
  // Genes that share a symbol differ in their id.
  const features = tested
    ? keys.filter((key) => isConstantIn(key, tested.groupOf) && key.firstRows.length < 2 * tested.firstRows.length)
    : keys;
  const crossings = features.flatMap((feature) => keys.flatMap((key) => cross(feature, key)));
  // Counts also tell rows apart, but they fill little of a grid.
  const fits = ({ keys, distinct, cells }: Crossing): boolean =>
    distinct > 0.9 &&
    (keys.every(isWorded) || cells <= 2 * table.rowCount || (keys[0] === tested && isWorded(keys[1])));
  const best = (all: readonly Crossing[]): Crossing | undefined =>
    all
      .filter(fits)
      .sort((a, b) => Number(b.distinct === 1) - Number(a.distinct === 1) || a.cells - b.cells)
      .at(0);
  const single = best(crossings);
  if (single || !tested) return single;
  const parts = keys.filter((key) => !isConstantIn(tested, key.groupOf) && key !== tested).slice(0, 8);
  const pairs = parts.flatMap((a, at) => parts.slice(at + 1).flatMap((b) => groupByBoth(a, b)));
  const paired = best(pairs.flatMap((pair) => cross(tested, pair)).filter(({ cells }) => cells <= 2 * table.rowCount));
  // With so few numbers it is no matrix either, and its repeated cells are what to report.
  const isNarrow = columns.filter((column) => !column.isWorded).length <= 2;
  const nearest = crossings.filter(({ keys }) => isWorded(keys[1])).sort((a, b) => b.distinct - a.distinct);
  return paired ?? (isNarrow ? nearest.at(0) : undefined);
}

/** A table with a row for each sample and feature, as one matrix for each column of values. */
export function pivoted(table: Table, worded: readonly number[], ids: readonly string[]): DataTable[] {
  const { name: file, header, width, rowCount } = table;
  if (width < 3 || width > MOST_LONG_COLUMNS || width * rowCount > MOST_LONG_CELLS) return [];
  // In either order, the first rows repeat a sample or a feature.
  const repeats = (place: number): boolean =>
    new Set(table.sample.map((cells) => cells[place])).size < table.sample.length;
  if (width - worded.length > MOST_UNTESTED_VALUE_COLUMNS + 2 && !worded.some(repeats)) return [];
  const { columns, ragged } = loadColumns(table, worded);
  const keys = findKeys(table, columns, ids)?.keys;
  if (!keys) return [];
  const nameOf = (places: readonly number[]): string =>
    places.map((place) => header?.[place] || `column ${place + 1}`).join(' and ');
  const describing = keys.map((key) => columns.filter(({ values }) => isConstantIn(key, values)));
  const [rows, across] = keys.map((key, side): Margin[] =>
    [
      key.columns,
      ...describing[side].map(({ place }) => [place]).filter((places) => places.join() !== key.columns.join()),
    ].map((places) => ({ name: nameOf(places), cells: textsAt(table, key.firstRows, places) })),
  );
  const isRowNumber = (values: Float64Array): boolean => values.every((value, row) => value === values[0] + row);
  const measured = columns.filter(
    (column) =>
      !column.isWorded && !describing.flat().includes(column) && (column.place > 0 || !isRowNumber(column.values)),
  );
  const isTested = rows.some(({ cells }) => countFound(findNames(ids, cells)) > 0);
  if (!isTested && measured.length > MOST_UNTESTED_VALUE_COLUMNS) return [];

  const shape = [keys[0].firstRows.length, keys[1].firstRows.length] as const;
  const rowAt = new Int32Array(shape[0] * shape[1]).fill(-1);
  const cellName = (cell: number): string =>
    `${inQuotes(rows[0].cells[Math.floor(cell / shape[1])])} and ${inQuotes(across[0].cells[cell % shape[1]])}`;
  let repeated: string | undefined;
  keys[0].groupOf.forEach((group, row) => {
    const cell = group * shape[1] + keys[1].groupOf[row];
    if (rowAt[cell] >= 0)
      repeated ??= `${file}, line ${table.lineOf(row) + 1}: ${cellName(cell)} already have a value in line ${table.lineOf(rowAt[cell]) + 1}. A long table needs one row for each sample and feature.`;
    rowAt[cell] = row;
  });
  const absent = rowAt.length - rowCount;
  const warnings =
    absent > 0
      ? [
          `${file} has no row for ${absent} of its ${rowAt.length} pairs of sample and feature, such as ${cellName(rowAt.indexOf(-1))}. They count as missing, not as 0.`,
        ]
      : [];
  return measured.map(({ place, values, fault }) => ({
    ...pureTable(
      file,
      shape,
      { rows, columns: across },
      (row, column) => values[rowAt[row * shape[1] + column]] ?? NaN,
    ),
    part: nameOf([place]),
    warnings: [...warnings, ...table.doubtsAboutEnd()],
    fault: ragged ?? repeated ?? fault,
  }));
}
