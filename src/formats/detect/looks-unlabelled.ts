const FEWEST_ROWS = 20;
const LEAST_Z = 4;
const MOST_SPREAD_RATIO = 10;
/** Independent draws change direction at two values in three; trends and sorted columns do so far less often. */
const LEAST_TURNING_SHARE = 0.4;

function describe([first, ...rest]: readonly number[]): { spread: number; isShuffled: boolean; standsOut: boolean } {
  const mean = rest.reduce((sum, value) => sum + value, 0) / rest.length;
  const distances = rest.map((value) => Math.abs(value - mean));
  const spread = Math.hypot(...distances) / Math.sqrt(rest.length);
  const turns = rest.filter((value, i) => (value - rest[i - 1]) * (rest[i + 1] - value) < 0).length;
  const standsOut = Math.abs(first - mean) > Math.max(LEAST_Z * spread, ...distances);
  return { spread, isShuffled: turns > LEAST_TURNING_SHARE * rest.length, standsOut };
}

/** Whether rows of cells are one column per test without any label: like columns of random draws, below a first row that stands out. */
export function looksUnlabelled(cells: readonly (readonly string[])[]): boolean {
  const all = cells.map((row) => row.map((cell) => (cell === '' ? NaN : Number(cell))));
  const rows = all.slice(all[0]?.some(Number.isNaN) ? 1 : 0);
  if (rows.length < FEWEST_ROWS || rows.some((row) => row.length !== rows[0].length)) return false;
  const isNumbered = rows.every((row, i) => row[0] === rows[0][0] + i);
  const columns = rows[0].map((_, column) => describe(rows.map((row) => row[column]))).slice(isNumbered ? 1 : 0);
  const spreads = columns.map(({ spread }) => spread);
  return (
    columns.every(({ isShuffled }) => isShuffled) &&
    Math.max(...spreads) < MOST_SPREAD_RATIO * Math.min(...spreads) &&
    columns.filter(({ standsOut }) => standsOut).length >= (columns.length > 2 ? 2 : 1)
  );
}
