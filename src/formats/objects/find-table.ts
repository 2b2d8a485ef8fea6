import type { Span } from '../dataset';
import { once } from '../layouts/input';
import type { Input } from '../layouts/reader';
import { gridTable } from '../text/grid-table';
import type { Table } from '../text/table';
import { describeNamedNull } from '../tools/named-nulls';
import { type Candidate, previewOf, sole } from './choose';
import { type Field, labelOf, rowsOf, shapeOf } from './fields';
import { matrixOf } from './matrix';
import { rankOf, roleOf } from './roles';
import { bytesPerNumber, loadRun } from './stored-numbers';
import { type Cell, type Entry, type List, spanAt, valueNamed, wordsOf } from './value';
import { isNumeric, isScalar, lengthOf, scalarOf, textIn, vectorOf } from './vector';

/** Something in a file that the layouts of text tables can read. */
export interface Grid {
  readonly name: string;
  readonly header: readonly string[];
  readonly rowNames?: readonly string[];
  readonly rowCount: number;
  rows(): Iterable<readonly Cell[]>;
  /** Column -1 is the row as a whole. */
  locate?(row: number, column: number): Span | undefined;
}

const CELLS_PER_PASS = 2_000_000;
const PERMUTATION_COUNT = /^(n_?perm(s|utations)?|n_?resamples|permutations)$/i;

/** Each of a table's thousands of columns asks whether it is one. */
const verdicts = new WeakMap<List, boolean>();

/** Whether a field's vectors are the columns of one table, even if the file does not call it one. */
export function isTabular({ value }: Field): boolean {
  if (value.kind !== 'list' || value.tool) return false;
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

type Slicer = (from: number, to: number) => ArrayLike<Cell>;

function slicerOf({ value }: Entry, labels: readonly string[] | undefined): Slicer {
  if (value.kind === 'numbers' && !value.faults && !value.logical) {
    const size = bytesPerNumber(value.run.type);
    return (from, to) => loadRun({ ...value.run, offset: value.run.offset + from * size }, to - from);
  }
  const vector = vectorOf(value);
  const byLabel =
    labels &&
    value.kind === 'list' &&
    vector.labels &&
    new Map(vector.labels.map((label, row) => [label, vector.cells[row]]));
  return (from, to) =>
    byLabel ? labels.slice(from, to).map((label) => byLabel.get(label) ?? null) : vector.cells.slice(from, to);
}

function* rowsAcross(slicers: readonly Slicer[], count: number): Generator<Cell[]> {
  const step = Math.max(1, Math.floor(CELLS_PER_PASS / slicers.length));
  for (let from = 0; from < count; from += step) {
    const to = Math.min(count, from + step);
    const columns = slicers.map((slice) => slice(from, to));
    for (let row = 0; row < to - from; row++) yield columns.map((cells) => cells[row]);
  }
}

/** Scalars beside the columns that hold for every row. */
function constantsOf(list: List): Entry[] {
  const isSetting = (name: string): boolean =>
    roleOf(name) === 'sampleSize' || roleOf(name) === 'alternative' || PERMUTATION_COUNT.test(name);
  return list.entries.filter(({ name, value }) => isScalar(value) && isSetting(name));
}

function gridOfColumns(field: Field, list: List, count: number): Grid | undefined {
  const columns = list.entries.filter((entry) => lengthOf(entry.value) === count);
  if (columns.length === 0) return undefined;
  const scopes = [field, field.parent].flatMap((scope) =>
    scope?.value.kind === 'list' && !scope.value.rows ? [scope.value] : [],
  );
  const constants = scopes.flatMap(constantsOf).filter(({ name }) => !columns.some((column) => column.name === name));
  const vectors = columns.map(({ value }) => once(() => vectorOf(value)));
  const rowNames = list.rows ? list.rows.names : vectors[0]().labels;
  const constant =
    ({ value }: Entry): Slicer =>
    (from, to) =>
      new Array<Cell>(to - from).fill(scalarOf(value).cell);
  const rowPlaces = list.rows ? list.rows.places : (vectors[0]().labelPlaces ?? vectors[0]().places);
  const locate = (row: number, column: number): Span | undefined =>
    spanAt(column >= 0 && column < columns.length ? vectors[column]().places : undefined, row) ??
    spanAt(rowPlaces, row);
  return {
    name: labelOf(field),
    header: [
      ...columns.map(({ name }) => name),
      ...constants.map(({ name }) => (PERMUTATION_COUNT.test(name) ? 'n_permutations' : name)),
    ],
    rowNames,
    rowCount: count,
    rows: () => rowsAcross([...columns.map((column) => slicerOf(column, rowNames)), ...constants.map(constant)], count),
    locate: spanAt(rowPlaces, 0) && locate,
  };
}

function* rowsOfMatrix(field: Field, rows: number, columns: number): Generator<Cell[]> {
  const lanes = matrixOf(field, [rows, columns], '').lanes('rows');
  for (let from = 0; from < rows; from += lanes.batchSize) {
    const batch: Cell[][] = [];
    lanes.read(from, Math.min(rows, from + lanes.batchSize), (values) => batch.push([...values]));
    yield* batch;
  }
}

/** A matrix with the observed values or p-values under a name of their own, or rows of cells under a header, as pandas' `split`. */
function gridOfRows(field: Field): Grid | undefined {
  const { value, parent } = field;
  const beside = (name: string): string[] | undefined =>
    wordsOf(parent?.value.kind === 'list' ? valueNamed(parent.value.entries, name) : undefined);
  const [given, name, rowNames] = [
    field.name === 'data' ? beside('columns') : undefined,
    labelOf(field),
    beside('index'),
  ];
  if (value.kind === 'numbers') {
    const [rows, columns] = shapeOf(value) ?? [0, 0];
    const header = given ?? value.labels?.[1];
    const names = given ? rowNames : value.labels?.[0];
    if (columns < 2 || (!header && !names)) return undefined;
    const numbered = Array.from({ length: columns }, (_, column) => `V${column + 1}`);
    return {
      name,
      header: header ?? numbered,
      rowNames: names,
      rowCount: rows,
      rows: () => rowsOfMatrix(field, rows, columns),
    };
  }
  const isRow = (entry: Entry): boolean => !entry.name && (lengthOf(entry.value) ?? 0) > 1;
  if (value.kind !== 'list' || value.entries.length < 2 || !value.entries.every(isRow)) return undefined;
  if (!given && isNumeric(value.entries[0].value)) return undefined;
  const body = given ? value.entries : value.entries.slice(1);
  const locate = (row: number, column: number): Span | undefined =>
    spanAt(vectorOf(body[row].value).places, column) ?? body[row].span;
  const header = given ?? vectorOf(value.entries[0].value).cells.map(textIn);
  const rows = (): (readonly Cell[])[] => body.map((row) => vectorOf(row.value).cells);
  return { name, header, rowNames, rowCount: body.length, rows, locate: body[0].span && locate };
}

export function gridOf(field: Field): Grid | undefined {
  const { value } = field;
  if (value.kind !== 'list' || rowsOf(field.parent)) return gridOfRows(field);
  // Outside a table, p-values and whatever is as long as they are make one.
  const leading = isTabular(field) ? value.entries : field.children.filter((child) => child.role === 'p');
  const count = value.rows?.count ?? leading.reduce((most, entry) => Math.max(most, lengthOf(entry.value) ?? 0), 0);
  return count > 0 ? gridOfColumns(field, value, count) : gridOfRows(field);
}

/** 2 for a table with observed values and a null, 1 for one with observed values or p-values, else 0. */
export function promiseOf({ header, rowNames }: Grid): number {
  const hasObserved = header.some((name) => rankOf(name) > 1);
  if (rankOf(rowNames?.at(0) ?? '') === 3 || rankOf(rowNames?.at(-1) ?? '') === 3) return 2;
  if (hasObserved && header.some((name) => roleOf(name) === 'null')) return 2;
  return hasObserved || header.some((name) => roleOf(name) === 'p') ? 1 : 0;
}

const describeGrid = ({ name, header, rowCount }: Grid): Candidate => ({
  name,
  detail: `${rowCount} × ${header.length}`,
  preview: previewOf(header),
});

export const soleGrid = (grids: readonly Grid[], file: string): Grid | undefined =>
  sole(grids, describeGrid, file, 'sheet', 'Which table holds the tests?');

function* withNames({ header, rowNames }: Grid, rows: Iterable<readonly Cell[]>): Generator<readonly Cell[]> {
  yield rowNames ? ['', ...header] : header;
  let row = 0;
  for (const cells of rows) yield rowNames ? [rowNames[row++], ...cells] : cells;
}

export function tableOf(grid: Grid, input: Input, format: string): Table {
  const shift = grid.rowNames ? 1 : 0;
  const locate = (line: number, column: number): Span | undefined =>
    line > 0 && line <= grid.rowCount ? grid.locate?.(line - 1, Math.max(-1, column - shift)) : undefined;
  return gridTable(input, format, withNames(grid, grid.rows()), grid.locate && locate);
}
