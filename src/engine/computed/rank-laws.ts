import type { SumLaw, TwoClasses } from './two-classes';

/** Either law then takes at most about 20 million additions. */
const MOST_PAIRS = 10_000;
const MOST_SIGNS = 400;
const MOST_KEPT_NUMBERS = 2_000_000;

/** A sum that is `least` and a whole number of steps, up to `top` of them, with a symmetric law that depends only on the sizes. */
export interface UntiedRanks {
  readonly least: number;
  readonly step: number;
  readonly top: number;
  readonly key: string;
  /** How many labellings give each number of steps, up to half of `top`. */
  readonly count: () => Generator<void, Float64Array>;
}

/** ways[steps] = kept[steps] + ways[steps − shift], up to `top`. A generator's own loops run several times slower. */
function addShifted(ways: Float64Array, kept: Float64Array, shift: number, top: number): void {
  let steps = Math.min(ways.length - 1, top);
  for (; steps >= shift; steps--) ways[steps] = kept[steps] + ways[steps - shift];
  for (; steps >= 0; steps--) ways[steps] = kept[steps];
}

/** Mann and Whitney's recurrence. It only adds, so the far tail keeps all its digits. */
function* countRankSums(taken: number, others: number): Generator<void, Float64Array> {
  const ways = Array.from({ length: taken + 1 }, () => new Float64Array(((taken * others) >> 1) + 1).fill(1, 0, 1));
  for (let other = 1; other <= others; other++) {
    for (let own = 1; own <= taken; own++) addShifted(ways[own], ways[own - 1], own, own * other);
    yield;
  }
  return ways[taken];
}

function* countSignedRanks(signs: number): Generator<void, Float64Array> {
  const ways = new Float64Array(((signs * (signs + 1)) >> 2) + 1).fill(1, 0, 1);
  for (let rank = 1; rank <= signs; rank++) {
    addShifted(ways, ways, rank, (rank * (rank + 1)) / 2);
    yield;
  }
  return ways;
}

const isEvenlySpaced = (sorted: Float64Array, step: number): boolean =>
  step > 0 && sorted.every((value, at) => value === sorted[0] + at * step);

/** Knows rank sums and signed ranks without ties by their values, whichever statistic they serve. */
export function asUntiedRanks({ sizes, taken: [taken], sums }: TwoClasses): UntiedRanks | undefined {
  if (sums.length > 1) return undefined;
  const [{ base, gains }] = sums;
  if (sizes.length === 1) {
    const others = sizes[0] - taken;
    const sorted = gains.toSorted();
    const step = sorted[1] - sorted[0];
    if (taken * others > MOST_PAIRS || !isEvenlySpaced(sorted, step)) return undefined;
    const least = sorted.subarray(0, taken).reduce((sum, gain) => sum + gain, base);
    return { least, step, top: taken * others, key: `${taken} ${others}`, count: () => countRankSums(taken, others) };
  }
  const signs = sizes.length;
  if (signs > MOST_SIGNS || gains.length > 2 * signs) return undefined;
  const gaps = Float64Array.from(sizes, (_, pair) => Math.abs(gains[2 * pair] - gains[2 * pair + 1])).sort();
  if (!isEvenlySpaced(gaps, gaps[0])) return undefined;
  const least = sizes.reduce((sum, _, pair) => sum + Math.min(gains[2 * pair], gains[2 * pair + 1]), base);
  return {
    least,
    step: gaps[0],
    top: (signs * (signs + 1)) / 2,
    key: `${signs}`,
    count: () => countSignedRanks(signs),
  };
}

const laws = new Map<string, Float64Array>();

/** The chance of at most each number of steps, up to half of `top`. */
function* lowerTailOf({ key, top, count }: UntiedRanks): Generator<void, Float64Array> {
  const known = laws.get(key);
  if (known) return known;
  const ways = yield* count();
  for (let steps = 1; steps < ways.length; steps++) ways[steps] += ways[steps - 1];
  const all = ways[top >> 1] + ways[(top - 1) >> 1];
  const chances = ways.map((each) => each / all);
  if ([...laws.values()].reduce((sum, { length }) => sum + length, 0) > MOST_KEPT_NUMBERS) laws.clear();
  laws.set(key, chances);
  return chances;
}

export function* lawOfRanks(ranks: UntiedRanks): Generator<void, SumLaw> {
  const { least, step, top } = ranks;
  const lower = yield* lowerTailOf(ranks);
  const atMost = (steps: number): number =>
    steps < 0 ? 0 : steps < lower.length ? lower[steps] : 1 - atMost(top - steps - 1);
  return (line) => atMost(Math.floor(((line.sign > 0 ? least + top * step : -least) - line.least) / step));
}
