import type { Span, TestProblem } from '../dataset';
import { isUnterminated, Row, type RowSource } from './row';

/** What a message needs to name a cell. */
export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly name?: string;
  readonly span?: Span;
}

export const quoted = (text: string): string => `“${text.length > 40 ? `${text.slice(0, 40)}…` : text}”`;

export function cellProblem({ file, line, column, name, span }: Place, cause: string): TestProblem {
  return {
    message: `${file}, line ${line + 1}, column ${column + 1}${name ? ` (${name})` : ''}: ${cause}.`,
    span,
    column: name || undefined,
  };
}

export const notANumber = (text: string): string => `${quoted(text)} is not a number`;

export const wrongCount = (count: number, width: number): string =>
  `the row has ${count} ${count === 1 ? 'cell' : 'cells'} instead of ${width}`;

export const CUT_SHORT = 'the file ends in the middle of this row, so it is cut short or still being written';

/** A file can also be cut inside its last number, which then has far fewer digits than those before it. */
export function doubtsAboutEnd(rows: RowSource, width: number, mayBeShorter: boolean = false): string[] {
  const last = rows.index.starts.length - 1;
  if (last < 1 || !isUnterminated(rows, last)) return [];
  const row = new Row(rows);
  if (mayBeShorter && row.moveTo(last).count < width) {
    return [`Line ${row.line + 1} has no line end and fewer values than others. Check that the file is complete.`];
  }
  const above = Array.from(
    { length: Math.min(last, 5) },
    (_, back) => row.moveTo(last - 1 - back).text(width - 1).length,
  );
  const isShort =
    row.moveTo(last).count === width &&
    row.number(width - 1) !== undefined &&
    row.text(width - 1).length < Math.min(...above) - 2;
  return isShort
    ? [`Line ${row.line + 1} has no line end and its last value is unusually short. Check that the file is complete.`]
    : [];
}
