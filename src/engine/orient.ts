import { createScratch } from './numeric/scratch';
import { sortInto } from './numeric/sort';
import { countAbove } from './numeric/sorted';
import type { FitSettings } from './settings';

export type Orientation = Pick<FitSettings, 'alternative' | 'center' | 'statistic' | 'power'>;

/** A test on the scale where larger means more extreme. */
export interface OrientedTest {
  readonly statistic: number;
  /** The null, ascending and without missing values. */
  readonly sorted: Float64Array;
}

/** All that the empirical p-value needs. It costs one pass and no sort. */
export interface Tally {
  readonly statistic: number;
  readonly permutations: number;
  readonly exceeding: number;
  readonly ties: number;
  readonly offCentre: boolean;
  /** Call it at most once, and use the result before the next tally: both live in work arrays. */
  readonly sortNull: () => Float64Array;
}

/** Values this close, relative to their size before centring, differ by rounding alone and count as equal. */
const TIE_TOLERANCE = 16 * Number.EPSILON;

const usableScratch = createScratch();
const sortedScratch = createScratch();

/** The statistic and a fresh copy of its null. */
export function orientTest(observed: number, permuted: Float64Array, settings: Orientation): OrientedTest {
  const { statistic, sortNull } = tallyTest(observed, permuted, settings);
  return { statistic, sorted: sortNull().slice() };
}

export function tallyTest(observed: number, permuted: Float64Array, settings: Orientation): Tally {
  const isPValue = settings.statistic === 'p-value';
  const alternative = isPValue ? 'greater' : settings.alternative;
  const values = dropMissing(isPValue ? permuted.map(minusLog10) : permuted);
  const centre = centreOf(values, settings.center);
  const offCentre = alternative === 'two-sided' && typeof settings.center === 'number' && isOffCentre(values, centre);
  const sign = alternative === 'less' ? -1 : 1;
  const centred = sign * ((isPValue ? minusLog10(observed) : observed) - centre) + 0;
  const statistic = alternative === 'two-sided' ? Math.abs(centred) : centred;
  const { above, ties } = orientAndCount(values, centre, sign, alternative === 'two-sided', statistic);
  return {
    statistic: signedPower(statistic, settings.power),
    permutations: values.length,
    exceeding: above + ties,
    ties,
    offCentre,
    sortNull: () => sortOriented(values, statistic, centre, settings.power),
  };
}

/** What is not a probability is missing. Sums of probabilities can overshoot 1 by rounding. */
function minusLog10(p: number): number {
  return p <= 1 + 1e-9 ? Math.max(0, -Math.log10(p)) : NaN;
}

function signedPower(value: number, power: number): number {
  return power === 1 ? value : Math.sign(value) * Math.abs(value) ** power;
}

function dropMissing(permuted: Float64Array): Float64Array {
  const values = usableScratch(permuted.length);
  let count = 0;
  for (let i = 0; i < permuted.length; i++) if (!Number.isNaN(permuted[i])) values[count++] = permuted[i];
  return count === values.length ? values : values.subarray(0, count);
}

/** Taken from the finite values in order, so that it does not depend on the order that they came in. */
function centreOf(values: Float64Array, center: Orientation['center']): number {
  if (typeof center === 'number') return center;
  const sorted = sortedScratch(values.length);
  sortInto(values, sorted);
  values.set(sorted);
  const median = sorted[(sorted.length - 1) >> 1] / 2 + sorted[sorted.length >> 1] / 2;
  if (center === 'median' && Number.isFinite(median)) return median;
  const finite = sorted.subarray(sorted.length - countAbove(sorted, -Infinity), sorted.length - countAbove(sorted, Number.MAX_VALUE));
  if (finite.length === 0) return 0;
  const pivot = finite[finite.length >> 1];
  return pivot + compensatedSum(finite, pivot) / finite.length;
}

/** Kahan's sum of the values less `pivot`. Mirror images stay ties only if the mean is right to the last digits. */
function compensatedSum(values: Float64Array, pivot: number): number {
  let sum = 0;
  let lost = 0;
  for (let i = 0; i < values.length; i++) {
    const term = values[i] - pivot - lost;
    const next = sum + term;
    lost = next - sum - term;
    sum = next;
  }
  return sum;
}

/** The null's mean lies more than half a standard deviation, and more than five standard errors, from the centre. */
function isOffCentre(values: Float64Array, centre: number): boolean {
  let sum = 0;
  let squares = 0;
  for (let i = 0; i < values.length; i++) {
    const value = values[i] - centre;
    sum += value;
    squares += value * value;
  }
  const squaredMean = (sum / values.length) ** 2;
  return values.length > 25 && squaredMean > Math.max(0.25, 25 / values.length) * (squares / values.length - squaredMean);
}

function orientAndCount(values: Float64Array, centre: number, sign: number, fold: boolean, statistic: number): { above: number; ties: number } {
  const slack = Number.isFinite(statistic) ? TIE_TOLERANCE * (Math.abs(statistic) + Math.abs(centre)) : 0;
  const low = statistic - slack;
  const high = statistic + slack;
  let above = 0;
  let ties = 0;
  for (let i = 0; i < values.length; i++) {
    // Adding 0 turns −0 into 0, which would otherwise sort by its place in the input.
    let value = fold ? Math.abs(values[i] - centre) : sign * (values[i] - centre) + 0;
    if (value >= low) {
      if (value > high) above++;
      else {
        ties++;
        value = statistic;
      }
    }
    values[i] = value;
  }
  return { above, ties };
}

function sortOriented(values: Float64Array, statistic: number, centre: number, power: number): Float64Array {
  const sorted = sortedScratch(values.length);
  sortInto(values, sorted);
  if (sorted[0] === -Infinity) liftMinusInfinity(sorted, statistic);
  mergeRoundingTies(sorted, Math.abs(centre));
  if (power !== 1) for (let i = 0; i < sorted.length; i++) sorted[i] = signedPower(sorted[i], power);
  return sorted;
}

/** At the dull end of the null, an infinite value may as well be the least finite one: no count changes, and the moments exist. */
function liftMinusInfinity(sorted: Float64Array, statistic: number): void {
  const first = sorted.length - countAbove(sorted, -Infinity);
  if (sorted[first] < statistic) sorted.fill(sorted[first], 0, first);
}

function mergeRoundingTies(sorted: Float64Array, centreSize: number): void {
  for (let i = 1; i < sorted.length; i++) {
    const gap = sorted[i] - sorted[i - 1];
    if (gap < TIE_TOLERANCE * (Math.abs(sorted[i]) + centreSize)) sorted[i] = sorted[i - 1];
  }
}
