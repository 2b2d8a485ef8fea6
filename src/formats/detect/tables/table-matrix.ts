import type { Span } from '../../dataset';
import type { Axis, Matrix, Slices } from '../../decode/matrix';
import { type ColumnRange, runLength } from '../../decode/row-plan';
import type { Table, TableBlock } from '../../decode/table';

/** No editor shows a file with more tests than this, and their spans would take much memory. */
const MOST_SPANS = 200_000;

export interface MatrixPart extends TableBlock {
  readonly rowNames?: readonly string[];
  readonly nameColumn?: number;
}

/** Finds the test under the cursor where the tests are the columns `first` ≤ column < `end`. */
function columnAt(table: Table, [first, end]: ColumnRange, line: number, character: number): number | undefined {
  const search = (spanOf: (column: number) => Span | undefined): number => {
    let column = first;
    while (column < end - 1 && (spanOf(column)?.end ?? Infinity) < character) column++;
    return column - first;
  };
  let found = table.headerSpan(first)?.line === line ? search((column) => table.headerSpan(column)) : undefined;
  const index = table.rowAtLine(line);
  table.forEachRow(index, index + 1, (row) => {
    if (row.line === line) found = search((column) => row.span(column));
  });
  return found;
}

function sliceSpans(
  table: Table,
  axis: Axis,
  { runs: [[first, end]], nameColumn = first }: MatrixPart,
): (Span | undefined)[] {
  const spans: (Span | undefined)[] = [];
  if (!table.hasSpans || (axis === 'rows' ? table.rowCount : end - first) > MOST_SPANS) return spans;
  table.forEachRow(0, axis === 'rows' ? table.rowCount : 1, (row) => {
    if (axis === 'rows') spans.push(row.span(nameColumn));
    else for (let column = first; column < end; column++) spans.push(table.headerSpan(column) ?? row.span(column));
  });
  return spans;
}

/** A table's numbers, read on demand along either axis. Rows can be left out only where the tests are columns. */
export function tableMatrix(table: Table, part: MatrixPart): Matrix {
  const { header } = table;
  const { runs, rowNames, without } = part;
  const cuts: Partial<Record<Axis, Slices>> = {};
  return {
    file: table.name,
    rows: table.rowCount - (without?.size ?? 0),
    columns: runLength(runs),
    rowNames,
    columnNames:
      header && (runs.length === 1 ? header.slice(...runs[0]) : runs.flatMap(([from, to]) => header.slice(from, to))),
    testsIn: runs.length > 1 ? 'rows' : undefined,
    slices: (axis) => (cuts[axis] ??= table.slices(axis, part)),
    spans: (axis) => sliceSpans(table, axis, part),
    locator(axis) {
      if (!table.hasSpans) return {};
      return axis === 'rows'
        ? { testAtLine: (line) => table.rowAtLine(line) }
        : { testAt: (line, character) => columnAt(table, runs[0], line, character) };
    },
  };
}
