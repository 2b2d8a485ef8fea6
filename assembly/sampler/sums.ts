// A score of sums, two at a time. Its tallies are the sums. Each sample has a row of values, and each seat one of weights.
import { finished } from './finish';
import { intAt, productChange, shiftedProduct } from './memory';
import { blockEnd, classEnd, free, freeCount, tallyBytes } from './seats';

let values: usize = 0;
let weights: usize = 0;
let shifts: usize = 0;
/** The sums if every sample had the weights of its block's last seat. Only the free seats then need a visit. */
let bases: usize = 0;
let tried: usize = 0;

export function setSums(valueRows: usize, weightRows: usize, shiftRow: usize, baseRow: usize, spareRow: usize): void {
  values = valueRows;
  weights = weightRows;
  shifts = shiftRow;
  bases = baseRow;
  tried = spareRow;
}

export function resetSums(state: usize): f64 {
  const width = tallyBytes;
  const samples = state + width;
  for (let pair: usize = 0; pair < width; pair += 16) {
    const shift = v128.load(shifts + pair);
    const column = values + pair;
    let sums = v128.load(bases + pair);
    for (let at = 0, count = freeCount; at < count;) {
      let seat = intAt(free, at);
      const end = intAt(classEnd, seat);
      const own = v128.load(weights + pair + width * seat);
      const last = v128.load(weights + pair + width * (intAt(blockEnd, seat) - 1));
      for (at += end - seat; seat < end; seat++) {
        const value = v128.load(column + width * intAt(samples, seat));
        sums = f64x2.add(sums, f64x2.sub(shiftedProduct(own, value, shift), shiftedProduct(last, value, shift)));
      }
    }
    v128.store(state + pair, sums);
  }
  return finished(state);
}

export function haveSameValues(first: i32, second: i32): bool {
  const width = tallyBytes;
  for (let pair: usize = 0; pair < width; pair += 16)
    if (v128.any_true(f64x2.ne(v128.load(values + pair + width * first), v128.load(values + pair + width * second))))
      return false;
  return true;
}

/** Writes the sums after a swap to `into`. */
export function swapSums(state: usize, into: usize, here: i32, there: i32, leaving: i32, coming: i32): void {
  const width = tallyBytes;
  for (let pair: usize = 0; pair < width; pair += 16) {
    const shift = v128.load(shifts + pair);
    const before = v128.load(values + pair + width * leaving);
    const after = v128.load(values + pair + width * coming);
    const change = f64x2.sub(
      productChange(v128.load(weights + pair + width * here), before, after, shift),
      productChange(v128.load(weights + pair + width * there), before, after, shift),
    );
    v128.store(into + pair, f64x2.add(v128.load(state + pair), change));
  }
}

export function trySums(state: usize, here: i32, there: i32, leaving: i32, coming: i32): f64 {
  inline.always(swapSums(state, tried, here, there, leaving, coming));
  return inline.always(finished(tried));
}

export function acceptSums(state: usize): void {
  for (let pair: usize = 0; pair < tallyBytes; pair += 16) v128.store(state + pair, v128.load(tried + pair));
}
