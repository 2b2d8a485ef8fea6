// SplitMix64 (Steele, Lea & Flood 2014).
/* eslint-disable no-loss-of-precision -- These are 64-bit integers. */
let counter: u64 = 0;

export function randomBits(): u64 {
  let bits = (counter += 0x9e3779b97f4a7c15);
  bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
  bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
  return bits ^ (bits >> 31);
}

export function seed(value: f64): void {
  counter = reinterpret<u64>(value);
  counter = randomBits();
}

/** A whole number from 0 to `count` − 1, from the lower 32 bits. */
export function below(count: i32, bits: u64): i32 {
  return i32((u64(u32(bits)) * u64(count)) >> 32);
}

export function uniform(): f64 {
  return f64(i64(randomBits() >> 11)) * (1.0 / 9007199254740992.0);
}
