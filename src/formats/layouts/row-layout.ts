import type { Dataset, ReadOptions } from '../dataset';
import { assertWithin, LIMITS } from '../limits';
import { splitList } from '../text/numbers';
import { doubtsAboutEnd } from '../text/problems';
import { type RowPlan, rowReader, toRuns } from '../text/row-reader';
import type { Table } from '../text/table';
import { LAYOUT_NAMES } from './assemble';
import { findSeries, OwnColumns, type Series } from './columns';
import { batchSizeFor } from './dense-matrix';
import type { Observed } from './halves';
import { SHORTEST_UNNAMED_NULL } from './lone-matrix';
import { isNullName, observedRank } from './names';
import { findInside, type Sample, TAKEN_OUT, withoutObserved } from './observed-inside';

const MOST_LIST_COLUMNS = 100;
const SAMPLED_TESTS = 12;
const SAMPLED_VALUES = 20_000;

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

function ownParts(
  table: Table,
  own: OwnColumns,
  { effect }: RowPlan,
): Required<Pick<Observed, 'ownColumns' | 'ownCells'>> & Partial<Observed> {
  return {
    ownColumns: own.columns.map((column) => own.nameOf(column)),
    effectColumn: effect === undefined ? undefined : own.nameOf(effect),
    ownCells: (from, to) => table.cells(from, to, own.columns),
    testAtLine: table.hasSpans ? (line) => table.rowAtLine(line) : undefined,
  };
}

/** A results table, as the half that supplies the observed values. */
export function observedFromRows(table: Table, own: OwnColumns, fullPlan: RowPlan): Observed {
  assertWithin(table.name, table.rowCount, LIMITS.tests, 'tests');
  const plan = { ...fullPlan, runs: [] };
  const records = rowReader(table.rows, plan);
  const values = new Float64Array(table.rowCount);
  const names: string[] = [];
  records.read(0, table.rowCount, (test, index) => {
    values[index] = test.observed;
    names.push(test.id);
  });
  const others = own.textColumns.filter((column) => column !== plan.id).slice(0, 4);
  return {
    ...ownParts(table, own, plan),
    file: table.name,
    values,
    names: plan.id === undefined ? undefined : names,
    aliases: () => others.map((column) => table.cells(0, table.rowCount, [column]).flat()),
    records,
  };
}

/** With nulls for two statistics in one table, the one that was taken may belong to the other statistic. */
function doubtsAboutSeries(own: OwnColumns): string[] {
  const other = findSeries(own.columns.map((column) => own.nameOf(column)));
  if (other?.kind !== 'null' || other.columns.length < SHORTEST_UNNAMED_NULL) return [];
  const first = own.nameOf(own.columns[other.columns[0]]);
  return [
    `The ${other.columns.length} columns from “${first}” on look like a second null, and are not used. Check that the right one was taken.`,
  ];
}

function rowDataset(
  table: Table,
  own: OwnColumns,
  plan: RowPlan,
  permutations: number,
  notes: readonly string[],
): Dataset {
  assertWithin(table.name, table.rowCount, LIMITS.tests, 'tests');
  assertWithin(table.name, permutations, LIMITS.permutations, 'permutations');
  const { ownColumns, effectColumn, ownCells, testAtLine } = ownParts(table, own, plan);
  const observedName = own.nameOf(plan.observed ?? 0);
  return {
    ...rowReader(table.rows, plan),
    info: {
      format: table.format,
      layout: LAYOUT_NAMES.rows,
      hasNull: true,
      notes: [
        ...(observedRank(observedName) < 3 ? [`The observed values are those in “${observedName}”.`] : []),
        ...notes,
      ],
      warnings: [...doubtsAboutEnd(table.rows, table.width, plan.isOpenEnded), ...doubtsAboutSeries(own)],
      ownColumns,
      effectColumn,
    },
    count: table.rowCount,
    batchSize: batchSizeFor(permutations),
    ownCells,
    testAtLine,
  };
}

/** A row a test, with its whole null in one cell, as pandas writes a column of lists. */
export function readListLayout(table: Table, options: ReadOptions): Dataset | undefined {
  const list = table.header?.slice(0, MOST_LIST_COLUMNS).findIndex(isNullName) ?? -1;
  if (list < 0) return undefined;
  const length = Math.max(
    ...table.cells(0, table.sampleCount, [list]).map(([cell]) => splitList(cell, table.rows.dialect).length),
  );
  const own = new OwnColumns(table, [list]);
  const { rank, columns } = own.namedObserved;
  if (length < 5 || rank === 0) return undefined;
  const plan = planRows(table, own, own.pickObserved(columns, options.observedName), options);
  return rowDataset(table, own, { ...plan, runs: [], list }, length, []);
}

/** A row a test, with its null in the same row. */
export function readRowLayout(
  table: Table,
  own: OwnColumns,
  series: Series,
  fullPlan: RowPlan,
  options: ReadOptions,
): Dataset {
  const { columns } = series;
  const isOpenEnded = table.isOpenEnded && columns.at(-1) === table.width - 1 && fullPlan.runs.length === 1;
  const whole = isOpenEnded ? { ...fullPlan, isOpenEnded, width: columns[0], runs: [] } : fullPlan;
  const samples: Sample[] = [];
  const sampled = Math.min(SAMPLED_TESTS, Math.ceil(SAMPLED_VALUES / columns.length));
  rowReader(table.rows, whole).read(0, sampled, ({ observed, permuted }) =>
    samples.push({ observed, lane: permuted.slice() }),
  );
  // Columns that are named as permutations are taken at their word, unless one plainly repeats the observed values.
  const found = findInside(samples, options.observedInNull);
  const inside = found === 'doubtful' ? undefined : found;
  const isColumn = !isOpenEnded && (inside === 'first' || inside === 'last');
  const plan = isColumn
    ? { ...whole, observedRemoved: true, runs: toRuns(inside === 'first' ? columns.slice(1) : columns.slice(0, -1)) }
    : whole;
  const dataset = rowDataset(table, own, plan, columns.length, inside ? [TAKEN_OUT] : []);
  if (!inside || isColumn) return dataset;
  const read: Dataset['read'] = (from, to, visit) =>
    dataset.read(from, to, (test, index) => {
      const permuted = withoutObserved(test.permuted, test.observed, inside);
      visit({ ...test, permuted, observedRemoved: permuted.length < test.permuted.length }, index);
    });
  return { ...dataset, read, recipe: undefined };
}
