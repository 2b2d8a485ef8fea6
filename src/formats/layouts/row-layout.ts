import type { Dataset, ReadOptions } from '../dataset';
import { assertWithin, LIMITS } from '../limits';
import { doubtsAboutEnd } from '../text/problems';
import { type RowPlan, rowReader, runLength, toRuns } from '../text/row-reader';
import type { Table } from '../text/table';
import { LAYOUT_NAMES } from './assemble';
import type { OwnColumns, Series } from './columns';
import { batchSizeFor } from './dense-matrix';
import type { Observed } from './halves';
import { observedRank } from './names';
import { findInside, type Sample, TAKEN_OUT, withoutObserved } from './observed-inside';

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

export const planRows = (table: Table, own: OwnColumns, observed: number, options: ReadOptions): RowPlan =>
  ({ ...own.roles(options), observed, width: table.width, header: table.header, runs: own.runs });

function ownParts(table: Table, own: OwnColumns, { effect }: RowPlan): Required<Pick<Observed, 'ownColumns' | 'ownCells'>> & Partial<Observed> {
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

/** A row a test, with its null in the same row. */
export function readRowLayout(table: Table, own: OwnColumns, series: Series, fullPlan: RowPlan, options: ReadOptions): Dataset {
  assertWithin(table.name, table.rowCount, LIMITS.tests, 'tests');
  assertWithin(table.name, series.columns.length, LIMITS.permutations, 'permutations');
  const samples: Sample[] = [];
  const sampled = Math.min(SAMPLED_TESTS, Math.ceil(SAMPLED_VALUES / series.columns.length));
  rowReader(table.rows, fullPlan).read(0, sampled, ({ observed, permuted }) => samples.push({ observed, lane: permuted.slice() }));
  // Columns that are named as permutations are taken at their word, unless one plainly repeats the observed values.
  const found = findInside(samples, options.observedInNull);
  const inside = found === 'doubtful' ? undefined : found;
  const plan = inside === 'first' || inside === 'last'
    ? { ...fullPlan, runs: toRuns(inside === 'first' ? series.columns.slice(1) : series.columns.slice(0, -1)) }
    : fullPlan;
  const reader = rowReader(table.rows, plan);
  const { ownColumns, effectColumn, ownCells, testAtLine } = ownParts(table, own, plan);
  const observedName = own.nameOf(plan.observed ?? 0);
  const notes = [...(observedRank(observedName) < 3 ? [`The observed values are those in “${observedName}”.`] : []), ...(inside ? [TAKEN_OUT] : [])];
  return {
    ...(inside === 'somewhere' ? {
      read: (from, to, visit) => reader.read(from, to, (test, index) =>
        visit({ ...test, permuted: withoutObserved(test.permuted, test.observed, inside) }, index)),
    } : reader),
    info: { format: table.format, layout: LAYOUT_NAMES.rows, hasNull: true, notes, warnings: doubtsAboutEnd(table.rows, table.width), ownColumns, effectColumn },
    count: table.rowCount,
    batchSize: batchSizeFor(runLength(plan.runs)),
    ownCells,
    testAtLine,
  };
}
