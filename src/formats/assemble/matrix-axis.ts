import type { Axis, Matrix } from '../decode/matrix';
import { kindOfNames, SHORTEST_UNNAMED_NULL } from '../vocabulary/names';

export const LAYOUT_NAMES = { rows: 'each row is one test', columns: 'each column is one test' } as const;

/** The numbers of permutations that people choose, such as 500, 1000 and 20,000. */
export const isRound = (count: number): boolean => /^(?:\d|[12]5)00+$|^250$/.test(String(count));

/** The axis that the names mark as the tests', if they do. */
export function axisByNames(matrix: Matrix): Axis | undefined {
  const [rows, columns] = [kindOfNames(matrix.rowNames), kindOfNames(matrix.columnNames)];
  if (rows === columns) return undefined;
  return rows === 'null' || (columns === 'names' && rows === 'counter') ? 'columns' : 'rows';
}

export function axisByShape({ rows, columns }: Matrix): Axis | undefined {
  const [short, long] = [Math.min(rows, columns), Math.max(rows, columns)];
  const isClear =
    short < SHORTEST_UNNAMED_NULL
      ? long >= SHORTEST_UNNAMED_NULL
      : short < 99 && long >= 499 && [-1, 0, 1].some((step) => isRound(long + step));
  return isClear ? (rows > columns ? 'columns' : 'rows') : undefined;
}
