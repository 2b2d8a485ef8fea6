/** A design's relabellings in lexicographic order, as SciPy, itertools and R's combn list them. */
export interface Listing {
  /** How many traits there are, such as "sample 3 is in the first group". */
  readonly traits: number;
  /** The traits of the first relabelling. */
  readonly first: () => Int32Array;
  /** Turns a relabelling's traits into those of the next. It must not be the last. */
  readonly advance: (own: Int32Array) => void;
}

/** Pair k has the trait 2k or 2k + 1, so the relabellings count in binary. */
const signFlips = (pairs: number): Listing => ({
  traits: 2 * pairs,
  first: () => new Int32Array(pairs).map((_, pair) => 2 * pair),
  advance(own) {
    let pair = pairs - 1;
    while (own[pair] & 1) own[pair--]--;
    own[pair]++;
  },
});

const subsets = (samples: number, size: number): Listing => ({
  traits: samples,
  first: () => new Int32Array(size).map((_, sample) => sample),
  advance(own) {
    let place = size - 1;
    while (own[place] === samples - size + place) place--;
    for (own[place++]++; place < size; place++) own[place] = own[place - 1] + 1;
  },
});

/** A sample in a place has the trait place × samples + sample. */
const orders = (samples: number): Listing => ({
  traits: samples ** 2,
  first: () => new Int32Array(samples).map((_, place) => place * samples + place),
  advance(own) {
    const swap = (a: number, b: number): void => {
      const shift = (own[b] % samples) - (own[a] % samples);
      own[a] += shift;
      own[b] -= shift;
    };
    let [pivot, larger] = [samples - 2, samples - 1];
    while (own[pivot] % samples > own[pivot + 1] % samples) pivot--;
    while (own[larger] % samples < own[pivot] % samples) larger--;
    swap(pivot, larger);
    for (let low = pivot + 1, high = samples - 1; low < high; low++, high--) swap(low, high);
  },
});

/** The designs that have just this many relabellings: 2ⁿ, n!, or a binomial coefficient with at least two in each group. */
export function listingsOfCount(count: number): Listing[] {
  const found = Number.isInteger(Math.log2(count)) ? [signFlips(Math.log2(count))] : [];
  for (let samples = 2, factorial = 2; factorial <= count; factorial *= ++samples)
    if (factorial === count) found.push(orders(samples));
  for (let size = 2, least = 6; least <= count; size++, least = (least * (4 * size - 2)) / size) {
    let [samples, ways] = [2 * size, least];
    while (ways < count) ways = (ways * ++samples) / (samples - size);
    if (ways === count) found.push(subsets(samples, size));
  }
  return found;
}

/** Whether blocks that are each split in half allow just this many relabellings. */
export function isCountOfHalvedBlocks(count: number): boolean {
  // A pair gives a factor of 2, so any power of 2 may be left over.
  for (let half = 2, ways = 6; ways <= count; half++, ways = (ways * (4 * half - 2)) / half)
    if (count % ways === 0 && isCountOfHalvedBlocks(count / ways)) return true;
  return Number.isInteger(Math.log2(count));
}
