import { sumOf } from './arithmetic';

/** In standard deviations. Further out a null has too few values for their mean to be nearly normal. */
const REACH = 3.5;

/**
 * What two nulls are compared in: place, width, and the shape of the middle and the tails. Width matters most, since far
 * out 5% of it is a factor of six in p. They are smooth, so that rounding which splits a tie changes nothing.
 */
const TRAITS: readonly ((z: number) => number)[] = [(z) => z, (z) => z * z, Math.abs, (z) => z ** 3];

/** Enough of a null to compare another with it. Plain data, because it crosses threads. */
export interface NullSketch {
  readonly mean: number;
  readonly deviation: number;
  readonly count: number;
  readonly traits: readonly Spread[];
}

interface Spread {
  readonly mean: number;
  readonly variance: number;
}

type Scale = Pick<NullSketch, 'mean' | 'deviation'>;

function spreadOf(values: Float64Array): Spread {
  const mean = sumOf(values) / values.length;
  return { mean, variance: sumOf(values.map((value) => (value - mean) ** 2)) / values.length };
}

/** Each trait of each value. A missing value stays NaN. */
function traitsOf(values: Float64Array, { mean, deviation }: Scale): Float64Array[] {
  const scaled = values.map((value) => Math.max(-REACH, Math.min(REACH, (value - mean) / deviation)));
  return TRAITS.map((trait) => scaled.map(trait));
}

const present = (values: Float64Array): Float64Array => values.filter((value) => !Number.isNaN(value));

export function sketchNull(permuted: Float64Array): NullSketch {
  const { mean, variance } = spreadOf(permuted.filter(Number.isFinite));
  const scale = { mean, deviation: Math.sqrt(variance) || Math.abs(mean) || 1 };
  const usable = present(permuted);
  return { ...scale, count: usable.length, traits: traitsOf(usable, scale).map(spreadOf) };
}

/** By how many standard errors our shuffles differ from the file's null, in the trait in which they differ most. */
export function distanceFrom(sketch: NullSketch, shuffled: Float64Array): number {
  const ours = present(shuffled);
  const distances = traitsOf(ours, sketch).map((values, trait) => {
    const [own, other] = [spreadOf(values), sketch.traits[trait]];
    const error = Math.sqrt(Math.max(own.variance, other.variance) * (1 / ours.length + 1 / sketch.count));
    return Math.abs(own.mean - other.mean) / (error + 1e-9);
  });
  return Math.max(...distances);
}

/**
 * The same for several tests together, which shows a difference that is too small to see in any one. Tests that share
 * their permutations err together, so the file's share of the error is measured permutation by permutation.
 */
export function jointDistance(pairs: readonly { permuted: Float64Array; shuffled: Float64Array }[]): number {
  const longest = Math.max(0, ...pairs.map(({ permuted }) => permuted.length));
  const totals = TRAITS.map(() => ({ gap: 0, variance: 0, byPermutation: new Float64Array(longest) }));
  for (const { permuted, shuffled } of pairs) {
    const sketch = sketchNull(permuted);
    const ours = traitsOf(present(shuffled), sketch);
    traitsOf(permuted, sketch).forEach((values, trait) => {
      const [total, own, other] = [totals[trait], spreadOf(ours[trait]), sketch.traits[trait]];
      total.gap += own.mean - other.mean;
      total.variance += own.variance / ours[trait].length;
      values.forEach((value, at) => (total.byPermutation[at] += (value - other.mean) / sketch.count || 0));
    });
  }
  const distances = totals.map(
    ({ gap, variance, byPermutation }) =>
      Math.abs(gap) / (Math.sqrt(variance + sumOf(byPermutation.map((error) => error * error))) + 1e-9),
  );
  return Math.max(...distances);
}

/** A share of permutations that lies between two limits, as ties and rounding leave it. */
export interface CountedShare {
  readonly least: number;
  readonly most: number;
  readonly permutations: number;
}

/** −ln of Chernoff's bound on the chance of such a count, if the true p is the nearest one from `lower` to `upper`. */
export function countDeviance({ least, most, permutations }: CountedShare, lower: number, upper: number): number {
  if (least <= upper && most >= lower) return 0;
  const [share, p] = least > upper ? [least, upper] : [most, lower];
  const part = (seen: number, expected: number): number => (seen > 0 ? seen * Math.log(seen / expected) : 0);
  return permutations * (part(share, p) + part(1 - share, 1 - p));
}
