// The distance between two groups' quantiles. Samples are numbered by rising value, and the tallies are each one's group.
import { total } from '../pairs';
import { floatAt, intAt } from './memory';
import { seatCount, tallyBytes } from './seats';

let values: usize = 0;
let groups: usize = 0;
/** Room for both groups' values in order, the second from `secondStart` bytes on. */
let sorted: usize = 0;
let secondStart: usize = 0;
/** The stretches on which both quantile functions are constant, an even number of them: two offsets into `sorted` for each. */
let places: usize = 0;
let widths: usize = 0;
let stretchCount: i32 = 0;

export function setQuantiles(
  ascending: usize,
  seatGroups: usize,
  room: usize,
  second: usize,
  offsets: usize,
  shares: usize,
  count: i32,
): void {
  values = ascending;
  groups = seatGroups;
  sorted = room;
  secondStart = second;
  places = offsets;
  widths = shares;
  stretchCount = count;
}

export function quantileDistance(state: usize): f64 {
  const room = sorted;
  let first = room;
  let second = room + secondStart;
  // Each value is written to both groups, and stays in the one that moves on. A branch would be mispredicted half the time.
  for (let sample = 0, count = seatCount, ascending = values; sample < count; sample++) {
    const step = usize(load<u8>(state + sample)) << 3;
    store<f64>(first, floatAt(ascending, sample));
    store<f64>(second, floatAt(ascending, sample));
    first += 8 - step;
    second += step;
  }
  let sum = f64x2.splat(0);
  for (let at = places, end = at + 8 * stretchCount, width = widths; at < end; at += 16, width += 16) {
    const own = v128.load64_lane(room + load<u32>(at, 8), v128.load64_zero(room + load<u32>(at)), 1);
    const other = v128.load64_lane(room + load<u32>(at, 12), v128.load64_zero(room + load<u32>(at, 4)), 1);
    const gap = f64x2.sub(own, other);
    sum = f64x2.add(sum, f64x2.mul(v128.load(width), f64x2.mul(gap, gap)));
  }
  return total(sum);
}

export function resetQuantiles(state: usize): f64 {
  for (let seat = 0; seat < seatCount; seat++) store<u8>(state + intAt(state + tallyBytes, seat), intAt(groups, seat));
  return quantileDistance(state);
}

export function haveSameValue(first: i32, second: i32): bool {
  return floatAt(values, first) === floatAt(values, second);
}

export function acceptQuantiles(state: usize, leaving: i32, coming: i32): void {
  const group = load<u8>(state + leaving);
  store<u8>(state + leaving, load<u8>(state + coming));
  store<u8>(state + coming, group);
}

export function tryQuantiles(state: usize, leaving: i32, coming: i32): f64 {
  acceptQuantiles(state, leaving, coming);
  const score = quantileDistance(state);
  acceptQuantiles(state, leaving, coming);
  return score;
}
