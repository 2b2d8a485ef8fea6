import { forEachRow, Row, type RowSource } from './row';

const LABEL = /^(?:grand )?(?:total|sum)s?:?$/i;
const CHECKED_COLUMNS = 8;

/** A test can be named `Total` too, so the row must also add up. */
export function endsWithTotals(rows: RowSource, width: number): boolean {
  const last = rows.index.starts.length - 1;
  if (last < 2) return false;
  const row = new Row(rows).moveTo(last);
  if (!LABEL.test(row.text(0))) return false;
  const columns = [...Array(Math.min(width, CHECKED_COLUMNS)).keys()].filter((column) =>
    Number.isFinite(row.number(column)),
  );
  const rests = columns.map((column) => row.number(column) ?? NaN);
  const sizes = rests.map(Math.abs);
  forEachRow(rows, 0, last, (above) => columns.forEach((column, i) => (rests[i] -= above.number(column) || 0)));
  return rests.every((rest, i) => Math.abs(rest) <= 1e-3 * sizes[i]);
}
