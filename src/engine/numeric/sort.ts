const BUCKETS_PER_VALUE = 2;
const CROWDED = 32;
const MOST_LEVELS = 4;

let counts = new Int32Array(0);

/**
 * Writes `source`, which holds no NaN and is used up, to `target` in ascending order.
 * A distribution sort: linear in time on the smooth or tied samples that nulls are, and the built-in sort where it would not be.
 */
export function sortInto(source: Float64Array, target: Float64Array): void {
  distribute(source, target, MOST_LEVELS);
  finishByInsertion(target);
}

/** Leaves no value further than `CROWDED` places from its own. */
function distribute(source: Float64Array, target: Float64Array, levels: number): void {
  const least = minimum(source);
  const range = maximum(source) - least;
  const buckets = BUCKETS_PER_VALUE * source.length;
  const density = (buckets - 1) / range;
  if (levels === 0 || !(density > 0 && density < Infinity)) {
    target.set(source);
    if (range !== 0) target.sort();
    return;
  }
  if (counts.length < buckets) counts = new Int32Array(buckets);
  else counts.fill(0, 0, buckets);
  countBuckets(source, least, density, counts);
  const crowded = countsToStarts(counts, buckets);
  scatter(source, least, density, counts, target);
  for (let i = 0; i < crowded.length; i += 2) redistribute(source, target, crowded[i], crowded[i + 1], levels - 1);
}

function redistribute(source: Float64Array, target: Float64Array, start: number, end: number, levels: number): void {
  let next = start + 1;
  while (next < end && target[next] === target[start]) next++;
  if (next === end) return;
  const bucket = target.subarray(start, end);
  source.set(bucket, start);
  distribute(source.subarray(start, end), bucket, levels);
}

function minimum(values: Float64Array): number {
  let least = Infinity;
  for (let i = 0; i < values.length; i++) if (values[i] < least) least = values[i];
  return least;
}

function maximum(values: Float64Array): number {
  let most = -Infinity;
  for (let i = 0; i < values.length; i++) if (values[i] > most) most = values[i];
  return most;
}

function countBuckets(source: Float64Array, least: number, density: number, sizes: Int32Array): void {
  for (let i = 0; i < source.length; i++) sizes[((source[i] - least) * density) | 0]++;
}

/** Returns the start and end of each crowded bucket. */
function countsToStarts(sizes: Int32Array, buckets: number): number[] {
  const crowded: number[] = [];
  let start = 0;
  for (let bucket = 0; bucket < buckets; bucket++) {
    const size = sizes[bucket];
    sizes[bucket] = start;
    if (size > CROWDED) crowded.push(start, start + size);
    start += size;
  }
  return crowded;
}

function scatter(source: Float64Array, least: number, density: number, starts: Int32Array, target: Float64Array): void {
  for (let i = 0; i < source.length; i++) {
    const value = source[i];
    target[starts[((value - least) * density) | 0]++] = value;
  }
}

function finishByInsertion(values: Float64Array): void {
  for (let i = 1; i < values.length; i++) {
    const value = values[i];
    if (values[i - 1] <= value) continue;
    let place = i;
    do {
      values[place] = values[place - 1];
      place--;
    } while (place > 0 && values[place - 1] > value);
    values[place] = value;
  }
}
