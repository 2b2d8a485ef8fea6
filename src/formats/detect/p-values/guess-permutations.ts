import { type Precision, precisionOf, roundingError, sampleValues } from '../../precision';
import { SHORTEST_UNNAMED_NULL } from '../../vocabulary/names';
import { countOf, type PCells, smallestPositive } from './p-cells';
import type { Profile } from './profile';

const FEWEST_STEPS = 20;
const MOST_STEPS = 2_000_002;
const MOST_DECIMALS = 6;
/** With this many distinct values, a grid twice as fine would show itself 255 times in 256. */
const CONVINCING_COUNT = 8;
const LARGEST_CHANCE = 1e-4;
/** That of 99 permutations. */
const HIGHEST_FLOOR = 0.01;

/** Every value is a whole multiple of 1 / `steps`. */
export interface FractionGrid {
  readonly steps: number;
  /** The grid is that of the last printed decimal, so mere rounding would give it too. */
  readonly likeRounding: boolean;
}

const greatestCommonDivisor = (a: number, b: number): number => (b === 0 ? a : greatestCommonDivisor(b, a % b));
const isOnGrid = (value: number, steps: number, error: number): boolean =>
  Math.abs(value * steps - Math.round(value * steps)) <= error * steps;
const isUsualSize = (steps: number): boolean => steps % 100 <= 1;

/** A grid such as 1/1001, which rounding cannot explain: it must be too good a fit for chance. */
function fractionGrid(sample: readonly number[], precision: Precision): number | undefined {
  const errors = sample.map((value) => roundingError(value, precision));
  const fits = (steps: number): boolean => sample.every((value, index) => isOnGrid(value, steps, errors[index]));
  // Any finer grid comes within the rounding error of too many printed values.
  const most = Math.min(MOST_STEPS, 0.25 / errors[0]);
  for (let steps = Math.max(2, Math.floor(1 / (sample[0] + errors[0]))); steps < most; steps++) {
    if (!isOnGrid(sample[0], steps, errors[0]) || !fits(steps)) continue;
    const chance = errors.reduce((product, error) => product * Math.min(1, 2 * error * steps), steps);
    const isConvincing =
      chance < LARGEST_CHANCE && (sample.length >= CONVINCING_COUNT || (isUsualSize(steps) && steps >= 100));
    return isConvincing ? steps : undefined;
  }
  return undefined;
}

function decimalGrid(
  sample: readonly number[],
  { decimals }: Precision,
  countsPermutations: boolean,
): number | undefined {
  if (decimals > MOST_DECIMALS) return undefined;
  const finest = 10 ** decimals;
  const steps =
    finest / sample.reduce((divisor, value) => greatestCommonDivisor(divisor, Math.round(value * finest)), finest);
  if (sample.length >= CONVINCING_COUNT) return steps;
  // A few values suffice where the column is known to hold counts and reaches the first step of a customary grid.
  return countsPermutations && finest >= 1000 && Math.round(sample[0] * finest) === 1 ? finest : undefined;
}

/** The coarsest grid of fractions that holds all values, where the evidence for one is strong. */
export function findGrid(values: Float64Array, countsPermutations: boolean): FractionGrid | undefined {
  const sample = sampleValues(values);
  if (sample.length === 0) return undefined;
  const precision = precisionOf(sample);
  const steps = fractionGrid(sample, precision) ?? decimalGrid(sample, precision, countsPermutations);
  if (steps === undefined || steps < FEWEST_STEPS) return undefined;
  const likeRounding = steps === 10 ** precision.decimals;
  const holds = (value: number): boolean =>
    !(value > 0) ||
    isOnGrid(value, steps, value * 1e-9) ||
    (!likeRounding && isOnGrid(value, steps, roundingError(value, precision)));
  return values.every(holds) ? { steps, likeRounding } : undefined;
}

/** B for a whole table, and a phrase such as `from run.log` that says how it is known. */
export interface KnownPermutations {
  readonly count: number;
  readonly source: string;
  /** It follows from the p-values alone. */
  readonly isGuessed?: boolean;
}

/** The p-values that are counts over the full B. */
export function countedValues({ values }: PCells, { countedRange }: Profile): Float64Array {
  return countedRange ? values.filter((value) => value >= countedRange[0] && value <= countedRange[1]) : values;
}

/** Half counts double the grid, so B shows only where the floor is reached. */
function halfTiesPermutations(values: Float64Array, { steps }: FractionGrid): number | undefined {
  const smallest = smallestPositive(values) ?? 1;
  const step = Math.round(smallest * steps);
  if (step === 1) return steps - 1;
  return step === 2 && steps % 2 === 0 && countOf(values, smallest) > 1 ? steps / 2 - 1 : undefined;
}

function permutationsOnGrid(
  values: Float64Array,
  grid: FractionGrid,
  formula: Profile['formula'],
  hasZero: boolean,
): number | undefined {
  if (formula === 'half-ties') return halfTiesPermutations(values, grid);
  if (formula === 'plus-one') return grid.steps - 1;
  if (formula !== undefined && formula !== 'unknown') return grid.steps;
  // Nothing but the values speaks for a permutation test, and rounding or a small exact test gives a grid too.
  if (formula === undefined && (grid.steps < 100 || grid.likeRounding)) return undefined;
  return hasZero && grid.steps % 100 !== 1 ? grid.steps : grid.steps - 1;
}

/** Rounding would turn the smallest p-values into zeros. A floor piles them up on one value instead. */
function guessFromFloor({ values }: PCells, { formula }: Profile): KnownPermutations | undefined {
  const smallest = smallestPositive(values) ?? 1;
  if (smallest > HIGHEST_FLOOR || values.includes(0) || formula === 'plain' || formula === 'same-sign')
    return undefined;
  const steps = Math.round(1 / smallest);
  const tied = countOf(values, smallest);
  const next = countOf(values, smallestPositive(values.filter((value) => value > smallest)));
  if (tied < (steps >= 1000 && isUsualSize(steps) ? 3 : 5) || tied < 2 * next) return undefined;
  return {
    count: formula === 'with-identity' ? steps : steps - 1,
    source: `guessed, since ${tied} tests share the smallest p-value`,
    isGuessed: true,
  };
}

function guessFromGrid(cells: PCells, profile: Profile): KnownPermutations | undefined {
  if (profile.formula === 'same-sign' && !cells.gridColumn) return undefined;
  const { name, values } = cells.gridColumn ?? { name: cells.name, values: countedValues(cells, profile) };
  const grid = findGrid(values, profile.formula !== undefined);
  const count = grid && permutationsOnGrid(values, grid, profile.formula, cells.values.includes(0));
  if (!grid || count === undefined) return undefined;
  const caveat = grid.likeRounding ? ' (more permutations, rounded, would look the same)' : '';
  return {
    count,
    source: `guessed, since the values of ${name} are multiples of 1/${grid.steps}${caveat}`,
    isGuessed: true,
  };
}

/** B from the p-values alone, where the evidence is strong. */
export const guessPermutations = (cells: PCells, profile: Profile): KnownPermutations | undefined =>
  guessFromGrid(cells, profile) ?? guessFromFloor(cells, profile);

const COUNT = '(\\d{1,3}(?:,\\d{3})+|\\d+(?:e\\+?\\d+)?)';
const STATED_COUNTS = [
  new RegExp(`(?:\\bB|\\bn_?perms?|n_?resamples|permutations)\\s*[=:]\\s*${COUNT}`, 'i'),
  new RegExp(`${COUNT}\\s+(?:\\w+\\s+)?(?:permutations|shuffles|randomi[sz]ations|spins)`, 'i'),
];

/** B as a title or comment states it, such as `# 10,000 permutations` or `n_perm = 999`. */
export function statedPermutations(preamble: string): KnownPermutations | undefined {
  const counts = STATED_COUNTS.map((pattern) => Number(pattern.exec(preamble)?.[1].replaceAll(',', '')));
  const count = counts.find((candidate) => candidate >= SHORTEST_UNNAMED_NULL);
  return count === undefined ? undefined : { count, source: 'from the lines above the table' };
}
