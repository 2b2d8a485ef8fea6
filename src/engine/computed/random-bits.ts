/** Added to a counter for each draw. It is odd, so the counter takes every 32-bit value before it repeats. */
export const COUNTER_STEP = 0x9e3779b9 | 0;

/**
 * 32 random bits from a counter. The hot loops keep the counter in a register, which a generator object would not allow,
 * and start it afresh from the seeded generator for each stretch of work.
 */
export function randomBits(counter: number): number {
  let bits = Math.imul(counter ^ (counter >>> 16), 0x21f0aaad);
  bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
  return bits ^ (bits >>> 15);
}

/** A whole number from 0 to `count` − 1. */
export const randomBelow = (count: number, counter: number): number =>
  (((randomBits(counter) >>> 1) * count) / 0x80000000) | 0;

/** The same from 16 bits, and so not quite evenly. That does for proposing a swap, if `count` is at most 65,536. */
export const roughlyBelow = (count: number, sixteenBits: number): number => Math.imul(sixteenBits, count) >>> 16;

export const startCounter = (uniform: () => number): number => (uniform() * 2 ** 32) | 0;
