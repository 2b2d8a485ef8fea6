export const TAB = 9;
export const LINE_FEED = 10;
export const RETURN = 13;
export const SPACE = 32;
export const QUOTE = 34;
export const HASH = 35;
export const COMMA = 44;
export const SEMICOLON = 59;
export const BACKSLASH = 92;
export const BAR = 124;

/** Whether a cell can end at this byte, in any dialect. */
export const isBoundary = (byte: number): boolean =>
  byte === COMMA ||
  byte === TAB ||
  byte === SEMICOLON ||
  byte === SPACE ||
  byte === BAR ||
  byte === LINE_FEED ||
  byte === RETURN;

/**
 * The quote that closes the one at `open`, or -1 for a stray quote, which is then plain text.
 * Inner quotes are doubled, or follow a backslash as in R's `write.table`.
 */
export function closingQuote(bytes: Uint8Array, open: number, end: number): number {
  for (let at = open + 1; at < end; at++) {
    if (bytes[at] !== QUOTE) continue;
    const next = at + 1 < end ? bytes[at + 1] : LINE_FEED;
    // A backslash before the last quote of a cell may as well be the end of a Windows path.
    if (bytes[at - 1] === BACKSLASH && (next === SPACE || next === QUOTE || !isBoundary(next))) continue;
    if (next === QUOTE) at++;
    else return isBoundary(next) ? at : -1;
  }
  return -1;
}
