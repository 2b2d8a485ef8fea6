import { createScratch } from './numeric/scratch';
import { sortAscending } from './numeric/kernels';
import { countAbove, countBelow } from './numeric/sorted';
import type { FitSettings } from './settings';
import { findNearTies, tieWindows } from './near-ties';
import { doublesTail, rulesDisagree, smallerTail } from './two-sided';

export type Orientation = Pick<
  FitSettings,
  'alternative' | 'twoSided' | 'center' | 'statistic' | 'power' | 'rounding' | 'screen'
>;

/** A test on the scale where larger means more extreme. */
export interface OrientedTest {
  readonly statistic: number;
  /** The null, ascending and without missing values. */
  readonly sorted: Float64Array;
}

/** All that the empirical p-value needs. It costs one pass and no sort. */
export interface TestCounts {
  readonly statistic: number;
  readonly permutations: number;
  readonly exceeding: number;
  readonly ties: number;
  readonly offCentre: boolean;
  readonly skewed: boolean;
  readonly doubled: boolean;
  readonly unclearTies: boolean;
  /** Call it at most once, and be done with the result before the next count, which reuses its array. */
  readonly sortNull: () => Float64Array;
}

interface Axis {
  readonly centre: number;
  readonly sign: number;
  readonly folded: boolean;
}

/** The sums are of the centred values, before any folding. `nearest` is the distance from the statistic to the closest value that is no tie. */
type Counts = Readonly<Record<'usable' | 'above' | 'ties' | 'sum' | 'squares' | 'cubes' | 'nearest', number>>;

/** Values this close, relative to their size before centring, differ by rounding alone and count as equal. */
const TIE_TOLERANCE = 16 * Number.EPSILON;
/**
 * So do values this close relative to the null's spread. The rounding error of a statistic goes with the size of the data
 * behind it, which can be far larger than the statistic: think of a difference of mean body temperatures.
 */
const SPREAD_TOLERANCE = 1e-9;

const scratch = createScratch();

/** The statistic and a fresh copy of its null. */
export function orientTest(observed: number, permuted: Float64Array, settings: Orientation): OrientedTest {
  const { statistic, sortNull } = countTest(observed, permuted, settings);
  return { statistic, sorted: sortNull().slice() };
}

export function countTest(observed: number, permuted: Float64Array, settings: Orientation): TestCounts {
  const isPValue = settings.statistic === 'p-value';
  const raw = isPValue ? permuted.map(minusLog10) : permuted;
  const doubled = doublesTail(settings);
  const alternative = isPValue ? 'greater' : doubled ? smallerTail(observed, raw) : settings.alternative;
  const axis = {
    centre: centreOf(raw, settings.center),
    sign: alternative === 'less' ? -1 : 1,
    folded: alternative === 'two-sided',
  };
  const centred = (isPValue ? minusLog10(observed) : observed) - axis.centre;
  const statistic = onAxis(centred, axis.sign, axis.folded);
  const room = scratch(raw.length);
  const slack = Number.isFinite(statistic) ? TIE_TOLERANCE * (Math.abs(statistic) + Math.abs(axis.centre)) : 0;
  let counts = orientInto(room, raw, axis, statistic, slack);
  const values = counts.usable === room.length ? room : room.subarray(0, counts.usable);
  // The spread needs a sort, so it is found only where a value is close enough for its upper limit to matter.
  if (counts.nearest < SPREAD_TOLERANCE * (Math.abs(statistic) + 4 * Math.sqrt(counts.squares / counts.usable))) {
    sortAscending(values);
    const reach = Math.max(spreadOf(values), Math.abs(statistic - values[values.length >> 1]));
    counts = orientInto(
      room,
      raw,
      axis,
      statistic,
      Number.isFinite(reach) ? Math.max(slack, SPREAD_TOLERANCE * reach) : slack,
    );
  }
  const mean = counts.sum / counts.usable;
  const deviation = Math.sqrt(Math.max(0, counts.squares / counts.usable - mean * mean));
  const windows = tieWindows(observed, Math.max(deviation, Math.abs(centred - mean)), settings);
  const near =
    counts.nearest <= Math.max(windows.printed, windows.noise)
      ? findNearTies(values, statistic, counts, windows)
      : undefined;
  if (near) counts = orientInto(room, raw, axis, statistic, near.slack);
  const hasFixedCentre = axis.folded && typeof settings.center === 'number';
  const offCentre = hasFixedCentre && isOffCentre(counts);
  return {
    statistic: signedPower(statistic, settings.power),
    permutations: counts.usable,
    exceeding: counts.above + counts.ties,
    ties: counts.ties,
    offCentre,
    skewed:
      axis.folded &&
      !settings.twoSided &&
      !offCentre &&
      rulesDisagree(observed, raw, axis.centre, counts, settings.screen),
    doubled,
    unclearTies: near?.isUnclear ?? false,
    sortNull: () => sortOriented(values, statistic, axis.centre, settings.power),
  };
}

/** Adding 0 turns −0 into 0, which would otherwise sort by its place in the input. */
function onAxis(centred: number, sign: number, folded: boolean): number {
  return folded ? Math.abs(centred) : sign * centred + 0;
}

/** What is not a probability is missing. Sums of probabilities can overshoot 1 by rounding. */
function minusLog10(p: number): number {
  return p <= 1 + 1e-9 ? Math.max(0, -Math.log10(p)) : NaN;
}

function signedPower(value: number, power: number): number {
  return power === 1 ? value : Math.sign(value) * Math.abs(value) ** power;
}

/** From the values in order, so that it does not depend on the order that they came in. A mean leaves out infinite values. */
function centreOf(raw: Float64Array, center: Orientation['center']): number {
  if (typeof center === 'number') return center;
  const room = scratch(raw.length);
  let count = 0;
  for (let i = 0; i < raw.length; i++) if (!Number.isNaN(raw[i])) room[count++] = raw[i];
  const sorted = room.subarray(0, count);
  sortAscending(sorted);
  const median = sorted[(count - 1) >> 1] / 2 + sorted[count >> 1] / 2;
  if (center === 'median' && Number.isFinite(median)) return median;
  const finite = sorted.subarray(count - countAbove(sorted, -Infinity), countBelow(sorted, Infinity));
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
function isOffCentre({ usable, sum, squares }: Counts): boolean {
  const squaredMean = (sum / usable) ** 2;
  return usable > 25 && squaredMean > Math.max(0.25, 25 / usable) * (squares / usable - squaredMean);
}

/** The one pass that every test pays for, so it does all at once. */
function orientInto(
  values: Float64Array,
  raw: Float64Array,
  { centre, sign, folded }: Axis,
  statistic: number,
  slack: number,
): Counts {
  const low = statistic - slack;
  const high = statistic + slack;
  let usable = 0,
    above = 0,
    ties = 0,
    sum = 0,
    squares = 0,
    cubes = 0,
    nearest = Infinity;
  for (let i = 0; i < raw.length; i++) {
    const centred = raw[i] - centre;
    if (Number.isNaN(centred)) continue;
    sum += centred;
    squares += centred * centred;
    cubes += centred * centred * centred;
    let value = onAxis(centred, sign, folded);
    if (value > high) above++;
    else if (value >= low) {
      ties++;
      value = statistic;
    }
    values[usable++] = value;
    const distance = Math.abs(value - statistic);
    if (distance < nearest && distance > 0) nearest = distance;
  }
  return { usable, above, ties, sum, squares, cubes, nearest };
}

function sortOriented(sorted: Float64Array, statistic: number, centre: number, power: number): Float64Array {
  sortAscending(sorted);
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

/** The interquartile range, which no outlier can widen; 0 where it is not finite. */
function spreadOf(sorted: Float64Array): number {
  const spread = sorted[sorted.length - 1 - (sorted.length >> 2)] - sorted[sorted.length >> 2];
  return Number.isFinite(spread) ? spread : 0;
}

function mergeRoundingTies(sorted: Float64Array, centreSize: number): void {
  const slack = TIE_TOLERANCE * centreSize + SPREAD_TOLERANCE * spreadOf(sorted);
  for (let i = 1; i < sorted.length; i++) {
    const gap = sorted[i] - sorted[i - 1];
    if (gap < TIE_TOLERANCE * Math.abs(sorted[i]) + slack) sorted[i] = sorted[i - 1];
  }
}
