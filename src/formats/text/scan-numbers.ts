import { longDecimal, POWERS_OF_TEN } from './long-decimal';

/** A place in a line of cells. The byte at `end` is no part of a number, and three more can be read after it. */
export interface ScanState {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  /** The start of the next cell, or `end + 1` after the last. */
  position: number;
  readonly end: number;
  readonly separator: number;
  readonly decimalMark: number;
}

/**
 * Reads plainly written numbers into `target[from…to)`, correctly rounded, and returns the index at which it stopped:
 * `to`, the end of the line, or a cell that needs `parseNumber`. This is the hottest loop of reading, hence one function with literal bytes.
 * A mantissa below 2^53 and a power of ten up to 10^22 are both exact, so one division rounds correctly (Clinger 1990).
 */
export function scanNumbers(state: ScanState, target: Float64Array, from: number, to: number): number {
  const { bytes, view, end, separator, decimalMark } = state;
  const powers = POWERS_OF_TEN;
  let cell = state.position;
  let index = from;
  for (; index < to && cell < end; index++) {
    let at = cell;
    let byte = bytes[at];
    let quoted = false;
    if (byte <= 34) {
      while (byte === 32) byte = bytes[++at];
      quoted = byte === 34;
      if (quoted) byte = bytes[++at];
    }
    // Without a branch, which random signs would mispredict half of the time.
    const minus = ((byte ^ 45) - 1) >>> 31;
    at += minus;
    const first = at;
    let mantissa = 0;
    for (byte = bytes[at]; byte >= 48 && byte <= 57; byte = bytes[++at]) mantissa = mantissa * 10 + (byte - 48);
    if (mantissa > 9e15) break;

    let places = 0;
    let trailing = 0;
    let trailingDigits = 0;
    if (byte === decimalMark) {
      const fraction = ++at;
      while (mantissa < 9e11) {
        const four = view.getInt32(at, true) ^ 0x30303030;
        if (((four | (four + 0x06060606)) & 0xf0f0f0f0) !== 0) break;
        const pairs = (Math.imul(four, 10) + (four >>> 8)) & 0x00ff00ff;
        mantissa = mantissa * 10000 + ((pairs & 0xff) * 100 + (pairs >>> 16));
        at += 4;
      }
      for (byte = bytes[at]; byte >= 48 && byte <= 57; byte = bytes[++at]) {
        if (mantissa < 9e14) mantissa = mantissa * 10 + (byte - 48);
        else {
          trailing = trailing * 10 + (byte - 48);
          trailingDigits++;
        }
      }
      places = at - fraction;
      if (at === first + 1) break;
    } else if (at === first) break;

    if (byte !== separator) {
      if ((byte | 32) === 101) {
        const sign = bytes[++at];
        if (sign === 45 || sign === 43) at++;
        const digits = at;
        let exponent = 0;
        for (byte = bytes[at]; byte >= 48 && byte <= 57 && exponent < 1000; byte = bytes[++at]) exponent = exponent * 10 + (byte - 48);
        if (at === digits) break;
        places += sign === 45 ? exponent : -exponent;
      }
      if (quoted) {
        if (byte !== 34) break;
        byte = bytes[++at];
      }
      if (separator !== 32) while (byte === 32) byte = bytes[++at];
      if (byte !== separator && at !== end) break;
    } else if (quoted) break;

    let value: number;
    if (trailingDigits === 0 && places >= 0 && places <= 22) value = mantissa / powers[places];
    else if (trailingDigits === 0 && places < 0 && places >= -22) value = mantissa * powers[-places];
    else {
      value = longDecimal(mantissa, trailing, trailingDigits, places);
      if (Number.isNaN(value)) break;
    }
    target[index] = value * (1 - 2 * minus);
    cell = at + 1;
  }
  state.position = cell;
  return index;
}
