import type { Span } from '../../dataset';
import type { Grid } from '../../decode/grid-table';
import { lazy } from '../../decode/input';
import { NO_VALUES } from '../../decode/row-plan';
import { bytesPerNumber, type NumberRun, readRun } from '../../decode/stored-numbers';
import {
  type Cell,
  type Entry,
  type List,
  type NumberArray,
  spanAt,
  type Value,
  valueNamed,
  wordsOf,
} from '../../decode/tree/value';
import { isNumeric, isScalar, lengthOf, scalarOf, textIn, vectorOf } from '../../decode/tree/vector';
import { isBookkeeping, namesPermutationCount } from '../../vocabulary/names';
import { rankOf, roleOf } from '../../vocabulary/roles';
import { type NamedChoice, previewCells, sole } from '../questions';
import { type Field, labelOf, rowsOf, type Shape, shapeOf } from './fields';
import { describeNamedNull } from './named-nulls';

/** Something in a file that the layouts of tables can read. */
export interface FoundGrid extends Grid {
  readonly name: string;
  readonly header: readonly string[];
  readonly rowNames?: readonly string[];
}

/** How many of a table's numbers are in memory at once. */
const LOADED_CELLS = 2_000_000;
/** Each of a table's thousands of columns asks whether it is one. */
const verdicts = new WeakMap<List, boolean>();

/** Whether a field's vectors are the columns of one table, even if the file does not call it one. */
export function isTabular({ value }: Field): boolean {
  if (value.kind !== 'list' || value.isObject) return false;
  if (value.rows) return true;
  let verdict = verdicts.get(value);
  if (verdict === undefined) {
    const columns = value.entries.filter(
      (entry) => !isScalar(entry.value) && lengthOf(entry.value) !== 0 && entry.value.kind !== 'unreadable',
    );
    const length = columns.length > 1 ? lengthOf(columns[0].value) : undefined;
    const isOneTest = value.entries.some((entry) => isScalar(entry.value) && rankOf(entry.name) > 1);
    verdict =
      !isOneTest &&
      length !== undefined &&
      columns.every(({ name, value }) => name && lengthOf(value) === length && !describeNamedNull(name));
    verdicts.set(value, verdict);
  }
  return verdict;
}

/** Scalars beside the columns that hold for every row. */
function constantsOf(list: List): Entry[] {
  const isSetting = (name: string): boolean =>
    roleOf(name) === 'sampleSize' || roleOf(name) === 'alternative' || namesPermutationCount(name);
  return list.entries.filter(({ name, value }) => isScalar(value) && isSetting(name));
}

/** Gives a run's numbers by their place, loading `step` of them at a time. */
function loadedInSteps(run: NumberRun, count: number, step: number): (index: number) => number {
  let [start, values] = [0, NO_VALUES];
  return (index) => {
    if (index < start || index >= start + values.length) {
      start = index - (index % step);
      values = new Float64Array(Math.min(step, count - start));
      readRun(run, start, values);
    }
    return values[index - start];
  };
}

const storedRun = (value: Value): NumberRun | undefined =>
  value.kind === 'numbers' && !value.faults && !value.logical ? value.run : undefined;

function gridOfColumns(field: Field, list: List, count: number): FoundGrid | undefined {
  const columns = list.entries.filter((entry) => lengthOf(entry.value) === count);
  if (columns.length === 0) return undefined;
  const scopes = [field, field.parent].flatMap((scope) =>
    scope?.value.kind === 'list' && !scope.value.rows ? [scope.value] : [],
  );
  const constants = scopes.flatMap(constantsOf).filter(({ name }) => !columns.some((column) => column.name === name));
  const vectors = columns.map(({ value }) => lazy(() => vectorOf(value)));
  const rowNames = list.rows ? list.rows.names : vectors[0]().labels;
  const readerOf = (column: number): ((row: number) => Cell) => {
    if (column >= columns.length) return lazy(() => scalarOf(constants[column - columns.length].value).cell);
    const { value } = columns[column];
    const run = storedRun(value);
    if (run) return loadedInSteps(run, count, Math.ceil(LOADED_CELLS / columns.length));
    const { cells, labels } = vectors[column]();
    const byLabel =
      rowNames && value.kind === 'list' && labels && new Map(labels.map((label, row) => [label, cells[row]]));
    return (row) => (byLabel ? (byLabel.get(rowNames[row]) ?? null) : cells[row]);
  };
  const readers: ((row: number) => Cell)[] = [];
  const rowPlaces = list.rows ? list.rows.places : (vectors[0]().labelPlaces ?? vectors[0]().places);
  const locate = (row: number, column: number): Span | undefined =>
    spanAt(vectors[column]?.().places, row) ?? spanAt(rowPlaces, row);
  const header = [...columns, ...constants].map(({ name }) => name);
  return {
    name: labelOf(field),
    header,
    rowNames,
    width: header.length,
    rowCount: count,
    cell: (row, column) => (readers[column] ??= readerOf(column))(row),
    locate: spanAt(rowPlaces, 0) && locate,
    stored: (column) => (column < columns.length ? storedRun(columns[column].value) : undefined),
  };
}

function gridOfMatrix({ run, columnMajor }: NumberArray, [rows, columns]: Shape): Grid {
  const step = Math.ceil(LOADED_CELLS / columns);
  const size = { width: columns, rowCount: rows };
  if (!columnMajor) {
    const numberAt = loadedInSteps(run, rows * columns, step * columns);
    return { ...size, cell: (row, column) => numberAt(row * columns + column) };
  }
  const stored = (column: number): NumberRun => ({
    ...run,
    offset: run.offset + column * rows * bytesPerNumber(run.type),
  });
  const readers: ((row: number) => Cell)[] = [];
  return {
    ...size,
    stored,
    cell: (row, column) => (readers[column] ??= loadedInSteps(stored(column), rows, step))(row),
  };
}

/**
 * A matrix with the observed values or p-values under a name of their own, or rows of cells under a header, as pandas' `split`.
 * `needsLabels` is false where the user has said what a bare matrix holds.
 */
function gridOfRows(field: Field, needsLabels: boolean): FoundGrid | undefined {
  const { value, parent } = field;
  const beside = (name: string): string[] | undefined =>
    wordsOf(parent?.value.kind === 'list' ? valueNamed(parent.value.entries, name) : undefined);
  const [given, name, rowNames] = [
    field.name === 'data' ? beside('columns') : undefined,
    labelOf(field),
    beside('index'),
  ];
  if (value.kind === 'numbers') {
    const shape = shapeOf(value) ?? [0, 0];
    const header = given ?? value.labels?.[1];
    const names = given ? rowNames : value.labels?.[0];
    if (shape[1] < 2 || (needsLabels && !header && !names)) return undefined;
    const numbered = Array.from({ length: shape[1] }, (_, column) => `V${column + 1}`);
    return { ...gridOfMatrix(value, shape), name, header: header ?? numbered, rowNames: names };
  }
  const isRow = (entry: Entry): boolean => !entry.name && (lengthOf(entry.value) ?? 0) > 1;
  if (value.kind !== 'list' || value.entries.length < 2 || !value.entries.every(isRow)) return undefined;
  if (!given && isNumeric(value.entries[0].value)) return undefined;
  const body = given ? value.entries : value.entries.slice(1);
  const rows = body.map((row) => lazy(() => vectorOf(row.value)));
  const header = given ?? vectorOf(value.entries[0].value).cells.map(textIn);
  return {
    name,
    header,
    rowNames,
    width: header.length,
    rowCount: body.length,
    cell: (row, column) => rows[row]().cells[column] ?? null,
    locate: body[0].span && ((row, column) => spanAt(rows[row]().places, column) ?? body[row].span),
  };
}

export function gridOf(field: Field, needsLabels: boolean): FoundGrid | undefined {
  const { value } = field;
  if (value.kind !== 'list' || rowsOf(field.parent)) return gridOfRows(field, needsLabels);
  // Outside a table, p-values and whatever is as long as they are make one.
  const leading = isTabular(field) ? value.entries : field.children.filter((child) => child.role === 'p');
  const count = value.rows?.count ?? leading.reduce((most, entry) => Math.max(most, lengthOf(entry.value) ?? 0), 0);
  return count > 0 ? gridOfColumns(field, value, count) : gridOfRows(field, needsLabels);
}

/** 2 for a table with observed values and a null, 1 for one with observed values or p-values, else 0. */
export function rankGrid({ header, rowNames }: FoundGrid): number {
  const hasObserved = header.some((name) => rankOf(name) > 1);
  if (rankOf(rowNames?.at(0) ?? '') === 3 || rankOf(rowNames?.at(-1) ?? '') === 3) return 2;
  if (hasObserved && header.some((name) => roleOf(name) === 'null')) return 2;
  return hasObserved || header.some((name) => roleOf(name) === 'p' && !isBookkeeping(name)) ? 1 : 0;
}

const describeGrid = ({ name, header, rowCount }: FoundGrid): NamedChoice => ({
  name,
  detail: `${rowCount} × ${header.length}`,
  preview: previewCells(header),
});

export const soleGrid = (grids: readonly FoundGrid[], file: string): FoundGrid | undefined =>
  sole(grids, describeGrid, file, 'sheet', 'Which table holds the tests?');

/** Row names become the first column, as they do when R or pandas writes text. */
export function withRowNames(grid: FoundGrid): Grid {
  const { rowNames, header, width, rowCount, locate } = grid;
  if (!rowNames) return grid;
  return {
    header: ['', ...header],
    width: width + 1,
    rowCount,
    cell: (row, column) => (column === 0 ? rowNames[row] : grid.cell(row, column - 1)),
    locate: locate && ((row, column) => locate(row, Math.max(-1, column - 1))),
    stored: (column) => (column === 0 ? undefined : grid.stored?.(column - 1)),
  };
}
