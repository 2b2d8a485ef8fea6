import { isKept, once } from './numeric/kept';
import { countAbove, countBelow } from './numeric/sorted';
import type { FitSettings } from './settings';

/** A symmetric null of 1,000 values rarely has a larger skewness, unless its tails are heavy. */
const LEAST_SKEWNESS = 0.3;
/** In root mean squares. Some 7% of a normal null lie further out, which is enough to count. */
const TAIL_START = 1.8;
/** With one tail this many times the other, the rules differ by a factor of 1.5 on its side, and of 2 on the other. */
const TAIL_RATIO = 3;
const LEAST_Z = 4;

export const doublesTail = ({
  alternative,
  twoSided,
  statistic,
}: Pick<FitSettings, 'alternative' | 'twoSided' | 'statistic'>): boolean =>
  alternative === 'two-sided' && twoSided === 'doubled' && statistic !== 'p-value';

/** The side of the null on which fewer values lie beyond the observed one. */
export function smallerTail(observed: number, permuted: Float64Array): 'greater' | 'less' {
  if (isKept(permuted)) {
    const sorted = once(permuted, ['sorted'], () => permuted.filter((value) => !Number.isNaN(value)).sort());
    return countAbove(sorted, observed) <= countBelow(sorted, observed) ? 'greater' : 'less';
  }
  let balance = 0;
  for (let i = 0; i < permuted.length; i++) balance += Number(permuted[i] > observed) - Number(permuted[i] < observed);
  return balance <= 0 ? 'greater' : 'less';
}

/** Whether folding the null and doubling the smaller tail give clearly different p-values, of which one is small enough to matter. */
export function rulesDisagree(
  observed: number,
  permuted: Float64Array,
  centre: number,
  { usable, squares, cubes }: Readonly<Record<'usable' | 'squares' | 'cubes', number>>,
  screen: number,
): boolean {
  const spread = Math.sqrt(squares / usable);
  if (!(Math.abs(cubes / usable) > LEAST_SKEWNESS * spread ** 3)) return false;
  const beyond = (distance: number): [own: number, other: number] => {
    let [upper, lower] = [0, 0];
    for (let i = 0; i < permuted.length; i++) {
      upper += Number(permuted[i] - centre >= distance);
      lower += Number(centre - permuted[i] >= distance);
    }
    return observed < centre ? [lower, upper] : [upper, lower];
  };
  const distance = Math.abs(observed - centre);
  const [own, other] = beyond(distance);
  if (Math.min(2 * own, own + other) >= screen * usable) return false;
  const isLopsided = ([a, b]: [number, number]): boolean =>
    Math.max(a, b) >= TAIL_RATIO * Math.min(a, b) && Math.abs(a - b) > LEAST_Z * Math.sqrt(a + b);
  return isLopsided([own, other]) || (distance > TAIL_START * spread && isLopsided(beyond(TAIL_START * spread)));
}
