/*
 * A score over pairs whose weights depend only on the two seats' classes, as with groups. Trying a swap takes one step for
 * each class, and only making it takes a pass over the samples. The values lie on a grid, and their diagonal is kept apart.
 *
 * The tallies: the tested sum and the residual's; a table with the sum of the values between each two classes, and in a last
 * column each class's share of the diagonal; and for each class a row with every sample's sum over that class.
 * The weights are a table of the same shape, with two in each cell.
 */
import { floatAt, intAt, productChange, setFloat, shiftedProduct } from './memory';
import { finishPairs, rowBytes, shifts, values, weights } from './pairs';
import { seatCount, tallyBytes } from './seats';

let classes: usize = 0;
let classCount: i32 = 0;
let diagonal: usize = 0;
let rowTotals: usize = 0;

/** Class 0 should be the largest, since its row is found by subtraction. */
export function setClassPairs(seatClasses: usize, count: i32, ownValues: usize, totals: usize): void {
  classes = seatClasses;
  classCount = count;
  diagonal = ownValues;
  rowTotals = totals;
}

function cellOf(row: i32, column: i32): i32 {
  return row * (classCount + 1) + column;
}

function rowOf(state: usize, group: i32): usize {
  return state + 16 + 8 * cellOf(classCount, 0) + rowBytes * group;
}

function addTo(state: usize, cell: i32, change: f64): void {
  setFloat(state + 16, cell, floatAt(state + 16, cell) + change);
}

export function resetClassPairs(state: usize): f64 {
  const samples = state + tallyBytes;
  const width = rowBytes;
  const largest = rowOf(state, 0);
  memory.fill(state, 0, tallyBytes);
  for (let seat = 0; seat < seatCount; seat++) {
    const group = intAt(classes, seat);
    if (group === 0) continue;
    const row = rowOf(state, group);
    const own = values + width * intAt(samples, seat);
    for (let at: usize = 0; at < width; at += 16)
      v128.store(row + at, f64x2.add(v128.load(row + at), v128.load(own + at)));
  }
  for (let at: usize = 0; at < width; at += 16) {
    let rest = v128.load(rowTotals + at);
    for (let group = 1; group < classCount; group++) rest = f64x2.sub(rest, v128.load(largest + width * group + at));
    v128.store(largest + at, rest);
  }
  for (let seat = 0; seat < seatCount; seat++) {
    const group = intAt(classes, seat);
    const sample = intAt(samples, seat);
    for (let other = 0; other <= group; other++)
      addTo(state, cellOf(group, other), floatAt(largest + width * other, sample));
    addTo(state, cellOf(group, classCount), floatAt(diagonal, sample));
  }
  const shift = v128.load(shifts);
  let sums = f64x2.splat(0);
  for (let group = 0; group < classCount; group++)
    for (let other = 0; other <= classCount; other++) {
      if (other > group && other < classCount) continue;
      const cell = cellOf(group, other);
      const product = shiftedProduct(v128.load(weights + 16 * cell), v128.load64_splat(state + 16 + 8 * cell), shift);
      sums = f64x2.add(sums, f64x2.sub(product, shift));
    }
  v128.store(state, sums);
  return finishPairs(sums);
}

/** Only the cells on and below the diagonal are kept. Those below it have twice the weight. */
function cellBetween(group: i32, other: i32): i32 {
  return cellOf(max(group, other), min(group, other));
}

function changeAt(state: usize, cell: i32, change: f64, isMade: bool): v128 {
  const before = floatAt(state + 16, cell);
  if (isMade) setFloat(state + 16, cell, before + change);
  const weight = v128.load(weights + 16 * cell);
  return productChange(weight, f64x2.splat(before), f64x2.splat(before + change), v128.load(shifts));
}

function gainOver(state: usize, group: i32, leaving: i32, coming: i32): f64 {
  return floatAt(rowOf(state, group), coming) - floatAt(rowOf(state, group), leaving);
}

/** The two sums after a swap. If it is made, the table follows. */
function sumsAfter(state: usize, own: i32, other: i32, leaving: i32, coming: i32, isMade: bool): v128 {
  const shared = 2 * floatAt(values + rowBytes * leaving, coming);
  const ownGain = gainOver(state, own, leaving, coming);
  const otherGain = gainOver(state, other, leaving, coming);
  const diagonalGain = floatAt(diagonal, coming) - floatAt(diagonal, leaving);
  let sums = v128.load(state);
  sums = f64x2.add(sums, changeAt(state, cellOf(own, own), 2 * ownGain - shared, isMade));
  sums = f64x2.add(sums, changeAt(state, cellOf(other, other), -2 * otherGain - shared, isMade));
  sums = f64x2.add(sums, changeAt(state, cellBetween(own, other), otherGain - ownGain + shared, isMade));
  sums = f64x2.add(sums, changeAt(state, cellOf(own, classCount), diagonalGain, isMade));
  sums = f64x2.add(sums, changeAt(state, cellOf(other, classCount), -diagonalGain, isMade));
  for (let third = 0; third < classCount; third++) {
    if (third === own || third === other) continue;
    const gain = gainOver(state, third, leaving, coming);
    sums = f64x2.add(sums, changeAt(state, cellBetween(own, third), gain, isMade));
    sums = f64x2.add(sums, changeAt(state, cellBetween(other, third), -gain, isMade));
  }
  return sums;
}

export function tryClassPairs(state: usize, here: i32, there: i32, leaving: i32, coming: i32): f64 {
  return finishPairs(sumsAfter(state, intAt(classes, here), intAt(classes, there), leaving, coming, false));
}

export function acceptClassPairs(state: usize, here: i32, there: i32, leaving: i32, coming: i32): void {
  const own = intAt(classes, here);
  const other = intAt(classes, there);
  v128.store(state, sumsAfter(state, own, other, leaving, coming, true));
  const width = rowBytes;
  const ownRow = rowOf(state, own);
  const otherRow = rowOf(state, other);
  const before = values + width * leaving;
  const after = values + width * coming;
  for (let at: usize = 0; at < width; at += 16) {
    const gain = f64x2.sub(v128.load(after + at), v128.load(before + at));
    v128.store(ownRow + at, f64x2.add(v128.load(ownRow + at), gain));
    v128.store(otherRow + at, f64x2.sub(v128.load(otherRow + at), gain));
  }
}
