import type { Alternative } from '../settings';

/** One side of the null. */
export interface NullSide {
  /** 1 for high scores, −1 for low ones. */
  readonly sign: number;
  /** Ascending: what sign · score must reach to be as extreme as each point of the curve. */
  readonly cuts: Float64Array;
}

/** What a method finds. */
export interface TailChances {
  readonly how: 'enumeration' | 'exact-law' | 'tilting' | 'shuffling' | 'splitting';
  /** Of reaching each point of the curve, in any of the tails. The last is ln p. */
  readonly logChances: readonly number[];
  /** Of ln p. */
  readonly standardError: number;
}

/** The values that count as extreme: those on one side, or those as far from the centre on either. */
export interface Region {
  readonly alternative: Alternative;
  readonly centre: number;
  /** A typical value of the statistic, where the curve starts. */
  readonly middle: number;
}

/** Constant groups have an infinite statistic, which rounding leaves merely huge in the labellings that tie with them. */
const HUGE = 1e6;

const finite = (value: number): number => (Math.abs(value) === Infinity ? Math.sign(value) * HUGE : value);

/** The least x at which a rising function reaches `target`, or Infinity. */
function leastReaching(rising: (x: number) => number, target: number, scale: number): number {
  let reach = scale || 1;
  while (reach < 1e100 && !(rising(reach) >= target && rising(-reach) < target)) reach *= 16;
  if (!(rising(reach) >= target)) return Infinity;
  let [low, high] = [-reach, reach];
  for (let middle = 0, step = 0; step < 500 && middle > low && middle < high; middle = low / 2 + high / 2, step++) {
    if (rising(middle) >= target) high = middle;
    else low = middle;
  }
  return high;
}

/**
 * So many points of the curve, on the scale where larger is more extreme, and the tails whose chances add up to p at each.
 * The last point is that of the observed score.
 */
export function tailsOf(
  observedScore: number,
  tolerance: (score: number) => number,
  statisticOf: (score: number) => number,
  { alternative, centre, middle }: Region,
  count: number,
): { readonly points: number[]; readonly tails: NullSide[] } {
  const score = finite(observedScore);
  const observed = finite(statisticOf(score)) - centre;
  const ownSign = alternative === 'less' || (alternative === 'two-sided' && observed < 0) ? -1 : 1;
  const last = ownSign * observed;
  const first = Math.min(last, alternative === 'two-sided' ? Math.abs(middle - centre) : ownSign * (middle - centre));
  const points = Array.from({ length: count }, (_, at) => last - ((last - first) * (count - 1 - at)) / count);
  const tailOf = (sign: number): NullSide => {
    const distanceOf = (signed: number): number => sign * (statisticOf(sign * signed) - centre);
    const reached = points.map((point) => leastReaching(distanceOf, point, Math.abs(score)));
    // The observed labelling must count itself, however its statistic was rounded.
    const end = sign === ownSign ? sign * score : reached[count - 1];
    const cuts = Float64Array.from(reached, (cut, at) => (at === count - 1 ? end : Math.min(cut, end)));
    return { sign, cuts: cuts.map((cut) => (Number.isFinite(cut) ? cut - tolerance(cut) : cut)) };
  };
  // A statistic that is never negative has no second tail.
  const mirrored = alternative === 'two-sided' ? [tailOf(-ownSign)].filter(({ cuts }) => cuts[0] < Infinity) : [];
  return { points, tails: [tailOf(ownSign), ...mirrored] };
}
