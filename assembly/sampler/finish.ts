// From the sums to the score, as src/engine/computed/plain-score.ts defines it.
import { first, second } from '../pairs';
import { floatAt, setFloat } from './memory';

const SUM = 0;
const WELCH = 1;
const RATIO = 2;
export const LEAST_SHARE_LEFT = 1e-10;

let kind: i32 = 0;
let sumCount: i32 = 0;
/** Welch's sizes and total, the ratio's scales, or the regression's Gram matrix with room for its factor and shares. */
let constants: usize = 0;
/** The number of scales or of columns. */
let testedCount: i32 = 0;
let total: f64 = 0;
let isSigned: bool = false;

export function setFinish(finish: i32, sums: i32, numbers: usize, tested: i32, whole: f64, signed: bool): void {
  kind = finish;
  sumCount = sums;
  constants = numbers;
  testedCount = tested;
  total = whole;
  isSigned = signed;
}

function share(part: f64, left: f64): f64 {
  return left > LEAST_SHARE_LEFT * total ? part / left : 0;
}

function welch(sum: f64, squares: f64): f64 {
  // One group in each lane.
  const sizes = v128.load(constants);
  const means = f64x2.div(f64x2(sum, floatAt(constants, 2) - sum), sizes);
  const spreads = f64x2.sub(f64x2.div(f64x2(squares, total - squares), sizes), f64x2.mul(means, means));
  const errors = f64x2.div(spreads, f64x2.sub(sizes, f64x2.splat(1)));
  const variance = first(errors) + second(errors);
  return (first(means) - second(means)) / sqrt(variance < 0 ? 0 : variance);
}

function ratio(sums: usize): f64 {
  let tested: f64 = 0;
  let left = total;
  for (let at = 0; at < testedCount; at++) tested += floatAt(constants, at) * (floatAt(sums, at) * floatAt(sums, at));
  for (let at = testedCount; at < sumCount; at++) left -= floatAt(sums, at) * floatAt(sums, at);
  return share(isSigned ? copysign(tested, floatAt(sums, 0)) : tested, left);
}

function regression(sums: usize): f64 {
  const columns = testedCount;
  const run = sumCount / columns;
  const factor = constants + 8 * columns * columns;
  const shares = factor + 8 * columns * columns;
  let explained: f64 = 0;
  let last: f64 = 0;
  for (let row = 0; row < columns; row++) {
    let pivot: f64 = 0;
    for (let column = 0; column <= row; column++) {
      const product = floatAt(constants, row * columns + column);
      let left = product;
      for (let at = 1; at < run; at++) left -= floatAt(sums, row * run + at) * floatAt(sums, column * run + at);
      for (let at = 0; at < column; at++)
        left -= floatAt(factor, row * columns + at) * floatAt(factor, column * columns + at);
      if (column < row) {
        pivot = floatAt(factor, column * columns + column);
        setFloat(factor, row * columns + column, pivot > 0 ? left / pivot : 0);
      } else {
        pivot = left > LEAST_SHARE_LEFT * product ? sqrt(left) : 0;
        setFloat(factor, row * columns + row, pivot);
      }
    }
    let rest = floatAt(sums, row * run);
    for (let at = 0; at < row; at++) rest -= floatAt(factor, row * columns + at) * floatAt(shares, at);
    last = pivot > 0 ? rest / pivot : 0;
    setFloat(shares, row, last);
    explained += last * last;
  }
  return isSigned ? share(last * abs(last), total - explained + last * last) : explained;
}

export function finished(sums: usize): f64 {
  if (kind === SUM) return floatAt(sums, 0);
  if (kind === RATIO) return ratio(sums);
  return kind === WELCH ? welch(floatAt(sums, 0), floatAt(sums, 1)) : regression(sums);
}
