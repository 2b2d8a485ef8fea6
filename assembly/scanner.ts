// The hottest loop of reading. `npm run kernels` compiles it into src/formats/decode/text/scanner.json.
import { LARGEST_POWER, longDecimal, powerOfTen } from './long-decimal';

const SPACE = 32;
const QUOTE = 34;
const PLUS = 43;
const MINUS = 45;
const ZERO = 48;
const SMALL_E = 101;
/** Just below 2^53, up to which a double holds every whole number. */
const LARGEST_MANTISSA: f64 = 9e15;
const EACH_BYTE: u64 = (u64(0x01010101) << 32) | 0x01010101;

const SIGNS = memory.data<f64>([1, -1]);

export const TEXT_BYTES = 4096;
/** The caller puts a zero byte after its text. Fifteen more are read, and do not matter. */
export const TEXT = memory.data(TEXT_BYTES + 16, 8);
/** A number and its separator take two bytes or more. */
export const NUMBERS = memory.data((8 * TEXT_BYTES) / 2, 8);
/** Holds the offset of the first cell that `scan` left. */
export const STOP = memory.data(4, 4);

function byteAt(offset: i32): i32 {
  return load<u8>(offset, TEXT);
}

function isDigit(byte: i32): bool {
  return u32(byte - ZERO) < 10;
}

/** Eight bytes, in which digits have become 0 to 9. */
function wordAt(offset: i32): u64 {
  return load<u64>(offset, TEXT) ^ (ZERO * EACH_BYTE);
}

/** Has bits in the lowest byte of `word` that is above 9, and in none below it. */
function nonDigits(word: u64): u64 {
  return (word | (word + 6 * EACH_BYTE)) & (0xf0 * EACH_BYTE);
}

/** The value of eight digits, given as bytes from 0 to 9 with the first digit lowest. */
function eightDigits(word: u64): f64 {
  const pairs = (word * 10 + (word >> 8)) & ((u64(0x00ff00ff) << 32) | 0x00ff00ff);
  const fours = pairs * 100 + (pairs >> 16);
  return f64((i32(fours) & 0xffff) * 10000 + (i32(fours >> 32) & 0xffff));
}

/** `minus` is 1 or 0. It picks the sign without a branch, which random signs would mispredict half of the time. */
function storeNumber(index: i32, size: f64, minus: i32): void {
  store<f64>(8 * index, size * load<f64>(8 * minus, SIGNS), NUMBERS);
}

/** The separators in all of TEXT, or −1 if it holds a quote. */
export function countSeparators(separator: i32): i32 {
  const separators = i8x16.splat(i8(separator));
  const quotes = i8x16.splat(i8(QUOTE));
  let quoted = i8x16.splat(0);
  let count = 0;
  for (let at = 0; at < TEXT_BYTES; at += 16) {
    const bytes = v128.load(at, TEXT);
    quoted = v128.or(quoted, i8x16.eq(bytes, quotes));
    count += popcnt(i8x16.bitmask(i8x16.eq(bytes, separators)));
  }
  return v128.any_true(quoted) ? -1 : count;
}

/** The commonest form by far, such as -1.234567: one digit before the mark, up to eight after it, and a separator. */
function scanShort(separator: i32, decimalMark: i32, most: i32): i32 {
  const separators = i8x16.splat(i8(separator));
  let cell = 0;
  let count = 0;
  for (; count < most; count++) {
    // Found apart from the digits, so that the processor can start on the next cell meanwhile.
    const end = cell + ctz(i8x16.bitmask(i8x16.eq(v128.load(cell, TEXT), separators)));
    const minus = i32(byteAt(cell) === MINUS);
    const first = cell + minus;
    const places = end - first - 2;
    if (!isDigit(byteAt(first)) || byteAt(first + 1) !== decimalMark || u32(places - 1) > 7) break;
    const fraction = inline.always(wordAt(first + 2)) << (64 - 8 * places);
    if (inline.always(nonDigits(fraction))) break;
    const mantissa = f64(byteAt(first) - ZERO) * powerOfTen(places) + inline.always(eightDigits(fraction));
    inline.always(storeNumber(count, mantissa / powerOfTen(places), minus));
    cell = end + 1;
  }
  store<i32>(STOP, cell);
  return count;
}

/**
 * Reads up to `most` plainly written numbers from the first `length` bytes of TEXT into NUMBERS, and returns how many.
 * They may be padded or quoted. `lineEnd` is the offset at which a cell needs no separator after it.
 * A mantissa below 2^53 and a power of ten up to 10^22 are both exact, so one division rounds correctly (Clinger 1990).
 */
export function scan(length: i32, lineEnd: i32, separator: i32, decimalMark: i32, most: i32): i32 {
  let count = scanShort(separator, decimalMark, most);
  let cell = load<i32>(STOP);
  for (; count < most && cell < length; count++) {
    let at = cell;
    while (byteAt(at) === SPACE) at++;
    let isQuoted = false;
    if (byteAt(at) === QUOTE) {
      isQuoted = true;
      at++;
    }
    const minus = i32(byteAt(at) === MINUS);
    const first = (at += minus);
    let mantissa: f64 = 0;
    for (; isDigit(byteAt(at)); at++) mantissa = mantissa * 10 + f64(byteAt(at) - ZERO);
    if (mantissa > LARGEST_MANTISSA) break;

    let places = 0;
    let trailing: f64 = 0;
    let trailingDigits = 0;
    if (byteAt(at) === decimalMark) {
      const fraction = ++at;
      for (let digits = 8; digits === 8; at += digits) {
        const word = inline.always(wordAt(at));
        digits = i32(ctz(inline.always(nonDigits(word)))) >> 3;
        // In two steps, since a shift by 64 would be none.
        const shift = 32 - 4 * digits;
        const value = inline.always(eightDigits((word << shift) << shift));
        const longer = mantissa * powerOfTen(digits) + value;
        if (longer < LARGEST_MANTISSA && trailingDigits === 0) mantissa = longer;
        else {
          trailing = trailing * powerOfTen(digits) + value;
          trailingDigits += digits;
        }
      }
      places = at - fraction;
      if (at === first + 1) break;
    } else if (at === first) break;

    if (byteAt(at) !== separator) {
      if ((byteAt(at) | 32) === SMALL_E) {
        const exponentSign = byteAt(++at);
        if (exponentSign === MINUS || exponentSign === PLUS) at++;
        if (!isDigit(byteAt(at))) break;
        let exponent = 0;
        for (; isDigit(byteAt(at)) && exponent < 1000; at++) exponent = exponent * 10 + byteAt(at) - ZERO;
        places += exponentSign === MINUS ? exponent : -exponent;
      }
      if (isQuoted && byteAt(at++) !== QUOTE) break;
      if (separator !== SPACE) while (byteAt(at) === SPACE) at++;
      if (byteAt(at) !== separator && at !== lineEnd) break;
    } else if (isQuoted) break;

    let size: f64;
    if (trailingDigits === 0 && u32(places) <= u32(LARGEST_POWER)) size = mantissa / powerOfTen(places);
    else if (trailingDigits === 0 && u32(-places) <= u32(LARGEST_POWER)) size = mantissa * powerOfTen(-places);
    else if (isNaN((size = inline.always(longDecimal(mantissa, trailing, trailingDigits, places))))) break;
    inline.always(storeNumber(count, size, minus));
    cell = at + 1;
  }
  store<i32>(STOP, cell);
  return count;
}
