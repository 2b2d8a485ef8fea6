import type { Dataset } from '../dataset';
import { AmbiguityError, IncompleteError, UnrecognizedError } from '../errors';
import { toRuns } from '../text/row-reader';
import type { Table } from '../text/table';
import { tableMatrix } from '../text/table-matrix';
import { askLayout } from './ask';
import { type Body, observedFromOnlyRow, readColumn, readLabelledColumns, readRecycled } from './column-layout';
import { findSeries, OwnColumns, type Series } from './columns';
import type { Halves, Matrix, Observed } from './halves';
import { SHORTEST_UNNAMED_NULL } from './lone-matrix';
import { readLongLayout } from './long-layout';
import { planLong } from './long-plan';
import { kindOfNames, mentionsObserved, normalizeName, observedRank } from './names';
import type { Input } from './reader';
import { isNullSeries, observedFromRows, planRows, readListLayout, readRowLayout } from './row-layout';

export type Found = { readonly dataset: Dataset } | { readonly halves: Halves };

/** Numbers that are never a test statistic. */
const BOOKKEEPING =
  /^(?:n|np|(?:n|num|number)(?:of)?(?:perm|resampl|iter|sampl|sim|exceed)\w*|permutations|size|df|seed|chr|pos|position|bp)$/;
const EXPECTED = 'Expected a column or row named “observed” beside permuted statistics, or a column of p-values.';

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
    rowNames: nameColumn === undefined ? undefined : readColumn(table, nameColumn),
  });
}

/** Observed values in a column, beside a series of columns that is their null. */
function readRows(table: Table, series: Series, { options, role }: Input): Found | undefined {
  const own = new OwnColumns(table, series.columns);
  const { rank, columns } = own.namedObserved;
  const isStated = options.observedName !== undefined && own.find(options.observedName) !== undefined;
  if (!isNullSeries(series, isStated ? 3 : rank) && !(options.layout === 'rows' && rank > 0)) return undefined;
  if (rank === 0 && !isStated && (role === 'null' || own.numberColumns.length === 0)) return undefined;
  if (role === 'null' && columns.length !== 1) return undefined;
  const candidates = rank > 0 ? columns : own.numberColumns.filter((column) => mentionsObserved(own.nameOf(column)));
  const observed = own.pickObserved(candidates, role === 'null' ? undefined : options.observedName);
  const recycled =
    own.textColumns.length === 0 || series.name === 'permstats#'
      ? readRecycled(table, series, observed, options)
      : undefined;
  if (recycled) return { halves: recycled };
  if (
    options.layout === undefined &&
    series.name === 'permstats#' &&
    table.rowCount === series.columns.length &&
    table.rowCount > 1
  ) {
    throw askLayout(tableMatrix(table, { runs: own.runs }));
  }
  if (role === 'null') {
    return {
      halves: {
        format: table.format,
        nulls: { ...matrixOf(table, own, { ...series, kind: 'null' }), testsIn: 'rows' },
      },
    };
  }
  const plan = planRows(table, own, observed, options);
  if (role === 'observed') return { halves: { format: table.format, observed: observedFromRows(table, own, plan) } };
  return { dataset: readRowLayout(table, own, series, plan, options) };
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

function observedOf(table: Table, own: OwnColumns, { options }: Input): Observed {
  const { rank, columns } = own.namedObserved;
  const numbers = own.numberColumns.filter((column) => !BOOKKEEPING.test(normalizeName(own.nameOf(column))));
  const { p, effect } = own.roles(options);
  const isOneRow =
    table.rowCount === 1 && numbers.length > 1 && rank < 2 && p === undefined && options.observedName === undefined;
  if (isOneRow) return observedFromOnlyRow(table, bodyOf(table, own));
  if (rank === 0 && numbers.length === 0 && options.observedName === undefined) {
    throw new UnrecognizedError(`${table.name} has no column of observed statistics to compare with a null.`);
  }
  // Beside a p-value, an effect is seldom the statistic that was permuted.
  const candidates =
    rank > 0 ? columns : numbers.filter((column) => p === undefined || column !== effect || numbers.length > 1);
  return observedFromRows(
    table,
    own,
    planRows(table, own, own.pickObserved(candidates, options.observedName), options),
  );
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

async function readWithoutNull(
  table: Table,
  own: OwnColumns,
  series: Series | undefined,
  input: Input,
): Promise<Found> {
  const { readPValueTable } = await import('../p-values/read-p-values');
  const dataset = readPValueTable(table, input);
  if (dataset) return { dataset };
  const { format } = table;
  const { rank, columns } = own.namedObserved;
  const isVector =
    table.width === 2 &&
    own.isText(0) &&
    own.numberColumns.length === 1 &&
    table.sample.every(([, cell]) => table.number(cell) !== undefined);
  if ((rank > 1 && table.width < 100) || isVector) {
    const plan = planRows(table, own, columns[0] ?? own.numberColumns[0], input.options);
    return { halves: { format, observed: observedFromRows(table, own, plan) } };
  }
  const nulls = matrixOf(table, own, series);
  if (!isBareMatrix(table, own, nulls, input)) throw unrecognized(table.name);
  return { halves: { format, nulls } };
}

function readWithNull(table: Table, own: OwnColumns, series: Series | undefined, input: Input): Found | undefined {
  const dataset = readListLayout(table, input.options);
  if (dataset) return { dataset };
  const long =
    series && series.columns.length > 1 && series.kind === 'null' ? undefined : planLong(table, own, input.options);
  if (long) return { halves: readLongLayout(table, own, long, input.role === 'null') };
  const halves =
    input.options.layout === 'rows' ? undefined : readLabelledColumns(table, bodyOf(table, own), input.options);
  if (halves) return { halves };
  const unnamed = input.role ? undefined : unnamedSeries(table, own, input);
  return unnamed && readRows(table, unnamed, input);
}

async function findLayout(table: Table, input: Input): Promise<Found> {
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
  if (input.role === 'null') return { halves: { format: table.format, nulls: matrixOf(table, own, series) } };
  if (input.role === 'observed') return { halves: { format: table.format, observed: observedOf(table, own, input) } };
  return readWithoutNull(table, own, series, input);
}

/** Finds a table's layout. With `input.role`, it gives that half where the table has it. */
export async function readTable(table: Table, input: Input): Promise<Found> {
  // Columns that the user names are those of the results, not of their null.
  const observedName = table.header?.find((name) => name === input.options.observedName);
  const found = await findLayout(
    table,
    input.role === 'null' ? { ...input, options: { ...input.options, observedName, pColumn: undefined } } : input,
  );
  table.assertDecimalKnown();
  const remarks = ({ notes = [], warnings = [] }: Halves['info'] = {}): Pick<Table, 'notes' | 'warnings'> => ({
    notes: [...notes, ...table.notes],
    warnings: [...warnings, ...table.warnings],
  });
  if ('dataset' in found)
    return { dataset: { ...found.dataset, info: { ...found.dataset.info, ...remarks(found.dataset.info) } } };
  return { halves: { ...found.halves, info: { ...found.halves.info, ...remarks(found.halves.info) } } };
}
