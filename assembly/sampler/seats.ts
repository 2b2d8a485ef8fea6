// The design, as src/engine/computed/seats.ts lays it out. A state is a score's tallies, followed by the sample in each seat.
import { intAt, setInt } from './memory';
import { below, randomBits } from './random';

export let seatCount: i32 = 0;
export let free: usize = 0;
export let freeCount: i32 = 0;
export let movers: usize = 0;
export let moverCount: i32 = 0;
export let classEnd: usize = 0;
export let blockEnd: usize = 0;
export let tallyBytes: usize = 0;

export function setSeats(
  seats: i32,
  freeSeats: usize,
  freeLength: i32,
  moverSeats: usize,
  moverLength: i32,
  classEnds: usize,
  blockEnds: usize,
): void {
  seatCount = seats;
  free = freeSeats;
  freeCount = freeLength;
  movers = moverSeats;
  moverCount = moverLength;
  classEnd = classEnds;
  blockEnd = blockEnds;
}

export function setTallyBytes(bytes: usize): void {
  tallyBytes = bytes;
}

export function exchange(samples: usize, here: i32, there: i32): void {
  const leaving = intAt(samples, here);
  setInt(samples, here, intAt(samples, there));
  setInt(samples, there, leaving);
}

/** Makes every labelling equally likely, whichever the samples were in before. */
export function shuffle(samples: usize): void {
  const seats = free;
  const ends = blockEnd;
  let bits: u64 = 0;
  for (let at = 0, count = freeCount; at < count; at++) {
    bits = at & 1 ? bits >> 32 : randomBits();
    const here = intAt(seats, at);
    exchange(samples, here, here + below(intAt(ends, here) - here, bits));
  }
}
