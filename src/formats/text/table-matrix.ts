import type { Dataset, Span, TestReader } from '../dataset';
import { batchSizeFor } from '../layouts/dense-matrix';
import type { Axis, Lanes, Matrix, Recipe } from '../layouts/halves';
import { columnLanes } from './column-lanes';
import { filterIndex, rowAtLine } from './line-index';
import { doubtsAboutEnd } from './problems';
import { forEachRow, Row, type RowSource } from './row';
import { rowReader, type Run, runLength } from './row-reader';
import type { Table } from './table';

/** No editor shows a file with more tests than this, and their spans would take much memory. */
const MOST_SPANS = 200_000;

export interface MatrixPart {
  readonly firstColumn?: number;
  /** The columns of numbers, where they are not all those from `firstColumn` on. */
  readonly runs?: readonly Run[];
  readonly rowNames?: readonly string[];
  readonly nameColumn?: number;
  /** Rows that are no part of the matrix. */
  readonly without?: ReadonlySet<number>;
}

export interface TestsRecipe extends Recipe {
  readonly kind: 'nulls-of';
  readonly tests: Recipe;
}

/** The nulls of tests, as lanes. */
export function lanesOfTests(tests: TestReader & { readonly recipe?: Recipe }, batchSize: number): Lanes {
  const recipe: TestsRecipe | undefined = tests.recipe && { kind: 'nulls-of', tests: tests.recipe };
  return {
    batchSize,
    recipe,
    read: (from, to, visit) => tests.read(from, to, (test, index) => visit(test.permuted, index, test.problem)),
  };
}

/** Finds the test under the cursor where the tests are the columns `first` ≤ column < `first + count`. */
function columnLocator(table: Table, first: number, count: number): Pick<Dataset, 'testAt'> {
  return {
    testAt(line, character) {
      const index = table.rowAtLine(line);
      const row = table.lineOf(index) === line ? new Row(table.rows).moveTo(index) : undefined;
      if (!row && table.headerSpan(first)?.line !== line) return undefined;
      const spanOf = (lane: number): Span | undefined =>
        row ? row.span(first + lane) : table.headerSpan(first + lane);
      let lane = 0;
      while (lane < count - 1 && (spanOf(lane)?.end ?? Infinity) < character) lane++;
      return lane;
    },
  };
}

function laneSpans(
  table: Table,
  rows: RowSource,
  axis: Axis,
  [first, end]: Run,
  nameColumn: number = first,
): (Span | undefined)[] {
  const spans: (Span | undefined)[] = [];
  const count = axis === 'rows' ? rows.index.starts.length : end - first;
  if (!table.hasSpans || count > MOST_SPANS) return spans;
  if (axis === 'rows') forEachRow(rows, 0, count, (row) => spans.push(row.span(nameColumn)));
  else
    table.forEachRow(0, 1, (row) => {
      for (let column = first; column < end; column++)
        spans.push(table.header ? table.headerSpan(column) : row.span(column));
    });
  return spans;
}

/** A table's numbers, read on demand along either axis. */
export function tableMatrix(
  table: Table,
  { firstColumn = 0, runs = [[firstColumn, table.width]], rowNames, nameColumn, without }: MatrixPart,
): Matrix {
  const { header, width } = table;
  const rows = without
    ? { ...table.rows, index: filterIndex(table.rows.index, (row) => !without.has(row)) }
    : table.rows;
  const [first, columns] = [runs[0][0], runLength(runs)];
  const cut = (axis: Axis): Lanes =>
    axis === 'rows'
      ? lanesOfTests(rowReader(rows, { width, header, runs }), batchSizeFor(columns))
      : columnLanes(rows, { first, count: columns, width, header }, without === undefined);
  const cuts: Partial<Record<Axis, Lanes>> = {};
  return {
    file: table.name,
    rows: rows.index.starts.length,
    columns,
    rowNames,
    columnNames: header && runs.flatMap(([from, to]) => header.slice(from, to)),
    testsIn: runs.length > 1 ? 'rows' : undefined,
    lanes(axis) {
      const lanes = (cuts[axis] ??= cut(axis));
      return { ...lanes, warnings: [...(lanes.warnings ?? []), ...doubtsAboutEnd(rows, width)] };
    },
    spans: (axis) => laneSpans(table, rows, axis, runs[0], nameColumn),
    locator(axis) {
      if (!table.hasSpans) return {};
      return axis === 'rows'
        ? { testAtLine: (line) => rowAtLine(rows.index, line) }
        : columnLocator(table, first, columns);
    },
  };
}
