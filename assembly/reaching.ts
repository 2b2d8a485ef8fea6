/* The calibrated model's posterior chance that a quantile reaches a value. In double precision, so that it never rises with the value. */
import { multiplyAdd, total } from './pairs';

// In memory, for the reason given in series.ts.
const TERMS = memory.data<f64>([
  Math.LN2,
  Math.LOG2E,
  Math.SQRT1_2,
  // Added to a small whole number, it leaves that number in the low bits.
  6755399441055744.0,
  1e-300,
  700,
  1,
]);
/** 2·atanh(z)/z in z², and exp(x), from the highest power down. */
const LOG_SERIES = memory.data<f64>([2.0 / 13, 2.0 / 11, 2.0 / 9, 2.0 / 7, 2.0 / 5, 2.0 / 3, 2]);
const EXP_SERIES = memory.data<f64>([
  1.0 / 362880,
  1.0 / 40320,
  1.0 / 5040,
  1.0 / 720,
  1.0 / 120,
  1.0 / 24,
  1.0 / 6,
  0.5,
  1,
  1,
]);
const LN2 = 0;
const LOG2E = 8;
const ROOT_OF_HALF = 16;
const WHOLE = 24;
const LEAST_RISE = 32;
const LARGEST_EXPONENT = 40;
const ONE = 48;

function constant(offset: usize): v128 {
  return v128.load64_splat(TERMS + offset);
}

function polynomial(terms: usize, count: usize, x: v128): v128 {
  let sum = v128.load64_splat(terms);
  for (let at: usize = 8; at < 8 * count; at += 8) sum = multiplyAdd(sum, x, v128.load64_splat(terms + at));
  return sum;
}

/** ln x for a normal, positive x, to about 1e-12. */
function logarithm(x: v128): v128 {
  const twos = i64x2.shr_s(i64x2.sub(x, constant(ROOT_OF_HALF)), 52);
  const rest = i64x2.sub(x, i64x2.shl(twos, 52));
  const z = f64x2.div(f64x2.sub(rest, constant(ONE)), f64x2.add(rest, constant(ONE)));
  const power = f64x2.sub(i64x2.add(twos, constant(WHOLE)), constant(WHOLE));
  return multiplyAdd(power, constant(LN2), f64x2.mul(z, inline.always(polynomial(LOG_SERIES, 7, f64x2.mul(z, z)))));
}

/** exp(x) to about 1e-11, with x held within ±700. */
function exponential(x: v128): v128 {
  x = f64x2.pmin(constant(LARGEST_EXPONENT), f64x2.pmax(f64x2.neg(constant(LARGEST_EXPONENT)), x));
  const twos = multiplyAdd(x, constant(LOG2E), constant(WHOLE));
  const rest = f64x2.sub(x, f64x2.mul(f64x2.sub(twos, constant(WHOLE)), constant(LN2)));
  return i64x2.add(inline.always(polynomial(EXP_SERIES, 10, rest)), i64x2.shl(twos, 52));
}

/**
 * Σ weight / (1 + exp(sharpness · (logExcess − logScale − ln rise) / √(variance + extraVariance + drift · reach))), over an even `count`.
 * The rises, weights, log scales, variances and drifts lie in this order from `columns` on, `stride` bytes apart.
 */
export function chanceOfReaching(
  columns: usize,
  stride: usize,
  count: usize,
  logExcess: f64,
  extraVariance: f64,
  reach: f64,
  sharpness: f64,
): f64 {
  let sum = f64x2.splat(0);
  for (let at = columns, end = columns + 8 * count; at < end; at += 16) {
    const logRise = inline.always(logarithm(f64x2.pmax(constant(LEAST_RISE), v128.load(at))));
    const shortfall = f64x2.sub(f64x2.splat(logExcess), f64x2.add(logRise, v128.load(at + 2 * stride)));
    const ownVariance = multiplyAdd(v128.load(at + 4 * stride), f64x2.splat(reach), v128.load(at + 3 * stride));
    const deviation = f64x2.sqrt(f64x2.add(ownVariance, f64x2.splat(extraVariance)));
    const odds = inline.always(exponential(f64x2.div(f64x2.mul(f64x2.splat(sharpness), shortfall), deviation)));
    sum = f64x2.add(sum, f64x2.div(v128.load(at + stride), f64x2.add(constant(ONE), odds)));
  }
  return total(sum);
}
