import { first, second } from './pairs';

const MOST_DIGIT_BITS = 11;
const LONGEST_INSERTION: usize = 24 * 8;

const LOW_STARTS = memory.data(4 << MOST_DIGIT_BITS, 16);
const HIGH_STARTS = memory.data(4 << MOST_DIGIT_BITS, 16);

/** A value's place on a grid over the range of the values, a number of two digits. */
function keyOf(value: f64, least: f64, density: f64): u32 {
  // Adding 2^52 leaves the nearest whole number in the low bits, which is quicker than a conversion.
  return u32(reinterpret<u64>((value - least) * density + 4503599627370496.0));
}

function countsToStarts(counts: usize, digits: u32, start: usize): void {
  for (let at = counts, end = counts + 4 * digits; at < end; at += 4) {
    const count = load<u32>(at);
    store<u32>(at, start);
    start += 8 * count;
  }
}

function scatter(from: usize, end: usize, least: f64, density: f64, shift: u32, mask: u32, starts: usize): void {
  for (; from < end; from += 8) {
    const value = load<f64>(from);
    const start = starts + 4 * ((keyOf(value, least, density) >> shift) & mask);
    const to = load<u32>(start);
    store<u32>(start, to + 8);
    store<f64>(to, value);
  }
}

/** Insertion sort, until it meets a value too far from its place. Returns that value's address, or else `end`. */
function insertFrom(start: usize, from: usize, end: usize): usize {
  for (let at = from; at < end; at += 8) {
    const value = load<f64>(at);
    if (load<f64>(at - 8) <= value) continue;
    if (at - start >= LONGEST_INSERTION && load<f64>(at - LONGEST_INSERTION) > value) return at;
    let place = at;
    for (; place > start && load<f64>(place - 8) > value; place -= 8) store<f64>(place, load<f64>(place - 8));
    store<f64>(place, value);
  }
  return end;
}

/**
 * Sorts the doubles from `start` to `end`, which hold no NaN: a radix sort by their place on a fine grid, then insertion within each
 * cell, and a finer grid for a crowded cell, `levels` deep at most. That is linear in time on the smooth or tied samples that nulls are.
 * Returns false, with the values in some order, where it would not be. `spare` has room for as many values.
 */
export function sortByGrid(start: usize, end: usize, spare: usize, levels: i32): bool {
  let lows = f64x2.splat(load<f64>(end - 8));
  let highs = lows;
  for (let at = start; at + 8 < end; at += 16) {
    lows = f64x2.pmin(lows, v128.load(at));
    highs = f64x2.pmax(highs, v128.load(at));
  }
  const least = min(first(lows), second(lows));
  const most = max(first(highs), second(highs));
  const digitBits = min<u32>(MOST_DIGIT_BITS, 3 + ((33 - clz(u32((end - start) / 8))) >> 1));
  const digits: u32 = 1 << digitBits;
  const density = f64(digits * digits - 1) / (most - least);
  if (levels === 0 || !(density > 0 && density < Infinity)) return least === most;

  memory.fill(LOW_STARTS, 0, 4 * digits);
  memory.fill(HIGH_STARTS, 0, 4 * digits);
  for (let at = start; at < end; at += 8) {
    const key = keyOf(load<f64>(at), least, density);
    const low = LOW_STARTS + 4 * (key & (digits - 1));
    const high = HIGH_STARTS + 4 * (key >> digitBits);
    store<u32>(low, load<u32>(low) + 1);
    store<u32>(high, load<u32>(high) + 1);
  }
  countsToStarts(LOW_STARTS, digits, spare);
  countsToStarts(HIGH_STARTS, digits, start);
  scatter(start, end, least, density, 0, digits - 1, LOW_STARTS);
  scatter(spare, spare + end - start, least, density, digitBits, digits - 1, HIGH_STARTS);

  for (let stuck = insertFrom(start, start + 8, end); stuck < end;) {
    const key = keyOf(load<f64>(stuck), least, density);
    let cellStart = stuck;
    let cellEnd = stuck;
    while (cellStart > start && keyOf(load<f64>(cellStart - 8), least, density) === key) cellStart -= 8;
    while (cellEnd < end && keyOf(load<f64>(cellEnd), least, density) === key) cellEnd += 8;
    if (!sortByGrid(cellStart, cellEnd, spare, levels - 1)) return false;
    stuck = insertFrom(start, cellEnd, end);
  }
  return true;
}
