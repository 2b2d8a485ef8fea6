/*
 * Sorted excesses lie close together, so the logarithm or exponential at one follows from a neighbour's by a short series,
 * several times faster than Math.log and Math.exp. The relative error is about 1e-9 at the longest step, and far less at usual ones.
 * A longer step is halved until it is short. Calling a library there instead would make V8 spill every sum in the loops around it.
 */
import { multiplyAdd } from './pairs';

// In memory, because V8 builds a vector literal anew, in several instructions, each time that a loop meets it.
const LOG_TERMS = memory.data<f64>([1.0 / 256, 2, 2.0 / 3, 2.0 / 5, 2.0 / 7]);
const EXP_TERMS = memory.data<f64>([1.0 / 16, 1, 1.0 / 2, 1.0 / 6, 1.0 / 24, 1.0 / 120, 1.0 / 720, 1.0 / 5040]);
/** Enough for any step between finite doubles. */
const MOST_HALVINGS = 16;

function term(terms: usize, index: usize): v128 {
  return v128.load64_splat(terms + 8 * index);
}

function isLong(step: v128, terms: usize): bool {
  return v128.any_true(f64x2.gt(f64x2.mul(step, step), term(terms, 0)));
}

/** ln((1 + b·value)/(1 + b·previous)), as ln((1 + z)/(1 − z)). */
export function logRise(ratio: v128, value: v128, previous: v128): v128 {
  const two = term(LOG_TERMS, 1);
  let z = f64x2.div(f64x2.mul(ratio, f64x2.sub(value, previous)), multiplyAdd(ratio, f64x2.add(value, previous), two));
  let factor = z;
  if (isLong(z, LOG_TERMS)) {
    const one = term(EXP_TERMS, 1);
    let quotient = f64x2.div(multiplyAdd(ratio, value, one), multiplyAdd(ratio, previous, one));
    let halvings = 0;
    do {
      quotient = f64x2.sqrt(quotient);
      z = f64x2.div(f64x2.sub(quotient, one), f64x2.add(quotient, one));
    } while (++halvings < MOST_HALVINGS && isLong(z, LOG_TERMS));
    factor = f64x2.mul(z, f64x2.splat(f64(1 << halvings)));
  }
  const square = f64x2.mul(z, z);
  const rest = multiplyAdd(square, multiplyAdd(square, term(LOG_TERMS, 4), term(LOG_TERMS, 3)), term(LOG_TERMS, 2));
  return f64x2.mul(factor, multiplyAdd(square, rest, two));
}

/** exp(x), quick near 0. */
export function expNearZero(x: v128): v128 {
  let halvings = 0;
  for (; isLong(x, EXP_TERMS) && halvings < MOST_HALVINGS; halvings++) x = f64x2.mul(x, term(EXP_TERMS, 2));
  const square = f64x2.mul(x, x);
  const sixth = multiplyAdd(x, term(EXP_TERMS, 7), term(EXP_TERMS, 6));
  const fourth = multiplyAdd(square, sixth, multiplyAdd(x, term(EXP_TERMS, 5), term(EXP_TERMS, 4)));
  const rest = multiplyAdd(square, fourth, multiplyAdd(x, term(EXP_TERMS, 3), term(EXP_TERMS, 2)));
  let power = multiplyAdd(square, rest, f64x2.add(x, term(EXP_TERMS, 1)));
  for (; halvings > 0; halvings--) power = f64x2.mul(power, power);
  return power;
}
