import type { Span, TestProblem, TestReader, InputTest } from '../dataset';
import { cleanText } from '../io/encoding';
import { assertLoadable } from '../limits';
import { defaultName } from '../vocabulary/names';
import { notANumber } from './cell-problems';
import { SheetCells } from './excel/sheet-cells';
import { findFrame, HEADER_SEARCH_CELLS } from './find-header';
import { type Axis, batchSizeFor, denseSlices, type Slices, type SliceVisitor } from './matrix';
import { PLAIN_STYLE } from './numbers';
import { DETAIL_ROLES, type Draft, NO_VALUES, readDetail, readListCell, type RowPlan } from './row-plan';
import { bytesPerNumber, type NumberRun } from './stored-numbers';
import { joinAdjacent, storedSlices } from './stored-slices';
import { type Row, SAMPLE_ROWS, Table, type TableBlock, TOTALS_NOTE } from './table';
import type { Cell } from './tree/value';
import { numberIn, textIn } from './tree/vector';

/** Typed cells that a decoder already holds, or can load. */
export interface Grid {
  readonly header?: readonly string[];
  readonly width: number;
  readonly rowCount: number;
  readonly preamble?: string;
  cell(row: number, column: number): Cell;
  /** The line that messages name. By default, the row's place below the header. */
  lineOf?(row: number): number;
  /** Column -1 is the row as a whole. */
  readonly locate?: (row: number, column: number) => Span | undefined;
  /** Where a column's numbers lie in one piece, if they do. */
  stored?(column: number): NumberRun | undefined;
}

const INDEX_BYTES = 24;
const MOST_GATHERED_CELLS = 1_000_000;

class GridRow implements Row {
  index = 0;

  constructor(
    private readonly grid: Grid,
    private readonly table: Table,
  ) {}

  get line(): number {
    return this.table.lineOf(this.index);
  }

  get count(): number {
    return this.grid.width;
  }

  text(column: number): string {
    const cell = this.cell(column);
    return typeof cell === 'string' ? cleanText(cell) : Number.isNaN(cell) ? '' : textIn(cell);
  }

  number(column: number): number | undefined {
    return numberIn(this.cell(column));
  }

  span(column: number): Span | undefined {
    return this.grid.locate?.(this.index, column);
  }

  private cell(column: number): Cell {
    return column >= 0 && column < this.grid.width ? this.grid.cell(this.index, column) : null;
  }
}

/** Gives a sheet, a data frame or a list of records the layouts of a text table. */
export class GridTable extends Table {
  readonly header: readonly string[] | undefined;
  readonly width: number;
  readonly rowCount: number;
  readonly hasSpans: boolean;
  readonly notes: readonly string[];
  readonly preamble: string;
  readonly sampleCount: number;

  constructor(
    readonly name: string,
    readonly format: string,
    private readonly grid: Grid,
  ) {
    super();
    this.header = grid.header?.map(cleanText);
    this.width = grid.width;
    this.hasSpans = grid.locate !== undefined;
    this.preamble = grid.preamble ?? '';
    this.rowCount = grid.rowCount;
    this.notes = this.endsWithTotals() ? [TOTALS_NOTE] : [];
    this.rowCount -= this.notes.length;
    this.sampleCount = Math.min(this.rowCount, this.width > HEADER_SEARCH_CELLS ? SAMPLE_ROWS / 6 : SAMPLE_ROWS);
  }

  forEachRow(from: number, to: number, visit: (row: Row, index: number) => void): void {
    const row = new GridRow(this.grid, this);
    for (row.index = from; row.index < Math.min(to, this.rowCount); row.index++) visit(row, row.index);
  }

  lineOf(row: number): number {
    return this.grid.locate?.(row, -1)?.line ?? this.grid.lineOf?.(row) ?? row + 1;
  }

  slices(axis: Axis, { runs, without }: TableBlock): Slices {
    const columns = runs.flatMap(([from, to]) => Array.from({ length: to - from }, (_, offset) => from + offset));
    assertLoadable(this.name, this.rowCount, INDEX_BYTES);
    const rows = [...Array(this.rowCount).keys()].filter((row) => !without?.has(row));
    const stored = columns.flatMap((column) => this.grid.stored?.(column) ?? []);
    if (stored.length < columns.length || rows.at(-1) !== rows[0] + rows.length - 1)
      return this.gathered(axis, rows, columns);
    const blocks = stored.map((run) => ({
      ...run,
      offset: run.offset + rows[0] * bytesPerNumber(run.type),
      width: rows.length,
      count: 1,
    }));
    return storedSlices(joinAdjacent(blocks), { across: axis === 'rows', problems: new Map() });
  }

  readRows(plan: RowPlan): TestReader {
    return {
      read: (from, to, visit) =>
        this.forEachRow(from, to, (row, index) => visit(this.readRow(row, index, plan), index)),
    };
  }

  headerSpan(): undefined {}

  isUnterminated(): boolean {
    return false;
  }

  doubtsAboutEnd(): string[] {
    return [];
  }

  assertDecimalKnown(): void {}

  private readRow(row: Row, index: number, { id, observed, list, ...plan }: RowPlan): InputTest {
    const test: Draft = {
      id: row.text(id ?? -1) || defaultName(index),
      observed: NaN,
      permuted: NO_VALUES,
      span: row.span(id ?? observed ?? -1),
    };
    const note = (column: number, cause: string | undefined): void => {
      if (cause !== undefined) test.problem ??= this.problem(row, column, cause);
    };
    if (observed !== undefined) {
      test.observed = row.number(observed) ?? NaN;
      if (row.number(observed) === undefined) note(observed, notANumber(row.text(observed)));
    }
    if (list !== undefined) note(list, readListCell(test, row.text(list), this.numberStyle));
    for (const role of DETAIL_ROLES) {
      const column = plan[role];
      if (column !== undefined) note(column, readDetail(test, role, this.namedCell(row, column), this.numberStyle));
    }
    return test;
  }

  /** Copies a batch of slices at a time, row by row, which is the order in which a grid loads its cells. */
  private gathered(axis: Axis, rows: readonly number[], columns: readonly number[]): Slices {
    const length = (axis === 'rows' ? columns : rows).length;
    const batchSize = axis === 'rows' ? batchSizeFor(length) : Math.ceil(MOST_GATHERED_CELLS / Math.max(1, length));
    const readBatch = (from: number, to: number, visit: SliceVisitor): void => {
      const [someRows, someColumns] =
        axis === 'rows' ? [rows.slice(from, to), columns] : [rows, columns.slice(from, to)];
      const values = new Float64Array(someRows.length * someColumns.length);
      const problems = new Map<number, TestProblem>();
      const row = new GridRow(this.grid, this);
      someRows.forEach((index, down) => {
        row.index = index;
        someColumns.forEach((column, along) => {
          const value = row.number(column);
          values[down * someColumns.length + along] = value ?? NaN;
          const slice = axis === 'rows' ? down : along;
          if (value === undefined && !problems.has(slice))
            problems.set(slice, this.problem(row, column, notANumber(row.text(column))));
        });
      });
      denseSlices({ kind: 'dense', values, length, step: axis === 'rows' ? 1 : to - from }).read(
        0,
        to - from,
        (numbers, slice) => visit(numbers, from + slice, problems.get(slice)),
      );
    };
    return {
      batchSize,
      strided: axis === 'columns',
      read(from, to, visit) {
        for (let start = from; start < to; start += batchSize) readBatch(start, Math.min(to, start + batchSize), visit);
      },
    };
  }
}

/** Rows in which the header, if there is one, must still be found below any titles. */
export function gridOfSheet(sheet: SheetCells): Grid {
  const { lines } = sheet;
  const rows = sheet.firstRows(SAMPLE_ROWS);
  const leading = rows.map((row) => ({
    cells: row.slice(0, HEADER_SEARCH_CELLS).map((cell) => cleanText(textIn(cell))),
    count: row.length,
    filled: row.findLastIndex((cell) => cell !== null) + 1,
  }));
  const { width, first, headerRow } = findFrame(leading, PLAIN_STYLE);
  return {
    header:
      headerRow === undefined
        ? undefined
        : Array.from({ length: width }, (_, column) => textIn(rows[headerRow][column])),
    width,
    rowCount: lines.length - first,
    preamble: leading
      .slice(0, headerRow ?? first)
      .map(({ cells }) => cells.join(' '))
      .join('\n'),
    cell: (row, column) => sheet.cell(first + row, column),
    lineOf: (row) => lines[first + row],
  };
}
