/** The powers of ten that a double holds exactly. */
const POWERS_OF_TEN = memory.data<f64>([
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20,
  1e21, 1e22,
]);
export const LARGEST_POWER = 22;

/** 2^27 + 1 */
const SPLITTER: f64 = 134217729;
/** 2^−90. Relative; far above the error of the double-double steps, and far below a double's spacing. */
const SLACK: f64 = 8.077935669463161e-28;
const MOST_PLACES = 250;

export function powerOfTen(power: i32): f64 {
  return load<f64>(POWERS_OF_TEN + 8 * power);
}

/** a·b − product, exactly (Dekker 1971). */
function productError(a: f64, b: f64, product: f64): f64 {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/**
 * (leading·10^trailingDigits + trailing) / 10^places, correctly rounded, by double-double arithmetic.
 * NaN where that cannot be promised: out of range, or too near the middle between two doubles.
 */
export function longDecimal(leading: f64, trailing: f64, trailingDigits: i32, places: i32): f64 {
  if (trailingDigits > 15 || places < 0 || places > MOST_PLACES) return NaN;
  const shift = powerOfTen(trailingDigits);
  const shifted = leading * shift;
  let high = shifted + trailing;
  let low = inline.always(productError(leading, shift, shifted)) + (trailing - (high - shifted));
  for (let left = places; left > 0; left -= LARGEST_POWER) {
    const divisor = powerOfTen(min(left, LARGEST_POWER));
    const quotient = high / divisor;
    const product = quotient * divisor;
    low = (high - product - inline.always(productError(quotient, divisor, product)) + low) / divisor;
    high = quotient;
  }
  const value = high + (low + high * SLACK);
  return high !== 0 && value === high + (low - high * SLACK) ? value : NaN;
}
