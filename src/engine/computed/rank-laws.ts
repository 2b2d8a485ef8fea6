import { halfLinesOf, type TwoClasses } from './two-classes';
import type { NullSide, TailChances } from './tails';

/** Either law then takes at most about 20 million additions. */
const MOST_PAIRS = 10_000;
const MOST_SIGNS = 400;
const MOST_KEPT_NUMBERS = 2_000_000;

/** A sum that is `least` and a whole number of steps, up to `top` of them, with a symmetric law that depends only on the sizes. */
export interface RankLaw {
  readonly least: number;
  readonly step: number;
  readonly top: number;
  readonly key: string;
  /** How many labellings give each number of steps, up to half of `top`. */
  readonly count: () => Generator<void, Float64Array>;
}

/** Mann and Whitney's recurrence. It only adds, so the far tail keeps all its digits. */
function* countRankSums(taken: number, others: number): Generator<void, Float64Array> {
  const half = (taken * others) >> 1;
  const ways = Array.from({ length: taken + 1 }, () => new Float64Array(half + 1).fill(1, 0, 1));
  for (let other = 1; other <= others; other++) {
    for (let own = 1; own <= taken; own++) {
      const [row, fewer] = [ways[own], ways[own - 1]];
      let steps = Math.min(half, own * other);
      for (; steps >= own; steps--) row[steps] = fewer[steps] + row[steps - own];
      for (; steps >= 0; steps--) row[steps] = fewer[steps];
    }
    yield;
  }
  return ways[taken];
}

function* countSignedRanks(signs: number): Generator<void, Float64Array> {
  const ways = new Float64Array(((signs * (signs + 1)) >> 2) + 1).fill(1, 0, 1);
  for (let rank = 1; rank <= signs; rank++) {
    for (let steps = Math.min(ways.length - 1, (rank * (rank + 1)) / 2); steps >= rank; steps--)
      ways[steps] += ways[steps - rank];
    yield;
  }
  return ways;
}

const isEvenlySpaced = (sorted: Float64Array, step: number): boolean =>
  step > 0 && sorted.every((value, at) => value === sorted[0] + at * step);

/** Knows rank sums and signed ranks without ties by their values, whichever statistic they serve. */
export function rankLawOf({ sizes, taken: [taken], sums }: TwoClasses): RankLaw | undefined {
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

const kept = new Map<string, Float64Array>();

/** The chance of at most each number of steps, up to half of `top`. */
function* lowerTailOf({ key, top, count }: RankLaw): Generator<void, Float64Array> {
  const known = kept.get(key);
  if (known) return known;
  const ways = yield* count();
  for (let steps = 1; steps < ways.length; steps++) ways[steps] += ways[steps - 1];
  const all = ways[top >> 1] + ways[(top - 1) >> 1];
  const chances = ways.map((each) => each / all);
  if ([...kept.values()].reduce((sum, { length }) => sum + length, 0) > MOST_KEPT_NUMBERS) kept.clear();
  kept.set(key, chances);
  return chances;
}

export function* chancesByLaw(
  law: RankLaw,
  { finish }: TwoClasses,
  tails: readonly NullSide[],
): Generator<void, TailChances> {
  const lower = yield* lowerTailOf(law);
  const atMost = (steps: number): number =>
    steps < 0 ? 0 : steps < lower.length ? lower[steps] : 1 - atMost(law.top - steps - 1);
  const reaching = (sign: number, cut: number): number =>
    halfLinesOf(finish, sign, cut)?.reduce((chance, line) => {
      const largest = line.sign > 0 ? law.least + law.top * law.step : -law.least;
      return chance + atMost(Math.floor((largest - line.least) / law.step));
    }, 0) ?? 1 - reaching(-sign, -cut);
  const logChances = Array.from(tails[0].cuts, (_, point) =>
    Math.log(tails.reduce((chance, { sign, cuts }) => chance + reaching(sign, cuts[point]), 0)),
  );
  return { how: 'exact-law', logChances, standardError: 0 };
}
