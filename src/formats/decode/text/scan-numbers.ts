import { POWERS_OF_TEN, storeLongDecimal } from './long-decimal';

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

/** 1, -1, 10, -10, … */
const SIGNED_POWERS = Float64Array.from({ length: 18 }, (_, i) => (i % 2 === 0 ? 1 : -1) * POWERS_OF_TEN[i >> 1]);
/** How many cells the general loop keeps once the short one fails at once. */
const GENERAL_RUN = 200;

/** 1 or 0, without a branch, which random signs would mispredict half of the time. */
const isMinus = (byte: number): number => ((byte ^ 45) - 1) >>> 31;

/** Has bits in the lowest byte of `word` that is above 9, and in none below it. */
const nonDigits = (word: number): number => (word | ((word + 0x06060606) | 0)) & ~0x0f0f0f0f;

/** The value of four digits, given as bytes from 0 to 9 with the first digit lowest. */
const fourDigits = (word: number): number =>
  Math.imul((Math.imul(word, 10) + (word >>> 8)) & 0x00ff00ff, 0x640001) >>> 16;

/** The commonest form by far, such as -1.234567: one digit before the mark and up to eight after it, which fit 32 bits. */
function scanShort(state: ScanState, target: Float64Array, from: number, to: number): number {
  const { bytes, view, end, separator, decimalMark } = state;
  const divisors = SIGNED_POWERS;
  let cell = state.position | 0;
  let index = from | 0;
  for (; index < to && cell < end; index++) {
    const minus = isMinus(bytes[cell]);
    const first = (cell + minus) | 0;
    let mantissa = bytes[first] - 48;
    if (mantissa < 0 || mantissa > 9 || bytes[(first + 1) | 0] !== decimalMark) break;
    let at = (first + 2) | 0;
    const word = view.getInt32(at, true) ^ 0x30303030;
    if (nonDigits(word) === 0) {
      mantissa = (Math.imul(mantissa, 10000) + fourDigits(word)) | 0;
      at = (at + 4) | 0;
    }
    let byte = bytes[at];
    for (; byte >= 48 && byte <= 57; byte = bytes[(at = (at + 1) | 0)])
      mantissa = (Math.imul(mantissa, 10) + byte - 48) | 0;
    const places = (at - first - 2) | 0;
    if (places > 8 || (byte !== separator && at !== end)) break;
    target[index] = mantissa / divisors[(places << 1) | minus];
    cell = (at + 1) | 0;
  }
  state.position = cell;
  return index;
}

/** Any plain form: padded, inQuotes, long, or with an exponent. */
function scanGeneral(state: ScanState, target: Float64Array, from: number, to: number): number {
  const { bytes, view } = state;
  const end = state.end | 0;
  const separator = state.separator | 0;
  const decimalMark = state.decimalMark | 0;
  const last = to | 0;
  const powers = POWERS_OF_TEN;
  let cell = state.position | 0;
  let index = from | 0;
  for (; index < last && cell < end; index = (index + 1) | 0) {
    let at = cell;
    let byte = bytes[at];
    let quotes = 0;
    if (byte <= 34) {
      while (byte === 32) byte = bytes[++at];
      if (byte === 34) {
        quotes = 1;
        byte = bytes[++at];
      }
    }
    const minus = isMinus(byte);
    const first = (at = (at + minus) | 0);
    let mantissa = 0;
    for (byte = bytes[at]; byte >= 48 && byte <= 57; byte = bytes[(at = (at + 1) | 0)])
      mantissa = mantissa * 10 + (byte - 48);
    if (mantissa > 9e15) break;

    let places = 0;
    let trailing = 0;
    let trailingDigits = 0;
    if (byte === decimalMark) {
      const fraction = (at = (at + 1) | 0);
      // Four bytes at a time, without a branch on the number of digits among them.
      for (let count = 4; count === 4; at = (at + count) | 0) {
        const word = view.getInt32(at, true) ^ 0x30303030;
        const others = nonDigits(word);
        count = (32 - Math.clz32(~others & ((others - 1) | 0))) >> 3;
        const shift = 16 - (count << 2);
        const digits = fourDigits((word << shift) << shift);
        const longer = mantissa * powers[count] + digits;
        if (longer < 9e15 && trailingDigits === 0) mantissa = longer;
        else {
          trailing = trailing * powers[count] + digits;
          trailingDigits += count;
        }
      }
      byte = bytes[at];
      places = (at - fraction) | 0;
      if (at === ((first + 1) | 0)) break;
    } else if (at === first) break;

    if (byte !== separator) {
      if ((byte | 32) === 101) {
        const sign = bytes[++at];
        if (sign === 45 || sign === 43) at++;
        const digits = at;
        let exponent = 0;
        for (byte = bytes[at]; byte >= 48 && byte <= 57 && exponent < 1000; byte = bytes[++at])
          exponent = exponent * 10 + (byte - 48);
        if (at === digits) break;
        places = (sign === 45 ? places + exponent : places - exponent) | 0;
      }
      if (quotes === 1) {
        if (byte !== 34) break;
        byte = bytes[++at];
      }
      if (separator !== 32) while (byte === 32) byte = bytes[++at];
      if (byte !== separator && at !== end) break;
    } else if (quotes === 1) break;

    const sign = 1 - (minus << 1);
    if (trailingDigits === 0 && places >= 0 && places <= 22) target[index] = (sign * mantissa) / powers[places];
    else if (trailingDigits === 0 && places < 0 && places >= -22) target[index] = sign * mantissa * powers[-places];
    else if (!storeLongDecimal(target, index, sign * mantissa, sign * trailing, trailingDigits, places)) break;
    cell = (at + 1) | 0;
  }
  state.position = cell;
  return index;
}

/**
 * Reads plainly written numbers into `target[from…to)`, correctly rounded, and returns the index at which it stopped:
 * `to`, the end of the line, or a cell that needs `parseNumber`.
 * A mantissa below 2^53 and a power of ten up to 10^22 are both exact, so one division rounds correctly (Clinger 1990).
 * These are the hottest loops of reading: hence long functions, literal bytes, and `| 0` to spare checks for overflow.
 */
export function scanNumbers(state: ScanState, target: Float64Array, from: number, to: number): number {
  for (let index = from; ;) {
    const reached = scanShort(state, target, index, to);
    if (reached === to) return to;
    const stop = Math.min(to, reached + (reached === index && index > from ? GENERAL_RUN : 1));
    index = scanGeneral(state, target, reached, stop);
    if (index < stop || index === to) return index;
  }
}
