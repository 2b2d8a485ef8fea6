// Single passes over a null, two values at a time. Each may overwrite the 8 bytes after its values.

import { first, multiplyAdd, second, total } from './pairs';

/** A lane that a comparison has set is −1. */
function hits(counts: v128): f64 {
  return <f64>-(i64x2.extract_lane(counts, 0) + i64x2.extract_lane(counts, 1));
}

/** Puts values on their axis, in place, and writes the fields of `Counts` in src/engine/oriented-null.ts to `sums`. NaN stays. */
export function orient(
  values: usize,
  count: usize,
  centre: f64,
  sign: f64,
  folded: bool,
  statistic: f64,
  slack: f64,
  sums: usize,
): void {
  const centres = f64x2.splat(centre),
    signs = f64x2.splat(sign),
    statistics = f64x2.splat(statistic);
  const low = f64x2.splat(statistic - slack),
    high = f64x2.splat(statistic + slack),
    zero = f64x2.splat(0),
    far = f64x2.splat(Infinity);
  let usable = zero,
    above = zero,
    ties = zero,
    sum = zero,
    squares = zero,
    cubes = zero,
    nearest = far;
  store<f64>(values + 8 * count, NaN);
  for (let at = values, end = values + 8 * count; at < end; at += 16) {
    const centred = f64x2.sub(v128.load(at), centres);
    const isUsable = f64x2.eq(centred, centred);
    const term = v128.and(centred, isUsable);
    const square = f64x2.mul(term, term);
    sum = f64x2.add(sum, term);
    squares = f64x2.add(squares, square);
    cubes = f64x2.add(cubes, f64x2.mul(square, term));
    // Adding 0 turns −0 into 0.
    const onAxis = folded ? f64x2.abs(centred) : f64x2.add(f64x2.mul(signs, centred), zero);
    const isAbove = f64x2.gt(onAxis, high);
    const isTie = v128.andnot(f64x2.ge(onAxis, low), isAbove);
    const value = v128.bitselect(statistics, onAxis, isTie);
    v128.store(at, value);
    usable = i64x2.add(usable, isUsable);
    above = i64x2.add(above, isAbove);
    ties = i64x2.add(ties, isTie);
    const distance = f64x2.abs(f64x2.sub(value, statistics));
    nearest = f64x2.pmin(nearest, v128.bitselect(distance, far, f64x2.gt(distance, zero)));
  }
  store<f64>(sums, hits(usable));
  store<f64>(sums, hits(above), 8);
  store<f64>(sums, hits(ties), 16);
  store<f64>(sums, total(sum), 24);
  store<f64>(sums, total(squares), 32);
  store<f64>(sums, total(cubes), 40);
  store<f64>(sums, min(first(nearest), second(nearest)), 48);
}

/** Turns values into their excesses over `threshold`, in multiples of the mean excess, which it returns. */
export function scaleExcesses(values: usize, count: usize, threshold: f64): f64 {
  const thresholds = f64x2.splat(threshold);
  const end = values + 8 * count;
  let sum = f64x2.splat(0);
  store<f64>(end, threshold);
  for (let at = values; at < end; at += 16) sum = f64x2.add(sum, f64x2.sub(v128.load(at), thresholds));
  const unit = total(sum) / <f64>count;
  const inverse = f64x2.splat(1 / unit);
  for (let at = values; at < end; at += 16) v128.store(at, f64x2.mul(f64x2.sub(v128.load(at), thresholds), inverse));
  return unit;
}

/** Whether two of the ascending values differ, but by less than `slack` plus a `share` of their size. */
export function hasCloseValues(values: usize, count: usize, share: f64, slack: f64): bool {
  const shares = f64x2.splat(share),
    slacks = f64x2.splat(slack),
    zero = f64x2.splat(0);
  let found = zero;
  store<f64>(values + 8 * count, NaN);
  for (let at = values + 8, end = values + 8 * count; at < end; at += 16) {
    const value = v128.load(at);
    const gap = f64x2.sub(value, v128.load(at - 8));
    const limit = f64x2.add(f64x2.mul(shares, f64x2.abs(value)), slacks);
    found = v128.or(found, v128.and(f64x2.gt(gap, zero), f64x2.lt(gap, limit)));
  }
  return v128.any_true(found);
}

/** Σ ln(1 + b·y), as the logarithm of a product. A factor may lie between 1e-12 and 1e30. */
export function logOfProduct(y: usize, count: usize, b: f64): f64 {
  const ratio = f64x2.splat(b),
    one = f64x2.splat(1),
    small = f64x2.splat(1e-30),
    large = f64x2.splat(1e30);
  const end = y + 8 * count;
  let sum: f64 = 0;
  let product = one;
  let at = y;
  for (; at + 64 <= end; at += 64) {
    const front = f64x2.mul(multiplyAdd(ratio, v128.load(at), one), multiplyAdd(ratio, v128.load(at, 16), one));
    const back = f64x2.mul(multiplyAdd(ratio, v128.load(at, 32), one), multiplyAdd(ratio, v128.load(at, 48), one));
    product = f64x2.mul(product, f64x2.mul(front, back));
    if (v128.any_true(v128.or(f64x2.lt(product, small), f64x2.gt(product, large)))) {
      sum += Math.log(first(product) * second(product));
      product = one;
    }
  }
  let rest = first(product) * second(product);
  for (; at < end; at += 8) rest *= 1 + b * load<f64>(at);
  return sum + Math.log(rest);
}

/** Σ i·y[i], from i = 0. */
export function sumByRank(y: usize, count: usize): f64 {
  const two = f64x2.splat(2);
  let ranks = f64x2(0, 1),
    sum = f64x2.splat(0);
  store<f64>(y + 8 * count, 0);
  for (let at = y, end = y + 8 * count; at < end; at += 16) {
    sum = multiplyAdd(ranks, v128.load(at), sum);
    ranks = f64x2.add(ranks, two);
  }
  return total(sum);
}
