import { parseLimit } from '../../decode/numbers';
import type { Row } from '../../decode/table';
import { assertTestCount } from '../../limits';
import { namesPermutationCount, normalizeName, SHORTEST_UNNAMED_NULL } from '../../vocabulary/names';
import { countTests, type PLayout } from './p-layout';

/** The least normal double. */
export const SMALLEST_DOUBLE = 2.2250738585072014e-308;

/** A table's p-values in the order of its tests, with the columns that bear on them. NaN stands for a missing cell. */
export interface PCells {
  readonly name: string;
  readonly values: Float64Array;
  /** The limits named by cells such as `<0.001`, by test. Their `values` are NaN. */
  readonly limits: ReadonlyMap<number, number>;
  /** The most decimals with which a zero is written, as in `0.0000`. */
  readonly zeroDecimals: number;
  /** Each test's B. */
  readonly permutations?: NumberColumn;
  /** Each test's k. */
  readonly exceeding?: NumberColumn;
  /** Other counts over the same B. */
  readonly gridColumn?: NumberColumn;
}

export interface NumberColumn {
  readonly name: string;
  readonly values: Float64Array;
}

export function smallestPositive(values: Float64Array): number | undefined {
  let smallest = Infinity;
  for (const value of values) if (value > 0 && value < smallest) smallest = value;
  return smallest === Infinity ? undefined : smallest;
}

export function countOf(values: Float64Array, wanted: number | undefined): number {
  let count = 0;
  for (const value of values) if (value === wanted) count++;
  return count;
}

/** Such as `1e-400`, which is no zero although it reads as one. */
const BEYOND_DOUBLES = /^[\d.,]*[1-9][\d.,]*e-\d+$/i;
const STARS = /\s?\*{1,4}$/;
const NOT_SIGNIFICANT = /^(n\.?s\.?|[>≥]=?\s*[\d.,]+)$/i;

export interface Scan extends PCells {
  /** Cells with a word in them, and rows of the wrong length, by test. */
  readonly faults: ReadonlyMap<number, 'word' | 'ragged'>;
}

export function numberColumn({ table, header, firstRow, endRow }: PLayout, column: number): NumberColumn | undefined {
  return column < 0 ? undefined : { name: header[column], values: table.numberColumn(column, firstRow, endRow) };
}

/** `B` also names a regression coefficient and boron, so the values must look like counts that someone chose. */
function permutationsColumn(layout: PLayout, keys: readonly string[]): NumberColumn | undefined {
  const own = layout.profile.permutationsColumn;
  const found = numberColumn(
    layout,
    keys.findIndex((key) => (own ? key === own : namesPermutationCount(key))),
  );
  const given = found?.values.filter((value) => !Number.isNaN(value));
  const isCount = (value: number): boolean => Number.isInteger(value) && value >= 0;
  const isChosen = (value: number): boolean =>
    normalizeName(found?.name ?? '') === 'b' ? value >= 99 && (value + 1) % 50 <= 1 : value >= SHORTEST_UNNAMED_NULL;
  return given?.every(isCount) && given.some((value) => own !== undefined || isChosen(value)) ? found : undefined;
}

function otherColumns(layout: PLayout): Pick<PCells, 'permutations' | 'exceeding' | 'gridColumn'> {
  if (layout.nameCell) return {};
  const keys = layout.header.map(normalizeName);
  const named = (key?: string): NumberColumn | undefined => (key ? numberColumn(layout, keys.indexOf(key)) : undefined);
  const { exceedingColumn, gridColumn } = layout.profile;
  return {
    permutations: permutationsColumn(layout, keys),
    exceeding: named(exceedingColumn),
    gridColumn: named(gridColumn),
  };
}

/** A cell too many or too few may have moved another number into the p-value's place. */
function isRagged(row: Row, { table, header, pColumns }: PLayout): boolean {
  const { count } = row;
  if (count < header.length) return count <= pColumns[pColumns.length - 1] || table.isSpaceSeparated;
  for (let column = header.length; column < count; column++) if (row.text(column) !== '') return true;
  return false;
}

/** Reads all p-values in one pass, keeping eight bytes for each. */
export function scanCells(layout: PLayout): Scan {
  const { table, header, pColumns, firstRow, endRow } = layout;
  assertTestCount(table.name, countTests(layout));
  const values = new Float64Array(countTests(layout)).fill(NaN);
  const limits = new Map<number, number>();
  const faults = new Map<number, 'word' | 'ragged'>();
  let zeroDecimals = 0;
  const readCell = (row: Row, column: number, test: number): void => {
    values[test] = row.number(column) ?? 0;
    if (values[test] !== 0) return;
    // Only words and zeros need a look at how they were written.
    const text = row.text(column).trim().replace(STARS, '');
    const value = NOT_SIGNIFICANT.test(text) ? NaN : table.number(text);
    values[test] = value === 0 ? 0 : (value ?? NaN);
    const limit =
      value === 0 ? (BEYOND_DOUBLES.test(text) ? 0 : undefined) : parseLimit(text, (rest) => table.number(rest));
    if (limit !== undefined && limit >= 0 && limit <= 1) {
      limits.set(test, Math.max(limit, SMALLEST_DOUBLE));
      values[test] = NaN;
    } else if (value === undefined) faults.set(test, 'word');
    else if (value === 0) zeroDecimals = Math.max(zeroDecimals, /^-?0?[.,](0+)$/.exec(text)?.[1].length ?? 0);
  };
  let test = 0;
  table.forEachRow(firstRow, endRow, (row) => {
    const ragged = isRagged(row, layout);
    for (const column of pColumns) {
      if (ragged) faults.set(test++, 'ragged');
      else readCell(row, column, test++);
    }
  });
  return {
    name: layout.nameCell ? 'the table' : header[pColumns[0]],
    values,
    limits,
    faults,
    zeroDecimals,
    ...otherColumns(layout),
  };
}
