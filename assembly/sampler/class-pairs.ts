/*
 * A score over pairs whose weights depend only on the two seats' classes, as with groups. Trying a swap takes one step for
 * each class, and only making it takes a pass over the samples. The values lie on a grid, and their diagonal is kept apart.
 *
 * The tallies: the tested sum and the residual's; a table with the sum of the values between each two classes, and in a last
 * column each class's share of the diagonal; and for each other class than 0 a row with every sample's sum over that class.
 * The weights are a table of the same shape, with two in each cell.
 */
import { floatAt, intAt, productChange, setFloat, shiftedProduct } from './memory';
import { finishPairs, rowBytes, shifts, values, weights } from './pairs';
import { classEnd, seatCount, tallyBytes } from './seats';

let classes: usize = 0;
let classCount: i32 = 0;
let diagonal: usize = 0;
let rowTotals: usize = 0;
/** What the last swap that was tried would do: its two sums, its gain over each class, and a note for each cell that it changes. */
let spare: usize = 0;

/** Class 0 should be the largest. It has no row, since the others and the totals give it. */
export function setClassPairs(seatClasses: usize, count: i32, ownValues: usize, totals: usize, room: usize): void {
  spare = room;
  classes = seatClasses;
  classCount = count;
  diagonal = ownValues;
  rowTotals = totals;
}

function cellOf(row: i32, column: i32): i32 {
  return row * (classCount + 1) + column;
}

function rowOf(state: usize, group: i32): usize {
  return state + 16 + 8 * cellOf(classCount, 0) + rowBytes * (group - 1);
}

function addTo(state: usize, cell: i32, change: f64): void {
  setFloat(state + 16, cell, floatAt(state + 16, cell) + change);
}

function sumOver(row: usize, samples: usize, from: i32, to: i32): f64 {
  let sum: f64 = 0;
  for (let seat = from; seat < to; seat++) sum += floatAt(row, intAt(samples, seat));
  return sum;
}

export function resetClassPairs(state: usize): f64 {
  const samples = state + tallyBytes;
  const width = rowBytes;
  memory.fill(state, 0, tallyBytes);
  for (let seat = 0; seat < seatCount;) {
    const group = intAt(classes, seat);
    const end = intAt(classEnd, seat);
    const row = rowOf(state, group);
    // Four samples at a time, which saves most of the stores.
    for (; group > 0 && seat + 4 <= end; seat += 4) {
      const a = values + width * intAt(samples, seat);
      const b = values + width * intAt(samples, seat + 1);
      const c = values + width * intAt(samples, seat + 2);
      const d = values + width * intAt(samples, seat + 3);
      for (let at: usize = 0; at < width; at += 16) {
        const first = f64x2.add(v128.load(a + at), v128.load(b + at));
        const second = f64x2.add(v128.load(c + at), v128.load(d + at));
        v128.store(row + at, f64x2.add(v128.load(row + at), f64x2.add(first, second)));
      }
    }
    for (; group > 0 && seat < end; seat++) {
      const own = values + width * intAt(samples, seat);
      for (let at: usize = 0; at < width; at += 16)
        v128.store(row + at, f64x2.add(v128.load(row + at), v128.load(own + at)));
    }
    seat = end;
  }
  for (let seat = 0; seat < seatCount;) {
    const group = intAt(classes, seat);
    const end = intAt(classEnd, seat);
    let rest = sumOver(rowTotals, samples, seat, end);
    for (let other = 1; other < classCount; other++) {
      const sum = sumOver(rowOf(state, other), samples, seat, end);
      if (other <= group) addTo(state, cellOf(group, other), sum);
      rest -= sum;
    }
    addTo(state, cellOf(group, 0), rest);
    addTo(state, cellOf(group, classCount), sumOver(diagonal, samples, seat, end));
    seat = end;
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

/** What a change in one cell does to the two sums. It is noted at `note`, in case the swap is made. */
function tryChange(state: usize, note: usize, cell: i32, change: f64): v128 {
  const before = floatAt(state + 16, cell);
  store<f64>(note, before + change);
  store<i32>(note, cell, 8);
  const weight = v128.load(weights + 16 * cell);
  return productChange(weight, f64x2.splat(before), f64x2.splat(before + change), v128.load(shifts));
}

export function tryClassPairs(state: usize, here: i32, there: i32, leaving: i32, coming: i32): f64 {
  const own = intAt(classes, here);
  const other = intAt(classes, there);
  const count = classCount;
  const gains = spare + 16;
  let rest = floatAt(rowTotals, coming) - floatAt(rowTotals, leaving);
  for (let group = 1, row = rowOf(state, 1); group < count; group++, row += rowBytes) {
    const gain = floatAt(row, coming) - floatAt(row, leaving);
    setFloat(gains, group, gain);
    rest -= gain;
  }
  setFloat(gains, 0, rest);

  const shared = 2 * floatAt(values + rowBytes * leaving, coming);
  const ownGain = floatAt(gains, own);
  const otherGain = floatAt(gains, other);
  const diagonalGain = floatAt(diagonal, coming) - floatAt(diagonal, leaving);
  let note = gains + 8 * count;
  let sums = v128.load(state);
  sums = f64x2.add(sums, inline.always(tryChange(state, note, cellOf(own, own), 2 * ownGain - shared)));
  sums = f64x2.add(sums, inline.always(tryChange(state, note + 16, cellOf(other, other), -2 * otherGain - shared)));
  const across = otherGain - ownGain + shared;
  sums = f64x2.add(sums, inline.always(tryChange(state, note + 32, cellBetween(own, other), across)));
  sums = f64x2.add(sums, inline.always(tryChange(state, note + 48, cellOf(own, count), diagonalGain)));
  sums = f64x2.add(sums, inline.always(tryChange(state, note + 64, cellOf(other, count), -diagonalGain)));
  note += 80;
  for (let third = 0; count > 2 && third < count; third++) {
    if (third === own || third === other) continue;
    const gain = floatAt(gains, third);
    sums = f64x2.add(sums, inline.always(tryChange(state, note, cellBetween(own, third), gain)));
    sums = f64x2.add(sums, inline.always(tryChange(state, note + 16, cellBetween(other, third), -gain)));
    note += 32;
  }
  v128.store(spare, sums);
  return finishPairs(sums);
}

function addDifference(row: usize, gained: usize, lost: usize): void {
  for (let at: usize = 0, end = rowBytes; at < end; at += 16)
    v128.store(row + at, f64x2.add(v128.load(row + at), f64x2.sub(v128.load(gained + at), v128.load(lost + at))));
}

export function acceptClassPairs(state: usize, here: i32, there: i32, leaving: i32, coming: i32): void {
  v128.store(state, v128.load(spare));
  for (let note = spare + 16 + 8 * classCount, end = note + 16 * (2 * classCount + 1); note < end; note += 16)
    setFloat(state + 16, load<i32>(note, 8), load<f64>(note));
  const before = values + rowBytes * leaving;
  const after = values + rowBytes * coming;
  if (intAt(classes, here)) addDifference(rowOf(state, intAt(classes, here)), after, before);
  if (intAt(classes, there)) addDifference(rowOf(state, intAt(classes, there)), before, after);
}
