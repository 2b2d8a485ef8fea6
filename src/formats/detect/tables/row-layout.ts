import type { ReadOptions } from '../../dataset';
import { batchSizeFor, type Matrix, slicesOfRecords } from '../../decode/matrix';
import { splitList } from '../../decode/numbers';
import type { RowPlan } from '../../decode/row-plan';
import type { Table } from '../../decode/table';
import { assertTestCount, assertWithin, LIMITS } from '../../limits';
import { isNullName, observedRank, SHORTEST_UNNAMED_NULL } from '../../vocabulary/names';
import { namesFamilyWiseP } from '../../vocabulary/p-names';
import type { Parts, Rivals, TestList } from '../parts';
import { findSeries, OwnColumns, type Series } from './columns';
import { tableMatrix } from './table-matrix';

const MOST_LIST_COLUMNS = 100;
const MOST_RIVALS = 20;

/** Whether a series of columns is a null, given how surely (`observedRank`) another column holds the observed values. */
export function isNullSeries({ kind, name, columns }: Series, rank: number): boolean {
  if (kind === 'null') return true;
  const stem = name.replaceAll('#', '');
  // Measurements such as `sample_1`, `sample_2`, … often stand beside a statistic.
  if (kind === 'names' && observedRank(stem) === 0) return rank === 3 && columns.length >= 19;
  return rank > 0 && columns.length >= (rank === 3 ? 3 : 19);
}

export const planRows = (table: Table, own: OwnColumns, observed: number, options: ReadOptions): RowPlan => ({
  ...own.roles(options),
  observed,
  width: table.width,
  header: table.header,
  runs: own.runs,
});

/** With nulls for two statistics in one table, the one that was taken may belong to the other statistic. */
function doubtsAboutSeries(own: OwnColumns): string[] {
  const other = findSeries(own.columns.map((column) => own.nameOf(column)));
  if (other?.kind !== 'null' || other.columns.length < SHORTEST_UNNAMED_NULL) return [];
  const first = own.nameOf(own.columns[other.columns[0]]);
  return [
    `The ${other.columns.length} columns from “${first}” on look like a second null, and are not used. Check that the right one was taken.`,
  ];
}

function rivalsOf(table: Table, own: OwnColumns, { observed = 0 }: RowPlan): Rivals | undefined {
  const chosen = own.nameOf(observed);
  if (observedRank(chosen) === 3) return undefined;
  const columns = own.statisticColumns.filter((column) => column !== observed).slice(0, MOST_RIVALS);
  return {
    chosen,
    names: columns.map((column) => own.nameOf(column)),
    valuesOf: (test) => table.cells(test, test + 1, columns)[0].map((cell) => table.number(cell) ?? NaN),
  };
}

/** A table with one row per test, without any null that it holds. */
export function testsOfRows(table: Table, own: OwnColumns, plan: RowPlan): TestList {
  assertTestCount(table.name, table.rowCount, () => table.cells(0, table.sampleCount, [plan.id ?? -1]).flat());
  const nameOf = (column: number | undefined): string | undefined =>
    column === undefined ? undefined : own.nameOf(column);
  const ownColumns = own.columns.map((column) => own.nameOf(column));
  return {
    file: table.name,
    count: table.rowCount,
    records: table.readRows({ ...plan, runs: [] }),
    hasNames: plan.id !== undefined,
    hasObserved: true,
    rivals: () => rivalsOf(table, own, plan),
    aliases: () =>
      own.textColumns
        .filter((column) => column !== plan.id)
        .slice(0, 4)
        .map((column) => table.textColumn(column)),
    familyWiseP() {
      const at = ownColumns.findIndex(namesFamilyWiseP);
      return at < 0 ? undefined : { column: ownColumns[at], values: table.numberColumn(own.columns[at]) };
    },
    ownColumns,
    effectColumn: nameOf(plan.effect),
    reportedColumn: nameOf(plan.p),
    ownCells: (from, to) => table.cells(from, to, own.columns),
    testAtLine: table.hasSpans ? (line) => table.rowAtLine(line) : undefined,
  };
}

function rowParts(table: Table, own: OwnColumns, plan: RowPlan, permutations: number): Parts {
  assertWithin(table.name, permutations, LIMITS.permutations, 'permutations');
  const inOnePass = table.readRows(plan);
  const matrix: Matrix =
    plan.runs.length > 0
      ? tableMatrix(table, { runs: plan.runs, nameColumn: plan.id })
      : {
          file: table.name,
          rows: table.rowCount,
          columns: permutations,
          slices: () => slicesOfRecords(inOnePass, batchSizeFor(permutations)),
        };
  const observedName = own.nameOf(plan.observed ?? 0);
  return {
    format: table.format,
    tests: testsOfRows(table, own, plan),
    nulls: [
      {
        matrix: { ...matrix, testsIn: 'rows' },
        isAligned: true,
        withTests: table.readsRowsInOnePass ? inOnePass : undefined,
      },
    ],
    info: {
      notes: observedRank(observedName) < 3 ? [`The observed values are those in “${observedName}”.`] : [],
      warnings: [...table.doubtsAboutEnd(plan.isOpenEnded), ...doubtsAboutSeries(own)],
    },
  };
}

/** One row per test, with its whole null in one cell, as pandas writes a column of lists. */
export function readListLayout(table: Table, options: ReadOptions): Parts | undefined {
  const list = table.header?.slice(0, MOST_LIST_COLUMNS).findIndex(isNullName) ?? -1;
  if (list < 0) return undefined;
  const length = Math.max(
    ...table.cells(0, table.sampleCount, [list]).map(([cell]) => splitList(cell, table.numberStyle).length),
  );
  const own = new OwnColumns(table, [list]);
  const { rank, columns } = own.namedObserved;
  if (length < 5 || rank === 0) return undefined;
  const plan = planRows(table, own, own.pickObserved(columns, options.observedName), options);
  return rowParts(table, own, { ...plan, runs: [], list }, length);
}

/** One row per test, with its null in the same row. */
export function readRowLayout(table: Table, own: OwnColumns, series: Series, plan: RowPlan): Parts {
  const { columns } = series;
  const isOpenEnded = table.isOpenEnded && columns.at(-1) === table.width - 1 && plan.runs.length === 1;
  return rowParts(
    table,
    own,
    isOpenEnded ? { ...plan, isOpenEnded, width: columns[0], runs: [] } : plan,
    columns.length,
  );
}
