// Arrays by their address. The compiler inlines all of it.

export function intAt(array: usize, index: i32): i32 {
  return load<i32>(array + (usize(index) << 2));
}

export function setInt(array: usize, index: i32, value: i32): void {
  store<i32>(array + (usize(index) << 2), value);
}

export function floatAt(array: usize, index: i32): f64 {
  return load<f64>(array + (usize(index) << 3));
}

export function setFloat(array: usize, index: i32, value: f64): void {
  store<f64>(array + (usize(index) << 3), value);
}

/**
 * shift + weight · value. The shift is so large that this rounds the product to a grid on which all sums are exact.
 * A score then depends on the labelling alone, and no tie is broken by the swaps that led to it.
 */
export function shiftedProduct(weight: v128, value: v128, shift: v128): v128 {
  return f64x2.add(f64x2.mul(weight, value), shift);
}

/** The change in such a product when its value is replaced. */
export function productChange(weight: v128, before: v128, after: v128, shift: v128): v128 {
  return f64x2.sub(shiftedProduct(weight, after, shift), shiftedProduct(weight, before, shift));
}
