import type { Input } from '../../decode/input';
import type { Matrix } from '../../decode/matrix';
import { toRuns } from '../../decode/row-plan';
import type { Table } from '../../decode/table';
import { AmbiguityError, IncompleteError, UnrecognizedError } from '../../errors';
import { kindOfNames, observedRank, SHORTEST_UNNAMED_NULL, splitName } from '../../vocabulary/names';
import { isKnownPValueTable } from '../p-values/layout';
import { readPValueTable } from '../p-values/read-p-values';
import { type Parts, type TestList, withRemarks } from '../parts';
import { askLayout, refuseOwnExport } from '../questions';
import { type Body, readLabelledColumns, readRecycled, testsOfOnlyRow } from './column-layout';
import { findSeries, OwnColumns, type Series, stemOfSeries } from './columns';
import { readLongLayout } from './long-layout';
import { planLong, planStacked } from './long-plan';
import { isNullSeries, planRows, readListLayout, readRowLayout, testsOfRows } from './row-layout';
import { tableMatrix } from './table-matrix';

const EXPECTED =
  'Expected a column or row named “observed” beside permuted statistics, or a column of p-values. For a matrix of p-values, set p-kind.';

const unrecognized = (name: string): UnrecognizedError =>
  new UnrecognizedError(`${name} holds no test results. ${EXPECTED}`);

function bodyOf(table: Table, own: OwnColumns): Body {
  const texts = own.textColumns;
  let first = own.startsWithLabels ? 1 : 0;
  while (texts.includes(first)) first++;
  let end = table.width;
  while (end > first && texts.includes(end - 1)) end--;
  const last = table.width - 1;
  if (first === 0 && last > 0 && observedRank(table.cells(0, 1, [last])[0][0]) > 1) {
    return { first, end: Math.min(end, last), labelColumn: last };
  }
  return { first, end, labelColumn: first === 0 ? undefined : (texts.find((column) => column < first) ?? 0) };
}

/** A series that is the null by its names alone, or that leaves only a few annotations over. */
const isWholeNull = (table: Table, { kind, columns }: Series): boolean =>
  kind === 'null' || (kind === 'counter' && columns.length >= Math.max(SHORTEST_UNNAMED_NULL, 0.9 * table.width));

function matrixOf(table: Table, own: OwnColumns, series: Series | undefined): Matrix {
  const { first, end, labelColumn } = bodyOf(table, own);
  if (first >= end) throw unrecognized(table.name);
  const isSeries = series && isWholeNull(table, series);
  const nameColumn = (isSeries ? new OwnColumns(table, series.columns).roles({}).id : undefined) ?? labelColumn;
  const runs = isSeries ? toRuns(series.columns) : [[first, end] as const];
  return tableMatrix(table, {
    runs,
    nameColumn,
    rowNames: nameColumn === undefined ? undefined : table.textColumn(nameColumn),
  });
}

/** Observed values in a column, beside a series of columns that is their null. */
function readRows(table: Table, series: Series, { options, role }: Input): Parts | undefined {
  const own = new OwnColumns(table, series.columns);
  const { rank, columns } = own.namedObserved;
  const isStated = options.observedName !== undefined && own.find(options.observedName) !== undefined;
  if (!isNullSeries(series, isStated ? 3 : rank) && !(options.layout === 'rows' && rank > 0)) return undefined;
  if (rank === 0 && !isStated && (role === 'null' || own.numberColumns.length === 0)) return undefined;
  if (role === 'null' && columns.length !== 1) return undefined;
  const observedStem = (column: number): string | undefined => {
    const split = splitName(own.nameOf(column));
    return split?.role === 'observed' ? split.stem : undefined;
  };
  const stem = stemOfSeries(table.header ?? [], series.columns);
  const alike = stem ? own.numberColumns.filter((column) => observedStem(column) === stem) : [];
  const candidates =
    alike.length > 0
      ? alike
      : rank > 0
        ? columns
        : own.numberColumns.filter((column) => observedStem(column) !== undefined);
  const observed = own.pickObserved(candidates, role === 'null' ? undefined : options.observedName);
  const recycled =
    own.textColumns.length === 0 || series.name === 'permstats#'
      ? readRecycled(table, series, observed, options)
      : undefined;
  if (recycled) return recycled;
  if (
    options.layout === undefined &&
    series.name === 'permstats#' &&
    table.rowCount === series.columns.length &&
    table.rowCount > 1
  ) {
    throw askLayout(tableMatrix(table, { runs: own.runs }));
  }
  const plan = planRows(table, own, observed, options);
  return role === 'observed'
    ? { format: table.format, tests: testsOfRows(table, own, plan), nulls: [] }
    : readRowLayout(table, own, series, plan);
}

/** Many columns of numbers follow the observed one, but their names do not say that they are permutations. */
function unnamedSeries(table: Table, own: OwnColumns, { options }: Input): Series | undefined {
  const { rank, columns } = own.namedObserved;
  if (rank < 3 || columns.length > 1 || (options.layout && options.layout !== 'rows')) return undefined;
  const annotations = new Set([...Object.values(own.roles({})), ...own.textColumns]);
  const rest = own.columns.filter((column) => column > columns[0] && !annotations.has(column));
  if (rest.length < 5 * SHORTEST_UNNAMED_NULL && options.layout !== 'rows') return undefined;
  if (options.layout === 'rows') return rest.length > 0 ? { name: '', kind: 'null', columns: rest } : undefined;
  throw new AmbiguityError(table.name, {
    option: 'layout',
    prompt:
      `Are all ${rest.length} columns of numbers after “${own.nameOf(columns[0])}” permuted statistics? ` +
      'If not, name those that are perm_1, perm_2, …',
    choices: [{ value: 'rows', label: 'Yes, each row is a test with its null' }],
    preview: table.preview(),
  });
}

function testsOfTable(table: Table, own: OwnColumns, { options }: Input): TestList {
  const { rank, columns } = own.namedObserved;
  const numbers = own.statisticColumns;
  const { p, effect } = own.roles(options);
  const isOneRow =
    table.rowCount === 1 && numbers.length > 1 && rank < 2 && p === undefined && options.observedName === undefined;
  if (isOneRow) return testsOfOnlyRow(table, bodyOf(table, own));
  if (rank === 0 && numbers.length === 0 && options.observedName === undefined) {
    throw new UnrecognizedError(`${table.name} has no column of observed statistics to compare with a null.`);
  }
  // Beside a p-value, an effect is seldom the statistic that was permuted.
  const candidates =
    rank > 0 ? columns : numbers.filter((column) => p === undefined || column !== effect || numbers.length > 1);
  // A null of stacked tables has the same columns, and the one that was chosen there is meant here too.
  const alike = numbers.filter((column) => own.nameOf(column) === options.nullName);
  const observed = own.pickObserved(alike.length > 0 ? alike : candidates, options.observedName);
  return testsOfRows(table, own, planRows(table, own, observed, options));
}

/** Whether a table without a word that we know is a matrix of statistics, or just any table. */
function isBareMatrix(table: Table, own: OwnColumns, matrix: Matrix, { options }: Input): boolean {
  if (options.layout ?? options.observedAt) return true;
  const [rows, columns] = [kindOfNames(matrix.rowNames), kindOfNames(matrix.columnNames)];
  if (rows === 'null' || columns === 'null') return true;
  // The editor opens any table with a column such as `P`, which must not then raise a question.
  if (own.roles({}).p !== undefined) return false;
  if (own.textColumns.some((column) => column >= bodyOf(table, own).first) || (rows === 'names' && columns === 'names'))
    return false;
  const length =
    rows === 'names' ? matrix.columns : columns === 'names' ? matrix.rows : Math.max(matrix.rows, matrix.columns);
  return length >= SHORTEST_UNNAMED_NULL;
}

function readWithoutNull(table: Table, own: OwnColumns, series: Series | undefined, input: Input): Parts {
  const pValues = readPValueTable(table, input);
  if (pValues) return pValues;
  const { format } = table;
  const { rank, columns } = own.namedObserved;
  const isVector =
    table.width === 2 &&
    own.isText(0) &&
    own.numberColumns.length === 1 &&
    table.sample.every(([, cell]) => table.number(cell) !== undefined);
  if ((rank > 1 && table.width < 100) || isVector) {
    return {
      format,
      tests: testsOfRows(table, own, planRows(table, own, columns[0] ?? own.numberColumns[0], input.options)),
      nulls: [],
    };
  }
  const matrix = matrixOf(table, own, series);
  if (!isBareMatrix(table, own, matrix, input)) throw unrecognized(table.name);
  return { format, nulls: [{ matrix }] };
}

function readWithNull(table: Table, own: OwnColumns, series: Series | undefined, input: Input): Parts | undefined {
  const { options, role } = input;
  const listed = readListLayout(table, options);
  if (listed) return listed;
  const isWide = series && series.columns.length > 1 && series.kind === 'null';
  const long = isWide ? undefined : planLong(table, own, options);
  if (long) return readLongLayout(table, own, long, role === 'null');
  const labelled = options.layout === 'rows' ? undefined : readLabelledColumns(table, bodyOf(table, own), options);
  if (labelled) return labelled;
  const stacked = role === 'null' && !isWide ? planStacked(table, own, options) : undefined;
  if (stacked) return readLongLayout(table, own, stacked, true);
  const unnamed = role ? undefined : unnamedSeries(table, own, input);
  return unnamed && readRows(table, unnamed, input);
}

/** The tests of a table whose null lies in another file. */
function readObserved(table: Table, own: OwnColumns, input: Input): Parts {
  const { pairedWith, options } = input;
  const isNamed = own.namedObserved.rank > 1 || options.observedName !== undefined;
  if (pairedWith?.isCellwise && !isNamed)
    return { format: table.format, nulls: [{ matrix: matrixOf(table, own, undefined) }] };
  const pValues = pairedWith?.hasObserved && !isNamed ? readPValueTable(table, input) : undefined;
  return pValues ?? { format: table.format, tests: testsOfTable(table, own, input), nulls: [] };
}

function findLayout(table: Table, input: Input): Parts {
  const { role, options, pairedWith } = input;
  if (!role) refuseOwnExport(table.name, table.header ?? []);
  // Else the general layouts could mistake a known tool's columns for a statistic and a null.
  const mayBePValues = !(options.layout ?? options.observedName) && (!role || pairedWith?.hasObserved);
  const known = mayBePValues && isKnownPValueTable(table, input) ? readPValueTable(table, input) : undefined;
  if (known) return known;
  const series = table.header && findSeries(table.header);
  if (table.rowCount === 0) {
    if (series?.kind === 'null') throw new IncompleteError(`${table.name} has a header but no rows.`);
    throw unrecognized(table.name);
  }
  const rows = series && readRows(table, series, input);
  if (rows) return rows;
  const own = new OwnColumns(table);
  const found = readWithNull(table, own, series, input);
  if (found) return found;
  if (role === 'null') return { format: table.format, nulls: [{ matrix: matrixOf(table, own, series) }] };
  return role === 'observed' ? readObserved(table, own, input) : readWithoutNull(table, own, series, input);
}

/** Finds a table's layout. With `input.role`, it gives that part where the table has it. */
export function tableParts(table: Table, input: Input): Parts {
  // Columns that the user names are those of the results, not of their null.
  const observedName = table.header?.find((name) => name === input.options.observedName);
  const parts = findLayout(
    table,
    input.role === 'null' ? { ...input, options: { ...input.options, observedName, pColumn: undefined } } : input,
  );
  table.assertDecimalKnown();
  return withRemarks(parts, table);
}
