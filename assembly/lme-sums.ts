import { multiplyAdd, total } from './pairs';
import { expNearZero, logRise } from './series';

/**
 * The sums behind the likelihood-moment equation and its derivatives, over the `count` ascending excesses at `y`.
 * With l = ln(1 + b·y), q = dl/db and e = exp(exponent·l), it writes Σq, Σq², Σe, Σel, Σeq, Σel², Σelq and Σeq² to `sums`.
 * The double before `y` is overwritten.
 */
export function lmeSums(y: usize, count: usize, b: f64, exponent: f64, sums: usize): void {
  const ratio = f64x2.splat(b);
  const exponents = f64x2.splat(exponent);
  const zero = f64x2.splat(0);
  const one = f64x2.splat(1);
  let q = zero,
    qq = zero,
    e = zero,
    el = zero,
    eq = zero,
    ell = zero,
    elq = zero,
    eqq = zero;
  let log = zero,
    power = one,
    previous = zero;
  // An odd count is made even by an excess of 0, which adds 1 to Σe and nothing else.
  const padding = count & 1;
  store<f64>(y - 8, 0);
  for (let at = y - 8 * padding, end = y + 8 * count; at < end; at += 16) {
    const value = v128.load(at);
    const rise = inline.always(logRise(ratio, value, previous));
    previous = value;
    log = f64x2.add(log, rise);
    power = f64x2.mul(power, inline.always(expNearZero(f64x2.mul(exponents, rise))));
    const rate = f64x2.div(value, multiplyAdd(ratio, value, one));
    const powerLog = f64x2.mul(power, log);
    const powerRate = f64x2.mul(power, rate);
    q = f64x2.add(q, rate);
    qq = multiplyAdd(rate, rate, qq);
    e = f64x2.add(e, power);
    el = f64x2.add(el, powerLog);
    eq = f64x2.add(eq, powerRate);
    ell = multiplyAdd(powerLog, log, ell);
    elq = multiplyAdd(powerLog, rate, elq);
    eqq = multiplyAdd(powerRate, rate, eqq);
  }
  store<f64>(sums, total(q));
  store<f64>(sums + 8, total(qq));
  store<f64>(sums + 16, total(e) - f64(padding));
  store<f64>(sums + 24, total(el));
  store<f64>(sums + 32, total(eq));
  store<f64>(sums + 40, total(ell));
  store<f64>(sums + 48, total(elq));
  store<f64>(sums + 56, total(eqq));
}
