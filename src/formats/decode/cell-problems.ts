import type { Span, TestProblem } from '../dataset';

/** What a message needs to name a cell. */
export interface CellPlace {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly name?: string;
  readonly span?: Span;
}

export const inQuotes = (text: string): string => `“${text.length > 40 ? `${text.slice(0, 40)}…` : text}”`;

export function cellProblem({ file, line, column, name, span }: CellPlace, cause: string): TestProblem {
  return {
    message: `${file}, line ${line + 1}, column ${column + 1}${name ? ` (${name})` : ''}: ${cause}.`,
    span,
    column: name || undefined,
  };
}

export const notANumber = (text: string): string => `${inQuotes(text)} is not a number`;

export const wrongCount = (count: number, width: number): string =>
  `the row has ${count} ${count === 1 ? 'cell' : 'cells'} instead of ${width}`;

export const CUT_SHORT = 'the file ends in the middle of this row, so it is cut short or still being written';
