/*
 * The calibrated model's loops over all candidate laws, four at a time. Single precision is ample for weights that are
 * then sampled in 200 draws. A `count` of values is always a multiple of 4.
 */

/** A block's record: the byte offset of its step among a law's slopes, then floats. */
const BLOCK_BYTES: usize = 44;
const ALONG = 4;
const LOG_SLOPE = 8;
const GAINS = 12;
const HALF_PRECISIONS = 28;
/** A weight this far below the best, in its logarithm, is as good as 0 and still a normal float. */
const LEAST_LOG_WEIGHT: f32 = -40;

function splatAt(at: usize): v128 {
  return v128.load32_splat(at);
}

function sumOf(four: v128): f32 {
  return (
    f32x4.extract_lane(four, 0) +
    f32x4.extract_lane(four, 1) +
    f32x4.extract_lane(four, 2) +
    f32x4.extract_lane(four, 3)
  );
}

function lessSquare(sum: v128, surprise: v128, factor: usize): v128 {
  return f32x4.sub(sum, f32x4.mul(f32x4.mul(surprise, surprise), splatAt(factor)));
}

function plusProduct(sum: v128, a: v128, b: v128): v128 {
  return f32x4.add(sum, f32x4.mul(a, b));
}

/**
 * Runs four Kalman filters through the blocks for each of `count` laws, whose slopes lie in fours, `stride` bytes apart.
 * Writes four rows of log likelihoods, which start from the four floats at `starts`, and four rows of final log scales.
 */
export function filterLaws(
  slopes: usize,
  stride: usize,
  count: usize,
  blocks: usize,
  blockCount: usize,
  starts: usize,
  logLikelihoods: usize,
  logScales: usize,
): void {
  const row: usize = 4 * count;
  const end = blocks + BLOCK_BYTES * blockCount;
  for (let at: usize = 0; at < row; at += 16, slopes += stride) {
    let fitA = splatAt(starts),
      fitB = splatAt(starts + 4),
      fitC = splatAt(starts + 8),
      fitD = splatAt(starts + 12);
    let scaleA = f32x4.splat(0),
      scaleB = scaleA,
      scaleC = scaleA,
      scaleD = scaleA;
    for (let block = blocks; block < end; block += BLOCK_BYTES) {
      const step = slopes + load<u32>(block);
      const below = v128.load(step);
      const own = plusProduct(below, splatAt(block + ALONG), f32x4.sub(v128.load(step, 16), below));
      const reading = f32x4.sub(splatAt(block + LOG_SLOPE), own);
      let surprise = f32x4.sub(reading, scaleA);
      fitA = lessSquare(fitA, surprise, block + HALF_PRECISIONS);
      scaleA = plusProduct(scaleA, surprise, splatAt(block + GAINS));
      surprise = f32x4.sub(reading, scaleB);
      fitB = lessSquare(fitB, surprise, block + HALF_PRECISIONS + 4);
      scaleB = plusProduct(scaleB, surprise, splatAt(block + GAINS + 4));
      surprise = f32x4.sub(reading, scaleC);
      fitC = lessSquare(fitC, surprise, block + HALF_PRECISIONS + 8);
      scaleC = plusProduct(scaleC, surprise, splatAt(block + GAINS + 8));
      surprise = f32x4.sub(reading, scaleD);
      fitD = lessSquare(fitD, surprise, block + HALF_PRECISIONS + 12);
      scaleD = plusProduct(scaleD, surprise, splatAt(block + GAINS + 12));
    }
    v128.store(logLikelihoods + at, fitA);
    v128.store(logLikelihoods + row + at, fitB);
    v128.store(logLikelihoods + 2 * row + at, fitC);
    v128.store(logLikelihoods + 3 * row + at, fitD);
    v128.store(logScales + at, scaleA);
    v128.store(logScales + row + at, scaleB);
    v128.store(logScales + 2 * row + at, scaleC);
    v128.store(logScales + 3 * row + at, scaleD);
  }
}

/** exp(x) for x from LEAST_LOG_WEIGHT to 0, to a relative 4e-6: a power of two times a short series. */
function exponential(x: v128): v128 {
  const twos = f32x4.nearest(f32x4.mul(x, f32x4.splat(Mathf.LOG2E)));
  const rest = f32x4.sub(x, f32x4.mul(twos, f32x4.splat(Mathf.LN2)));
  const one = f32x4.splat(1);
  let series = plusProduct(f32x4.splat(1.0 / 24), rest, f32x4.splat(1.0 / 120));
  series = plusProduct(f32x4.splat(0.5), rest, plusProduct(f32x4.splat(1.0 / 6), rest, series));
  series = plusProduct(one, rest, plusProduct(one, rest, series));
  return i32x4.add(series, i32x4.shl(i32x4.trunc_sat_f32x4_s(twos), 23));
}

/** Writes likelihood times prior, from their logarithms and scaled so that the largest is 1. */
export function weigh(logLikelihoods: usize, logPriors: usize, count: usize, weights: usize): void {
  let most = f32x4.splat(-Infinity);
  for (let at: usize = 0; at < 4 * count; at += 16) {
    const logWeight = f32x4.add(v128.load(logLikelihoods + at), v128.load(logPriors + at));
    v128.store(weights + at, logWeight);
    most = f32x4.pmax(most, logWeight);
  }
  most = f32x4.pmax(most, v128.shuffle<f32>(most, most, 2, 3, 0, 1));
  most = f32x4.pmax(most, v128.shuffle<f32>(most, most, 1, 0, 3, 2));
  const least = f32x4.splat(LEAST_LOG_WEIGHT);
  for (let at = weights, end = weights + 4 * count; at < end; at += 16)
    v128.store(at, inline.always(exponential(f32x4.pmax(least, f32x4.sub(v128.load(at), most)))));
}

/** Systematic sampling: writes the indices of `draws` weights, ascending, each as often as its share asks. */
export function drawEvenly(weights: usize, count: usize, draws: usize, indices: usize): void {
  let total: f64 = 0;
  for (let at = weights, end = weights + 4 * count; at < end; at += 16) total += sumOf(v128.load(at));
  let running: f64 = 0;
  let four: usize = 0;
  for (let drawn: usize = 0; drawn < draws; drawn++) {
    const due = (total * (f64(drawn) + 0.5)) / f64(draws);
    for (; four + 4 < count; four += 4) {
      const next = running + sumOf(v128.load(weights + 4 * four));
      if (next >= due) break;
      running = next;
    }
    let index = four;
    for (let reached = running + load<f32>(weights + 4 * index); reached < due && index < four + 3;)
      reached += load<f32>(weights + 4 * ++index);
    store<u32>(indices + 4 * drawn, index);
  }
}

/** One round of EM for a mixture: adds to `sums` each of `rows` rows of likelihoods, divided by its mean under `shares`. */
export function addRatios(likelihoods: usize, rows: usize, count: usize, shares: usize, sums: usize): void {
  const bytes: usize = 4 * count;
  for (let row = likelihoods, end = likelihoods + rows * bytes; row < end; row += bytes) {
    let mean = f32x4.splat(0);
    for (let at: usize = 0; at < bytes; at += 16) mean = plusProduct(mean, v128.load(row + at), v128.load(shares + at));
    const inverse = f32x4.splat(1 / sumOf(mean));
    for (let at: usize = 0; at < bytes; at += 16)
      v128.store(sums + at, plusProduct(v128.load(sums + at), v128.load(row + at), inverse));
  }
}
