import { concatenate } from '../../decode/matrix';
import { InputError } from '../../errors';
import { halfUnit, precisionOf } from '../../precision';
import { correlationOf, describeRange, deviationOf, meanOf, MOST_COMPARED_VALUES, quantileOf, thinned } from './values';

/**
 * `evidence` is −ln of a bound on the chance of such a difference. `shift` is in mean rank, on a scale from 0 to 1:
 * 0.05 is a spread 1.17 times as wide, and 0.15 one 1.6 times as wide or a move by half a standard deviation.
 */
interface Difference {
  readonly evidence: number;
  readonly shift: number;
}

const DOUBTFUL: Difference = { evidence: 12, shift: 0.05 };
const PLAIN: Difference = { evidence: 20, shift: 0.15 };
const VALUES_FOR_PRECISION = 10;
/** Ranking on a few values is much quicker than on all, and loses little. One less than a power of 2. */
const GRID_VALUES = 63;

/** A test's earlier values, and those of the batch. */
type Sides = readonly [earlier: Float64Array, later: Float64Array];

/** In a grid that is padded with Infinity. It has no branch, which random values would mispredict half of the time. */
function countBelow(padded: Float64Array, limit: number): number {
  let below = 0;
  for (let step = (GRID_VALUES + 1) >> 1; step > 0; step >>= 1)
    below += step & -Number(padded[below + step - 1] < limit);
  return below;
}

/** The mid-ranks of `place(value)`, from 0 to 1, on a grid of values from both sides. Those within `leeway` count as tied. */
function ranksOf(sides: Sides, grid: Float64Array, leeway: number, place: (value: number) => number): Sides {
  const sorted = new Float64Array(GRID_VALUES + 1).fill(Infinity);
  sorted.set(grid.map(place).sort());
  const rank = (side: Float64Array): Float64Array => {
    const ranks = new Float64Array(side.length);
    for (let at = 0; at < side.length; at++) {
      const value = place(side[at]);
      const below = countBelow(sorted, value - leeway);
      const notAbove = sorted[below] < value + leeway ? countBelow(sorted, value + leeway) : below;
      ranks[at] = (below + notAbove) / (2 * grid.length);
    }
    return ranks;
  };
  return [rank(sides[0]), rank(sides[1])];
}

/** Ranks of the values, which show a move, and of their distances from the median, which show another spread. */
function scoresOf(sides: Sides): readonly [location: Sides, spread: Sides] {
  const grid = thinned(concatenate(sides), GRID_VALUES);
  const centre = quantileOf(grid, 0.5);
  const size = meanOf(grid.map(Math.abs)) || 1;
  // Else a tied value that one side prints shorter would lie wholly above or below the other's.
  const leeway = Math.max(
    1e-6 * size,
    ...sides.map((side) => 1.001 * halfUnit(size, precisionOf([...side.subarray(0, VALUES_FOR_PRECISION)]))),
  );
  return [
    ranksOf(sides, grid, leeway, (value) => value),
    ranksOf(sides, grid, leeway, (value) => Math.abs(value - centre)),
  ];
}

/** Each permutation's mean over the tests. Permutations are independent, however closely the tests are correlated. */
function meanScores(tests: readonly Sides[]): Sides {
  const meanOn = (side: 0 | 1): Float64Array => {
    const means = new Float64Array(Math.min(...tests.map((sides) => sides[side].length)));
    for (const { [side]: scores } of tests)
      for (let at = 0; at < means.length; at++) means[at] += scores[at] / tests.length;
    return means;
  };
  return [meanOn(0), meanOn(1)];
}

/** By Bernstein's inequality, which needs no large sample and holds with any ties. */
function differenceOf(scores: Sides): Difference {
  const all = concatenate(scores);
  const fewer = scores[0].length < scores[1].length ? scores[0] : scores[1];
  const mean = meanOf(all);
  const gap = Math.abs(meanOf(fewer) - mean);
  let reach = 0;
  for (let at = 0; at < all.length; at++) reach = Math.max(reach, Math.abs(all[at] - mean));
  const variance = deviationOf(all) ** 2 * (1 - fewer.length / all.length);
  return {
    evidence: (fewer.length * gap ** 2) / (2 * variance + (2 * reach * gap) / 3),
    shift: Math.abs(meanOf(scores[0]) - meanOf(scores[1])),
  };
}

/** How surely two sides differ, for the tests together or for one of them, and the test that shows it best. */
function compare(tests: readonly Sides[]): {
  readonly reaches: (level: Difference) => boolean;
  readonly worst: number;
} {
  const scores = tests.map(scoresOf);
  const each = scores.map((kinds) => kinds.map(differenceOf));
  const joint = [0, 1].map((kind) => differenceOf(meanScores(scores.map((kinds) => kinds[kind]))));
  const strengths = each.map((kinds) => Math.max(...kinds.map(({ evidence }) => evidence || 0)));
  return {
    reaches: (level) =>
      [...joint, ...each.flat()].some(({ evidence, shift }) => evidence > level.evidence && shift > level.shift),
    worst: strengths.indexOf(Math.max(...strengths)),
  };
}

/** The stretches of an enumeration or of a swap chain differ by nature. Sorting alone is no sign of either. */
function isInSequence(values: Float64Array): boolean {
  const steps = values.subarray(1).map((value, at) => value - values[at]);
  const isSorted = steps.every((step) => step >= 0) || steps.every((step) => step <= 0);
  return !isSorted && correlationOf(values, values.subarray(1)) > Math.max(0.2, 2 / Math.sqrt(values.length));
}

const isSigned = (tests: readonly Sides[], side: 0 | 1): boolean =>
  tests.some((sides) => sides[side].some((value) => value < 0));

/** Compares each batch with the values that its tests had before, so that many small batches add up to a sure scale. */
export class BatchScales {
  private readonly earlier = new Map<number, Float64Array>();

  /** `isPooled`: the values come from many tests, so they are neither independent nor alike, and prove nothing. */
  constructor(
    private readonly names: readonly string[],
    private readonly firstNullOf: (test: number) => Float64Array,
    private readonly isPooled: boolean,
  ) {}

  /** Refuses a batch that is plainly another quantity, and warns of one that may be. `nulls` are a few of its tests'. */
  check(nulls: ReadonlyMap<number, Float64Array>, name: string, firstName: string): string[] {
    const compared = [...nulls]
      .map(([test, values]) => ({ test, sides: this.join(test, values) }))
      .filter(({ sides }) => sides.every(({ length }) => length > 1));
    const tests = compared.map(({ sides }) => sides);
    if (tests.length === 0) return [];
    const { reaches, worst } = compare(tests);
    if (!reaches(DOUBTFUL) || tests.filter((sides) => sides.every(isInSequence)).length > tests.length / 2) return [];
    const holdsSizes =
      isSigned(tests, 0) !== isSigned(tests, 1) &&
      !compare(tests.map(([earlier, later]) => [earlier.map(Math.abs), later.map(Math.abs)])).reaches(DOUBTFUL);
    if (holdsSizes)
      return [
        `One of ${name} and ${firstName} holds absolute values, and the other signed ones. Save both in the same way.`,
      ];
    const [earlier, later] = tests[worst].map(describeRange);
    const seen = `for “${this.names[compared[worst].test]}” its values lie mostly at ${later}, and the earlier ones at ${earlier}`;
    if (reaches(PLAIN) && !this.isPooled)
      throw new InputError(
        `${name} is on another scale than ${firstName}: ${seen}. Save the same statistic in both, or leave one out.`,
      );
    return [`${name} may be on another scale than ${firstName}: ${seen}. Check that both are the same statistic.`];
  }

  private join(test: number, values: Float64Array): Sides {
    const earlier = this.earlier.get(test) ?? this.firstNullOf(test);
    const room = MOST_COMPARED_VALUES - earlier.length;
    this.earlier.set(test, room > 0 ? concatenate([earlier, thinned(values, room)]) : earlier);
    return [earlier, values];
  }
}
