import type { ReadOptions } from '../../dataset';
import { CUT_SHORT, inQuotes, notANumber, wrongCount } from '../../decode/cell-problems';
import { lazy } from '../../decode/input';
import type { Matrix } from '../../decode/matrix';
import { DETAIL_ROLES, type DetailRole, type Draft, readDetail, type Roles } from '../../decode/row-plan';
import type { Row, Table } from '../../decode/table';
import { IncompleteError } from '../../errors';
import { findColumn, observedRank, seriesKind, seriesOf } from '../../vocabulary/names';
import { pickPColumn } from '../../vocabulary/p-names';
import { listedTests, type Parts, type TestList } from '../parts';
import { askForName } from '../questions';
import { groupBySeries, type Series } from './columns';
import { tableMatrix } from './table-matrix';

const MOST_ANNOTATIONS = 50;

/** The numbers of a table, right of its labels. */
export interface Body {
  readonly first: number;
  readonly end: number;
  readonly labelColumn?: number;
}

/** The tests are the columns of `matrix`, and `roles` names rows. */
function testsOfColumns(
  table: Table,
  { first, end }: Body,
  matrix: Matrix,
  roles: Roles,
  annotations: ReadonlyMap<number, string>,
): TestList {
  const details: Partial<Draft>[] = matrix.spans?.('columns').map((span) => ({ span })) ?? [];
  const values = new Float64Array(end - first);
  const readRow = (role: 'observed' | DetailRole, row: Row, index: number): void => {
    let { count } = row;
    while (count > table.width && row.text(count - 1) === '') count--;
    if (count !== table.width) throw table.error(row, Math.min(count, table.width), wrongCount(count, table.width));
    for (let column = first; column < end; column++) {
      const test = (): Partial<Draft> => (details[column - first] ??= {});
      let cause: string | undefined;
      if (role === 'observed') {
        const value = row.number(column);
        values[column - first] = value ?? NaN;
        if (value === undefined) cause = notANumber(row.text(column));
      } else cause = readDetail(test(), role, table.namedCell(row, column, annotations.get(index)), table.numberStyle);
      if (cause !== undefined) test().problem ??= table.problem(row, column, cause);
    }
  };
  for (const role of ['observed', ...DETAIL_ROLES] as const) {
    const index = roles[role];
    if (index !== undefined) table.forEachRow(index, index + 1, (row) => readRow(role, row, index));
  }
  const cells = lazy(() => [...annotations.keys()].flatMap((index) => table.cells(index, index + 1)));
  return {
    ...listedTests(table.name, { values, names: matrix.columnNames, details }),
    ownColumns: [...annotations.values()],
    effectColumn: annotations.get(roles.effect ?? -1),
    reportedColumn: annotations.get(roles.p ?? -1),
    ownCells: (from, to) =>
      Array.from({ length: to - from }, (_, offset) => cells().map((line) => line[first + from + offset])),
    ...matrix.locator?.('columns'),
  };
}

/** A last row that is cut within its label would pass for an annotation. */
function assertNotCut(table: Table): void {
  table.forEachRow(table.rowCount - 1, table.rowCount, (row, index) => {
    if (row.count < table.width && table.isUnterminated(index))
      throw table.error(row, row.count, CUT_SHORT, IncompleteError);
  });
}

/** A table with one row, which holds every test's observed value. */
export const testsOfOnlyRow = (table: Table, body: Body): TestList =>
  testsOfColumns(table, body, tableMatrix(table, { runs: [[body.first, body.end]] }), { observed: 0 }, new Map());

/** One column per test, where a row is labelled as the observed one. Other rows with names of their own are annotations. */
export function readLabelledColumns(table: Table, body: Body, options: ReadOptions): Parts | undefined {
  const { labelColumn } = body;
  if (labelColumn === undefined) return undefined;
  const isObserved = (label: string): boolean => observedRank(label) > 0 || label === options.observedName;
  const ends = [
    ...table.cells(0, MOST_ANNOTATIONS / 5, [labelColumn]),
    ...table.cells(Math.max(0, table.rowCount - 5), table.rowCount, [labelColumn]),
  ];
  if (!ends.flat().some(isObserved)) return undefined;

  const labels = table.textColumn(labelColumn);
  const series = [...groupBySeries(labels)];
  const groups = series.filter(([, rows]) => !isObserved(labels[rows[0]]) || rows.length > 1);
  const largest = groups.reduce((most, [, rows]) => Math.max(most, rows.length), 0);
  // A single `permutations` row holds B, while a single `perm_1` is a permutation.
  const isNull = ([name, rows]: [string, number[]]): boolean =>
    (rows.length === largest && largest > 1) || (seriesKind(name) !== 'names' && (name === '' || name.endsWith('#')));
  const permuted = new Set(groups.filter(isNull).map(([name]) => name));
  const rows = series.flatMap(([name, members]) => (permuted.has(name) ? [] : members)).sort((a, b) => a - b);
  if (rows.length > MOST_ANNOTATIONS) return undefined;
  const annotations = new Map(rows.map((row) => [row, labels[row]]));
  const names = [...annotations.values()];
  const rank = Math.max(0, ...names.map(observedRank));
  const candidates = names.filter((name) =>
    options.observedName === undefined ? observedRank(name) === rank : name === options.observedName,
  );
  const isSure =
    rank > 1 ||
    options.observedName !== undefined ||
    (rank === 1 && seriesKind(seriesOf(labels[labels.length >> 1])) === 'null');
  if (!isSure || candidates.length === 0) return undefined;
  if (candidates.length > 1) {
    throw askForName(table, 'observedName', 'Which row holds the observed statistics?', candidates);
  }

  assertNotCut(table);
  const rowOf = (index: number | undefined): number | undefined => (index === undefined ? undefined : rows[index]);
  const roles = {
    observed: rows[names.indexOf(candidates[0])],
    sampleSize: rowOf(findColumn(names, 'sampleSize')),
    alternative: rowOf(findColumn(names, 'alternative')),
    effect: rowOf(findColumn(names, 'effect')),
    p: rowOf(pickPColumn(names, options.pColumn)),
  };
  const matrix: Matrix = {
    ...tableMatrix(table, { runs: [[body.first, body.end]], without: new Set(rows) }),
    testsIn: 'columns',
  };
  const unused = names.filter((_, index) => !Object.values(roles).includes(rows[index]));
  return {
    format: table.format,
    tests: testsOfColumns(table, body, matrix, roles, annotations),
    nulls: permuted.size > 0 ? [{ matrix }] : [],
    info: {
      notes:
        unused.length > 0 ? [`These rows are not taken for permutations: ${unused.map(inQuotes).join(', ')}.`] : [],
    },
  };
}

/** R's `write.csv(list(obs_stats, perm_stats))` repeats the observed values down a column, beside one column per test. */
export function readRecycled(
  table: Table,
  series: Series,
  observedColumn: number,
  options: ReadOptions,
): Parts | undefined {
  const count = series.columns.length;
  const [first, end] = [series.columns[0], series.columns[count - 1] + 1];
  if (options.layout === 'rows' || table.rowCount % count !== 0 || end - first !== count) return undefined;
  const isSquare = table.rowCount === count;
  const observedIn = (row: number): string => table.cells(row, row + 1, [observedColumn])[0][0];
  if (isSquare ? options.layout !== 'columns' : observedIn(0) !== observedIn(count)) return undefined;
  const cells = table.textColumn(observedColumn);
  if (!cells.every((cell, row) => cell === cells[row % count])) return undefined;
  if (count > 1 && series.name !== 'permstats#' && cells.every((cell) => cell === cells[0])) return undefined;
  const matrix = tableMatrix(table, { runs: [[first, end]], without: new Set() });
  const names = matrix.columnNames?.map((name) => name.replace(/^perm_?stats[._]/i, ''));
  const details = matrix.spans?.('columns').map((span) => ({ span }));
  const values = table.numberColumn(observedColumn, 0, count);
  return {
    format: table.format,
    tests: { ...listedTests(table.name, { values, names, details }), ...matrix.locator?.('columns') },
    nulls: [{ matrix: { ...matrix, columnNames: names, testsIn: 'columns' } }],
    info: { notes: [`The ${count} observed values repeat down their column, as R writes them, and were taken once.`] },
  };
}
