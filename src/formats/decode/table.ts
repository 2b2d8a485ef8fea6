import type { Span, TestProblem, TestReader } from '../dataset';
import { InputError } from '../errors';
import { cellProblem } from './cell-problems';
import type { Axis, Slices } from './matrix';
import { type NumberStyle, parseNumber, PLAIN_STYLE } from './numbers';
import type { ColumnRange, NamedCell, RowPlan } from './row-plan';

/** One row of a table. It is valid only during the visit that gives it. */
export interface Row {
  /** Counts from 0. */
  readonly line: number;
  /** How many cells it has. */
  readonly count: number;
  text(column: number): string;
  /** NaN for a missing value, and nothing for a word. */
  number(column: number): number | undefined;
  span(column: number): Span | undefined;
}

/** A block of a table's numbers. */
export interface TableBlock {
  readonly runs: readonly ColumnRange[];
  /** Rows that are no part of it. */
  readonly without?: ReadonlySet<number>;
}

export const SAMPLE_ROWS = 60;
export const TOTALS_NOTE = 'The last row holds totals and is left out.';
const TOTALS_LABEL = /^(?:grand )?(?:total|sum)s?:?$/i;
const TOTALLED_COLUMNS = 8;

/** Rows of cells below an optional header, read on demand: from text, a sheet, a data frame or a list of records. */
export abstract class Table {
  abstract readonly name: string;
  abstract readonly format: string;
  /** R's short header is padded with an empty name. */
  abstract readonly header: readonly string[] | undefined;
  abstract readonly width: number;
  abstract readonly rowCount: number;
  abstract readonly hasSpans: boolean;
  /** What was left out, in sentences for the user. */
  abstract readonly notes: readonly string[];
  /** The titles and comments above the header. */
  abstract readonly preamble: string;
  /** How many of the first rows tell what a column holds. */
  abstract readonly sampleCount: number;
  readonly warnings: readonly string[] = [];
  readonly numberStyle: NumberStyle = PLAIN_STYLE;
  /** The header ends long before the rows do, so it does not say how long they are. */
  readonly isOpenEnded: boolean = false;
  /** Any run of spaces parts the cells, so a missing one moves all that follow. */
  readonly isSpaceSeparated: boolean = false;
  /** `readRows` also reads the plan's `runs`, in the same pass as the other cells. */
  readonly readsRowsInOnePass: boolean = false;
  private sampled: string[][] | undefined;

  abstract forEachRow(from: number, to: number, visit: (row: Row, index: number) => void): void;
  abstract lineOf(row: number): number;
  abstract slices(axis: Axis, block: TableBlock): Slices;
  /** Reads each row as a test. */
  abstract readRows(plan: RowPlan): TestReader;
  abstract headerSpan(column: number): Span | undefined;
  /** Whether a row ends the file without a line end, as a row that is cut short does. */
  abstract isUnterminated(row: number): boolean;
  /** Warnings where the last row looks cut short. `mayBeShorter`: the rows need not be equally long. */
  abstract doubtsAboutEnd(mayBeShorter?: boolean): string[];
  /** Asks for the decimal mark if the numbers can be read in two ways. */
  abstract assertDecimalKnown(): void;

  /** The first data rows. */
  get sample(): string[][] {
    return (this.sampled ??= this.cells(0, this.sampleCount));
  }

  cells(from: number, to: number, columns: readonly number[] = [...Array(this.width).keys()]): string[][] {
    const cells: string[][] = [];
    this.forEachRow(from, to, (row) => cells.push(columns.map((column) => row.text(column))));
    return cells;
  }

  textColumn(column: number): string[] {
    const cells: string[] = [];
    this.forEachRow(0, this.rowCount, (row) => cells.push(row.text(column)));
    return cells;
  }

  /** A word reads as NaN. */
  numberColumn(column: number, from: number = 0, to: number = this.rowCount): Float64Array {
    const values = new Float64Array(to - from);
    this.forEachRow(from, to, (row, index) => (values[index - from] = row.number(column) ?? NaN));
    return values;
  }

  /** NaN for a missing value, and nothing for a word. */
  number(text: string): number | undefined {
    return parseNumber(text, this.numberStyle);
  }

  /** The first row at or after a line, or `rowCount`. */
  rowAtLine(line: number): number {
    let [low, high] = [0, this.rowCount];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.lineOf(middle) < line) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  namedCell(row: Row, column: number, name: string = this.header?.[column] ?? ''): NamedCell {
    return { value: row.number(column), text: row.text(column), name, span: row.span(column) };
  }

  problem(row: Row, column: number, cause: string): TestProblem {
    const span = row.span(Math.min(column, row.count - 1));
    return cellProblem({ file: this.name, line: row.line, column, name: this.header?.[column], span }, cause);
  }

  /** A fault that makes the whole file unusable. */
  error(row: Row, column: number, cause: string, Kind: typeof InputError = InputError): InputError {
    const problem = this.problem(row, column, cause);
    return new Kind(problem.message, problem);
  }

  /** A few short lines, to show with a question. */
  preview(): string {
    const columns = [...Array(Math.min(this.width, 6)).keys()];
    const lines = [...(this.header ? [this.header.slice(0, columns.length)] : []), ...this.cells(0, 3, columns)];
    return lines
      .map((cells) => cells.map((cell) => cell.slice(0, 14)).join('  ') + (this.width > columns.length ? '  …' : ''))
      .join('\n');
  }

  /** A test can be named `Total` too, so the row must also add up. */
  protected endsWithTotals(): boolean {
    const last = this.rowCount - 1;
    if (last < 2 || !TOTALS_LABEL.test(this.cells(last, last + 1, [0])[0][0])) return false;
    return [...Array(Math.min(this.width, TOTALLED_COLUMNS)).keys()].every((column) => {
      const values = this.numberColumn(column);
      const sum = values.subarray(0, last).reduce((total, value) => total + (value || 0), 0);
      return !Number.isFinite(values[last]) || Math.abs(values[last] - sum) <= 1e-3 * Math.abs(values[last]);
    });
  }
}
