/** A design's relabellings in lexicographic order, as SciPy, itertools and R's combn list them. */
export interface Listing {
  /** How many traits there are, such as "sample 3 is in the first group". */
  readonly traits: number;
  /** Calls `visit` with the traits of each relabelling in turn, in an array that it reuses. */
  readonly forEach: (visit: (traits: readonly number[]) => void) => void;
}

/** Fills `places` places, each with one of the traits that `choices` allows after the earlier ones. */
function listing(traits: number, places: number, choices: (earlier: readonly number[]) => number[]): Listing {
  const extend = (chosen: number[], visit: (traits: readonly number[]) => void): void => {
    if (chosen.length === places) return visit(chosen);
    for (const trait of choices(chosen)) {
      chosen.push(trait);
      extend(chosen, visit);
      chosen.pop();
    }
  };
  return { traits, forEach: (visit) => extend([], visit) };
}

function range(from: number, to: number): number[] {
  const values: number[] = [];
  for (let value = from; value < to; value++) values.push(value);
  return values;
}

const signFlips = (pairs: number): Listing => listing(2 * pairs, pairs, ({ length }) => [2 * length, 2 * length + 1]);

const subsets = (samples: number, size: number): Listing =>
  listing(samples, size, (earlier) => range((earlier.at(-1) ?? -1) + 1, samples - size + earlier.length + 1));

const orders = (samples: number): Listing =>
  listing(samples ** 2, samples, (earlier) =>
    range(0, samples)
      .filter((sample) => earlier.every((trait) => trait % samples !== sample))
      .map((sample) => earlier.length * samples + sample),
  );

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
