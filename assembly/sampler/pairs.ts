/*
 * A score over pairs, under any weights. Its tallies are the tested sum and the residual's. A swap takes one pass over the
 * seats. Rows are padded with zeros to an even length.
 */
import { first, second, total } from '../pairs';
import { LEAST_SHARE_LEFT } from './finish';
import { floatAt, intAt, productChange, shiftedProduct } from './memory';
import { seatCount, tallyBytes } from './seats';

export let values: usize = 0;
export let rowBytes: usize = 0;
export let weights: usize = 0;
/** 0 if there is no residual. */
let residualWeights: usize = 0;
let residualTotal: f64 = 0;
/** For the tested sum and for the residual's. */
export let shifts: usize = 0;
const tried = memory.data(16, 16);

export function setPairs(matrix: usize, tested: usize, residual: usize, whole: f64, shiftPair: usize): void {
  values = matrix;
  rowBytes = 8 * ((seatCount + 1) & ~1);
  weights = tested;
  residualWeights = residual;
  residualTotal = whole;
  shifts = shiftPair;
}

export function finishPairs(sums: v128): f64 {
  if (!residualWeights) return first(sums);
  const left = residualTotal - second(sums);
  const least = LEAST_SHARE_LEFT * residualTotal;
  return first(sums) / (abs(left) > least ? left : least);
}

/** A row's values for the samples in two neighbouring seats. */
function gather(row: usize, samples: usize, seat: i32): v128 {
  return v128.load64_lane(row + 8 * intAt(samples, seat + 1), v128.load64_zero(row + 8 * intAt(samples, seat)), 1);
}

function rounded(weight: f64, value: f64, shift: f64): f64 {
  return weight * value + shift - shift;
}

function sumUnder(matrix: usize, samples: usize, shift: f64): f64 {
  const shiftPair = f64x2.splat(shift);
  let below = f64x2.splat(0);
  let rest: f64 = 0;
  for (let seat = 0; seat < seatCount; seat++) {
    const row = values + rowBytes * intAt(samples, seat);
    const weightRow = matrix + rowBytes * seat;
    for (let other = 0; other + 1 < seat; other += 2) {
      const product = shiftedProduct(v128.load(weightRow + 8 * other), gather(row, samples, other), shiftPair);
      below = f64x2.add(below, f64x2.sub(product, shiftPair));
    }
    if (seat & 1) rest += 2 * rounded(floatAt(weightRow, seat - 1), floatAt(row, intAt(samples, seat - 1)), shift);
    rest += rounded(floatAt(weightRow, seat), floatAt(row, intAt(samples, seat)), shift);
  }
  return 2 * total(below) + rest;
}

function changeUnder(matrix: usize, samples: usize, here: i32, there: i32, shift: f64): f64 {
  const leaving = intAt(samples, here);
  const coming = intAt(samples, there);
  const rowBefore = values + rowBytes * leaving;
  const rowAfter = values + rowBytes * coming;
  const hereWeights = matrix + rowBytes * here;
  const thereWeights = matrix + rowBytes * there;
  const shiftPair = f64x2.splat(shift);
  let change = f64x2.splat(0);
  for (let seat = 0, count = seatCount; seat < count; seat += 2) {
    const before = gather(rowBefore, samples, seat);
    const after = gather(rowAfter, samples, seat);
    const gained = productChange(v128.load(hereWeights + 8 * seat), before, after, shiftPair);
    const lost = productChange(v128.load(thereWeights + 8 * seat), before, after, shiftPair);
    change = f64x2.add(change, f64x2.sub(gained, lost));
  }
  // That pass took the two seats themselves for bystanders. In truth their pair stays, and their own entries trade places.
  const between = f64x2.splat(floatAt(hereWeights, there));
  const ownWeights = f64x2(floatAt(hereWeights, here), floatAt(thereWeights, there));
  const ownValues = f64x2(floatAt(rowBefore, leaving), floatAt(rowAfter, coming));
  const shared = f64x2.splat(floatAt(rowBefore, coming));
  change = f64x2.sub(change, productChange(ownWeights, ownValues, shared, shiftPair));
  change = f64x2.add(change, productChange(between, ownValues, shared, shiftPair));
  const traded = productChange(ownWeights, ownValues, f64x2(second(ownValues), first(ownValues)), shiftPair);
  return 2 * total(change) + total(traded);
}

export function resetPairs(state: usize): f64 {
  const tested = sumUnder(weights, state + tallyBytes, floatAt(shifts, 0));
  const residual = residualWeights ? sumUnder(residualWeights, state + tallyBytes, floatAt(shifts, 1)) : 0;
  v128.store(state, f64x2(tested, residual));
  return finishPairs(v128.load(state));
}

export function tryPairs(state: usize, here: i32, there: i32): f64 {
  const samples = state + tallyBytes;
  const tested = changeUnder(weights, samples, here, there, floatAt(shifts, 0));
  const residual = residualWeights ? changeUnder(residualWeights, samples, here, there, floatAt(shifts, 1)) : 0;
  v128.store(tried, f64x2.add(v128.load(state), f64x2(tested, residual)));
  return finishPairs(v128.load(tried));
}

export function acceptPairs(state: usize): void {
  v128.store(state, v128.load(tried));
}
