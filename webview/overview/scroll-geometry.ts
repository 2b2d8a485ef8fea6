export const ROW_HEIGHT = 24;
/** Browsers cap an element's height, and sooner when zoomed in. A longer table is squeezed onto a scroll bar of this length. */
const TALLEST = 6_000_000;

export const scrollHeight = (rows: number): number => Math.min(TALLEST, rows * ROW_HEIGHT);

export const lastTopRow = (rows: number, viewport: number): number => Math.max(0, rows - viewport / ROW_HEIGHT);

/** How many rows pass for each pixel scrolled. */
export function rowsPerPixel(rows: number, viewport: number): number {
  return scrollHeight(rows) < TALLEST ? 1 / ROW_HEIGHT : lastTopRow(rows, viewport) / (TALLEST - viewport);
}

/** The top row, possibly a fraction, that shows a row whole with the least scrolling. */
export function topRowShowing(position: number, topRow: number, viewport: number): number {
  return Math.min(position, Math.max(topRow, position + 1 - viewport / ROW_HEIGHT));
}
