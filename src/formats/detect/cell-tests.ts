import type { Matrix } from '../decode/matrix';
import { InputError } from '../errors';
import { assertTestCount } from '../limits';
import { listedTests, type TestDetails, type TestList } from './parts';

/** The name of the test in a matrix's cell, by its labels or else its place. */
export const cellName = (
  row: number,
  column: number,
  rowNames?: readonly string[],
  columnNames?: readonly string[],
): string => `${rowNames?.[row] ?? row + 1} × ${columnNames?.[column] ?? column + 1}`;

function rowsOfMatrix(matrix: Matrix): Float64Array[] {
  assertTestCount(matrix.file, matrix.rows * matrix.columns);
  const rows: Float64Array[] = [];
  matrix.slices('rows').read(0, matrix.rows, (values, _, problem) => {
    if (problem) throw new InputError(problem.message, problem);
    rows.push(values.slice());
  });
  return rows;
}

/** A connectivity matrix holds each edge twice, or leaves one triangle blank, and its diagonal is no edge. */
function testedCells(rows: readonly Float64Array[]): [row: number, column: number][] {
  const cells = rows.flatMap((values, row) => Array.from(values, (_, column): [number, number] => [row, column]));
  if (rows.length !== rows[0].length) return cells;
  const above = cells.filter(([row, column]) => row < column);
  const isMirrored = ([row, column]: [number, number]): boolean =>
    !(Math.abs(rows[row][column] - rows[column][row]) > 1e-6 * Math.abs(rows[row][column]));
  const hasDiagonal = new Set(rows.map((values, row) => values[row])).size > 1;
  const isKept =
    (side: number) =>
    ([row, column]: [number, number]): boolean =>
      row === column ? hasDiagonal : Math.sign(column - row) === side;
  if (above.every(([row, column]) => !rows[row][column])) return cells.filter(isKept(-1));
  return above.every(isMirrored) || above.every(([row, column]) => !rows[column][row])
    ? cells.filter(isKept(1))
    : cells;
}

/** A matrix in which each cell is the observed value of a test. */
export function cellTests(matrix: Matrix, reported?: { readonly column: string; readonly matrix: Matrix }): TestList {
  const rows = rowsOfMatrix(matrix);
  const cells = testedCells(rows);
  const pRows = reported && rowsOfMatrix(reported.matrix);
  const detailsAt = ([row, column]: [number, number]): TestDetails => {
    const value = pRows?.[row][column] ?? NaN;
    return { reported: reported && value >= 0 && value <= 1 ? { value, column: reported.column } : undefined };
  };
  return {
    ...listedTests(matrix.file, {
      values: Float64Array.from(cells, ([row, column]) => rows[row][column]),
      names: cells.map(([row, column]) => cellName(row, column, matrix.rowNames, matrix.columnNames)),
      details: reported && cells.map(detailsAt),
    }),
    aliases: () => [cells.map(([row, column]) => cellName(row, column))],
    reportedColumn: reported?.column,
  };
}
