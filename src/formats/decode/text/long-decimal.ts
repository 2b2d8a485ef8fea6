/** The powers of ten that a double holds exactly. */
export const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

const SPLITTER = 2 ** 27 + 1;
/** Relative; far above the error of the double-double steps, and far below a double's spacing. */
const SLACK = 2 ** -90;
const MOST_PLACES = 250;

/** a·b − product, exactly (Dekker 1971). */
function productError(a: number, b: number, product: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/**
 * Stores (leading·10^trailingDigits + trailing) / 10^places, correctly rounded, by double-double arithmetic.
 * False where that cannot be promised: out of range, or too near the middle between two doubles.
 */
export function storeLongDecimal(
  target: Float64Array,
  index: number,
  leading: number,
  trailing: number,
  trailingDigits: number,
  places: number,
): boolean {
  if (trailingDigits > 15 || places < 0 || places > MOST_PLACES) return false;
  const shift = POWERS_OF_TEN[trailingDigits];
  const shifted = leading * shift;
  let high = shifted + trailing;
  let low = productError(leading, shift, shifted) + (trailing - (high - shifted));
  for (let left = places; left > 0; left -= 22) {
    const divisor = POWERS_OF_TEN[left < 22 ? left : 22];
    const quotient = high / divisor;
    const product = quotient * divisor;
    low = (high - product - productError(quotient, divisor, product) + low) / divisor;
    high = quotient;
  }
  // Stored here, since a returned number would be allocated on the heap.
  target[index] = high + (low + high * SLACK);
  return high !== 0 && target[index] === high + (low - high * SLACK);
}
