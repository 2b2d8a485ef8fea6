/*
 * Draws a fixed number of each block's samples, each by its own chance, and adds up two values over those drawn.
 * Four draws are made at a time. The last samples of a block, or all of a small one, are drawn from a table so that the count
 * comes out right. Any before them are drawn independently, and the draw is weighted by the chance of the count that they leave.
 */
import { floatAt, intAt, setFloat, setInt } from './memory';
import { randomBits } from './random';

/** A chance of 1, as a threshold for 30 random bits. */
const CERTAIN: f64 = 1073741824;
/** Arithmetic on subnormal numbers is slow. */
const NEGLIGIBLE = 1e-150;

/** For each block: its samples, how many are drawn, and how many are in the table. */
let blocks: usize = 0;
let blockCount: i32 = 0;
/** Two for each sample. */
let values: usize = 0;
let table: usize = 0;
/** The chance that the samples from some one on give each count. */
let counts: usize = 0;
/** For each draw: four times the number that its block still lacks, its two sums, and its weight. */
let lacking: usize = 0;
let firstSums: usize = 0;
let secondSums: usize = 0;
let weights: usize = 0;
const generator = memory.data(64, 16);

export function setTilting(
  blockSizes: usize,
  count: i32,
  valuePairs: usize,
  thresholds: usize,
  countChances: usize,
  drawLacking: usize,
  drawFirstSums: usize,
  drawSecondSums: usize,
  drawWeights: usize,
): void {
  blocks = blockSizes;
  blockCount = count;
  values = valuePairs;
  table = thresholds;
  counts = countChances;
  lacking = drawLacking;
  firstSums = drawFirstSums;
  secondSums = drawSecondSums;
  weights = drawWeights;
}

/** Each row holds a sample's chance to be drawn, for each number that is lacking. At first that is from `least` to `most`. */
function tabulate(chances: usize, size: i32, least: i32, most: i32): void {
  memory.fill(counts, 0, 8 * (most + 1));
  setFloat(counts, 0, 1);
  for (let sample = size - 1; sample >= 0; sample--) {
    const chance = floatAt(chances, sample);
    const row = table + 4 * (most + 1) * sample;
    for (let count = min(most, size - sample); count >= max(1, least - sample); count--) {
      const drawn = chance * floatAt(counts, count - 1);
      const either = drawn + (1 - chance) * floatAt(counts, count);
      setFloat(counts, count, either > NEGLIGIBLE ? either : 0);
      setInt(row, count, either > NEGLIGIBLE ? i32(CERTAIN * (drawn / either) + 0.5) : 0);
    }
    const none = (1 - chance) * floatAt(counts, 0);
    setFloat(counts, 0, none > NEGLIGIBLE ? none : 0);
    setInt(row, 0, 0);
  }
}

function addWhere(sums: usize, value: v128, isDrawn: v128): void {
  v128.store(sums, f64x2.add(v128.load(sums), v128.and(value, i64x2.extend_low_i32x4_s(isDrawn))));
  v128.store(sums, f64x2.add(v128.load(sums, 16), v128.and(value, i64x2.extend_high_i32x4_s(isDrawn))), 16);
}

/** Decides one sample in all draws: by its row of the table, or if that is 0 by a fixed threshold. */
function decide(sample: i32, row: usize, fixed: i32, draws: i32, hasSecond: bool): void {
  const first = v128.load64_splat(values + 16 * sample);
  const second = v128.load64_splat(values + 16 * sample, 8);
  const lacks = lacking;
  const firsts = firstSums;
  const seconds = secondSums;
  // xoshiro128+ (Blackman & Vigna 2021), in each of four lanes.
  let a = v128.load(generator);
  let b = v128.load(generator, 16);
  let c = v128.load(generator, 32);
  let d = v128.load(generator, 48);
  for (let at: usize = 0, end: usize = 4 * draws; at < end; at += 16) {
    const bits = i32x4.shr_u(i32x4.add(a, d), 2);
    const carried = i32x4.shl(b, 9);
    c = v128.xor(c, a);
    d = v128.xor(d, b);
    b = v128.xor(b, c);
    a = v128.xor(a, d);
    c = v128.xor(c, carried);
    d = v128.or(i32x4.shl(d, 11), i32x4.shr_u(d, 21));

    let thresholds: v128;
    if (row) {
      thresholds = v128.load32_zero(row + load<u32>(lacks + at));
      thresholds = v128.load32_lane(row + load<u32>(lacks + at, 4), thresholds, 1);
      thresholds = v128.load32_lane(row + load<u32>(lacks + at, 8), thresholds, 2);
      thresholds = v128.load32_lane(row + load<u32>(lacks + at, 12), thresholds, 3);
    } else thresholds = i32x4.splat(fixed);
    const isDrawn = i32x4.lt_s(bits, thresholds);
    v128.store(lacks + at, i32x4.add(v128.load(lacks + at), i32x4.shl(isDrawn, 2)));
    addWhere(firsts + 2 * at, first, isDrawn);
    if (hasSecond) addWhere(seconds + 2 * at, second, isDrawn);
  }
  v128.store(generator, a);
  v128.store(generator, b, 16);
  v128.store(generator, c, 32);
  v128.store(generator, d, 48);
}

/** Weights each draw by the chance that the table gives what it lacks, as a share of the largest such chance. */
function weighByLack(draws: i32, most: i32, largest: f64): void {
  for (let draw = 0; draw < draws; draw++) {
    const count = intAt(lacking, draw) >> 2;
    const chance = count >= 0 && count <= most ? floatAt(counts, count) : 0;
    setFloat(weights, draw, (floatAt(weights, draw) * chance) / largest);
    if (chance === 0) setInt(lacking, draw, 0);
  }
}

/** Makes a multiple of four draws. Gives the logarithm of the factor that all their weights lack, also for no draws. */
export function drawTilted(chances: usize, draws: i32, hasSecond: bool): f64 {
  for (let at: usize = 0; at < 64; at += 8) store<u64>(generator + at, randomBits());
  memory.fill(firstSums, 0, 8 * draws);
  memory.fill(secondSums, 0, 8 * draws);
  for (let draw = 0; draw < draws; draw++) setFloat(weights, draw, 1);
  let logFactor: f64 = 0;
  for (let block = 0, start = 0; block < blockCount; block++) {
    const size = intAt(blocks, 3 * block);
    const taken = intAt(blocks, 3 * block + 1);
    const tabled = intAt(blocks, 3 * block + 2);
    const least = max(0, taken - (size - tabled));
    const most = min(taken, tabled);
    const tableStart = start + size - tabled;
    tabulate(chances + 8 * tableStart, tabled, least, most);
    let largest: f64 = 0;
    for (let count = 0; count <= most; count++) {
      if (count < least) setFloat(counts, count, 0);
      largest = max(largest, floatAt(counts, count));
    }
    logFactor += Math.log(largest);

    for (let draw = 0; draw < draws; draw++) setInt(lacking, draw, taken << 2);
    for (let sample = start; sample < start + size && draws > 0; sample++) {
      if (sample === tableStart && tabled < size) weighByLack(draws, most, largest);
      const row: usize = sample < tableStart ? 0 : table + 4 * (most + 1) * (sample - tableStart);
      decide(sample, row, i32(CERTAIN * floatAt(chances, sample) + 0.5), draws, hasSecond);
    }
    start += size;
  }
  return logFactor;
}
