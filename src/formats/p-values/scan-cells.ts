import { SHORTEST_UNNAMED_NULL } from '../layouts/lone-matrix';
import { assertWithin, LIMITS } from '../limits';
import { SPACE } from '../text/bytes';
import { parseLimit } from '../text/numbers';
import type { Row } from '../text/table';
import { countTests, type PLayout } from './layout';
import { type NumberColumn, type PCells, SMALLEST_DOUBLE } from './p-cells';
import { columnKey } from './p-column';

const PERMUTATIONS_COLUMN =
  /^(b|n(um(ber)?(of)?)?(perms?|permutations?|resamples|iter(ations)?|sims?|times)|perms|permutations|iterations)$/;
/** Such as `1e-400`, which is no zero although it reads as one. */
const BEYOND_DOUBLES = /^[\d.,]*[1-9][\d.,]*e-\d+$/i;
const STARS = /\s?\*{1,4}$/;
const NOT_SIGNIFICANT = /^(n\.?s\.?|[>≥]=?\s*[\d.,]+)$/i;

export interface Scan extends PCells {
  /** Cells with a word in them, and rows of the wrong length, by test. */
  readonly faults: ReadonlyMap<number, 'word' | 'ragged'>;
}

export function numberColumn({ table, header, firstRow, endRow }: PLayout, column: number): NumberColumn | undefined {
  if (column < 0) return undefined;
  const values = new Float64Array(endRow - firstRow);
  table.forEachRow(firstRow, endRow, (row, index) => (values[index - firstRow] = row.number(column) ?? NaN));
  return { name: header[column], values };
}

/** `B` is also a regression coefficient's name, so the values must look like counts. */
function permutationsColumn(layout: PLayout, keys: readonly string[]): NumberColumn | undefined {
  const own = layout.profile.permutationsColumn;
  const found = numberColumn(
    layout,
    keys.findIndex((key) => (own ? key === own : PERMUTATIONS_COLUMN.test(key))),
  );
  const given = found?.values.filter((value) => !Number.isNaN(value));
  const isCount = (value: number): boolean => Number.isInteger(value) && value >= 0;
  return given?.every(isCount) && given.some((value) => own !== undefined || value >= SHORTEST_UNNAMED_NULL)
    ? found
    : undefined;
}

function otherColumns(layout: PLayout): Pick<PCells, 'permutations' | 'exceeding' | 'gridColumn'> {
  if (layout.nameCell) return {};
  const keys = layout.header.map(columnKey);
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
  if (count < header.length) return count <= pColumns[pColumns.length - 1] || table.rows.dialect.separator === SPACE;
  for (let column = header.length; column < count; column++) if (row.text(column) !== '') return true;
  return false;
}

/** Reads all p-values in one pass, keeping eight bytes for each. */
export function scanCells(layout: PLayout): Scan {
  const { table, header, pColumns, firstRow, endRow } = layout;
  assertWithin(table.name, countTests(layout), LIMITS.tests, 'tests');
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
