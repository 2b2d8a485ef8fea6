import { bestRules, type Counted, isTelling, type PrintedP } from './counting-rules';
import { momentsOf } from './margin';
import { countAbove, countBelow } from './numeric/sorted';

/** Standard errors by which a null's mean or median can miss its centre. */
const REACH = 4;
const MOST_TRIED = 1000;
const MOST_COMPARED = 30;
/** Some centre reproduces any one p-value, and often two. */
const FEWEST_TO_BE_SURE = 3;
const LEAST_SHARE = 0.75;

interface SortedTest extends PrintedP {
  readonly observed: number;
  readonly sorted: Float64Array;
}

function countedAbout(centre: number, { observed, sorted, p, error }: SortedTest): Counted {
  const [low, high] = [Math.min(observed, 2 * centre - observed), Math.max(observed, 2 * centre - observed)];
  const permutations = sorted.length;
  const inside = Math.max(0, countBelow(sorted, high) + countAbove(sorted, low) - permutations);
  const least = countBelow(sorted, low) + countAbove(sorted, high);
  return { p, error, least, most: permutations - inside, permutations, sides: 1 };
}

/** Halves, nearest to the middle first. Rank statistics have such centres, as do an AUC and a ratio. */
function halvesBetween(low: number, high: number): number[] {
  const step = 0.5 * 10 ** Math.max(0, Math.ceil(Math.log10((2 * (high - low)) / MOST_TRIED)));
  const [first, middle] = [Math.ceil(low / step), (low + high) / 2];
  const halves = Array.from({ length: Math.floor(high / step) - first + 1 }, (_, at) => (first + at) * step);
  return halves.sort((a, b) => Math.abs(a - middle) - Math.abs(b - middle));
}

/**
 * The centre other than 0, such as n₁n₂/2 for U, about which two-sided counts give these p-values best. The null's mean only
 * estimates it. It `isFitted` where so few p-values picked it from so many that their agreement proves nothing.
 */
export function findExactCentre(
  given: readonly (PrintedP & { readonly observed: number; readonly permuted: Float64Array })[],
): { readonly centre: number; readonly isFitted: boolean } | undefined {
  const tests = given
    .map((test) => ({ ...test, sorted: test.permuted.toSorted() }))
    .map((test) => ({ ...test, sorted: test.sorted.subarray(0, test.sorted.findLastIndex(Number.isFinite) + 1) }))
    .map((test) => ({ ...test, ...momentsOf(test.sorted) }));
  const average = (of: (test: (typeof tests)[number]) => number): number =>
    tests.reduce((sum, test) => sum + of(test), 0) / tests.length;
  const [mean, median] = [average((test) => test.mean), average(({ sorted }) => sorted[sorted.length >> 1])];
  // Tests that share their permutations may all miss in one direction.
  const reach = REACH * average(({ deviation, sorted }) => deviation / Math.sqrt(sorted.length));
  const [low, high] = [Math.min(mean, median) - reach, Math.max(mean, median) + reach];
  const level = Math.round(2 * median) / 2;
  if (!level || !Number.isFinite(level) || (low <= 0 && high >= 0)) return undefined;
  const centres = [...new Set([level, ...(Number.isFinite(high - low) ? halvesBetween(low, high) : [])])];
  const telling = tests.filter((test) => isTelling(test, test.sorted.length)).slice(0, MOST_COMPARED);
  const scores = centres.map((centre) => bestRules(telling.map((test) => countedAbout(centre, test))).matched);
  const best = Math.max(...scores);
  const isShown = best >= FEWEST_TO_BE_SURE && best >= LEAST_SHARE * telling.length;
  return { centre: centres[scores.indexOf(best)], isFitted: centres.length > 1 && !isShown };
}
