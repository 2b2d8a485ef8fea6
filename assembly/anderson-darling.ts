import { first, multiplyAdd, second, total } from './pairs';
import { expNearZero, logRise } from './series';

/** 2^−256. Long products are kept as a number times a power of it. */
const TINY: f64 = 8.636168555094445e-78;

function logOf(number: v128, power: v128): v128 {
  return multiplyAdd(power, f64x2.splat(Math.log(TINY)), f64x2(Math.log(first(number)), Math.log(second(number))));
}

/** A² of the `count` ascending values at `y`, measured from `origin`, under the GPD with ln S = exponent · ln(1 + b·y). */
export function andersonDarling(y: usize, count: usize, origin: f64, b: f64, exponent: f64): f64 {
  const size = f64(count);
  const ratio = f64x2.splat(b);
  const exponents = f64x2.splat(exponent);
  const origins = f64x2.splat(origin);
  const zero = f64x2.splat(0);
  const one = f64x2.splat(1);
  const tiny = f64x2.splat(TINY);
  const huge = f64x2.splat(1 / TINY);
  const alone = count & 1;
  let logSurvival = zero,
    survival = one,
    previous = zero,
    survivalTerms = zero;
  // Rank i weighs ln F by 2i − 1 and ln S by 2(k − i) + 1. Both are linear in the step, so they follow from running sums of running sums,
  // and for ln F from the running product of F and the product of those products, with no logarithm in the loop.
  let survivalSum = zero,
    product = one,
    productPower = zero,
    nested = one,
    nestedPower = zero;
  for (let at = y + 8 * alone, end = y + 8 * count; at < end; at += 16) {
    const value = f64x2.sub(v128.load(at), origins);
    const fall = f64x2.mul(exponents, inline.always(logRise(ratio, value, previous)));
    previous = value;
    logSurvival = f64x2.add(logSurvival, fall);
    survival = f64x2.mul(survival, inline.always(expNearZero(fall)));
    survivalSum = f64x2.add(survivalSum, logSurvival);
    survivalTerms = f64x2.add(survivalTerms, survivalSum);
    product = f64x2.mul(product, f64x2.sub(one, survival));
    const productIsTiny = f64x2.lt(product, tiny);
    if (v128.any_true(productIsTiny)) {
      product = f64x2.mul(product, v128.bitselect(huge, one, productIsTiny));
      productPower = f64x2.add(productPower, v128.and(one, productIsTiny));
    }
    nested = f64x2.mul(nested, product);
    const nestedIsTiny = f64x2.lt(nested, tiny);
    nested = f64x2.mul(nested, v128.bitselect(huge, one, nestedIsTiny));
    nestedPower = f64x2.add(nestedPower, f64x2.add(productPower, v128.and(one, nestedIsTiny)));
  }
  // With n steps left, this one included, the pair's ranks are k − 2n + 1 and k − 2n + 2.
  let sum =
    total(f64x2.mul(f64x2(2 * size + 1, 2 * size + 3), logOf(product, productPower))) -
    4 * total(logOf(nested, nestedPower)) +
    4 * total(survivalTerms) -
    first(survivalSum) -
    3 * second(survivalSum);
  if (alone) {
    const logFirst = exponent * Math.log1p(b * (load<f64>(y) - origin));
    sum += Math.log(-Math.expm1(logFirst)) + (2 * size - 1) * logFirst;
  }
  return -size - sum / size;
}
