import { type Precision, precisionOf, roundingError, sampleValues } from './precision';

const FEWEST_STEPS = 20;
const MOST_STEPS = 2_000_002;
const MOST_DECIMALS = 6;
/** With this many distinct values, a grid twice as fine would show itself 255 times in 256. */
const CONVINCING_COUNT = 8;
const LARGEST_CHANCE = 1e-4;

/** Every value is a whole multiple of 1 / `steps`. */
export interface Grid {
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
export function findGrid(values: Float64Array, countsPermutations: boolean): Grid | undefined {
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
