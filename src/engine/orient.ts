import { createScratch } from './numeric/scratch';
import { derive, once } from './numeric/kept';
import { sortAscending } from './numeric/kernels';
import { countAbove, countBelow } from './numeric/sorted';
import {
  type OrientedAxis,
  type Counts,
  onAxis,
  type OrientedNull,
  orientNull,
  signedPower,
  SPREAD_TOLERANCE,
  spreadOf,
  TIE_TOLERANCE,
} from './oriented-null';
import type { Alternative, FitSettings } from './settings';
import { findNearTies, type NearTies, settleNearTies, tieWindows } from './near-ties';
import { doublesTail, rulesDisagree, smallerTail } from './two-sided';

export type Orientation = Pick<
  FitSettings,
  'alternative' | 'twoSided' | 'center' | 'statistic' | 'power' | 'rounding' | 'reportedCount' | 'screen'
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
  /** Under the doubled rule, the smaller tail. */
  readonly side: Alternative;
  readonly unclearTies: boolean;
  /** The counts without and with every value that may equal the statistic, as far as the digits show. Call it in place of `sortNull`. */
  readonly countRange: () => { readonly least: number; readonly most: number };
  /** Call it at most once, leave the result as it is, and be done with it before the next count, which reuses its array. */
  readonly sortNull: () => Float64Array;
}

const scratch = createScratch();

/** The statistic and a fresh copy of its null. */
export function orientTest(observed: number, permuted: Float64Array, settings: Orientation): OrientedTest {
  const { statistic, sortNull } = countTest(observed, permuted, settings);
  return { statistic, sorted: sortNull().slice() };
}

/** A test's null as `orientTest` gives it, on the given side and with no regard to any observed value. */
export function orientedNullOf(permuted: Float64Array, side: Alternative, settings: Orientation): Float64Array {
  return orientTest(NaN, permuted, { ...settings, alternative: side, twoSided: 'absolute' }).sorted;
}

/** The same values in the order of their permutations, with NaN for a missing one. */
export function orientInOrder(permuted: Float64Array, side: Alternative, settings: Orientation): Float64Array {
  const raw = rawNull(permuted, settings);
  const { centre, sign, folded } = axisOf(raw, side, settings);
  return raw.map((value) => signedPower(onAxis(value - centre, sign, folded), settings.power));
}

/** The sides on which tests with these settings can fall. */
export function possibleSides(settings: Orientation): Alternative[] {
  if (settings.statistic === 'p-value') return ['greater'];
  return doublesTail(settings) ? ['greater', 'less'] : [settings.alternative];
}

export function countTest(observed: number, permuted: Float64Array, settings: Orientation): TestCounts {
  const isPValue = settings.statistic === 'p-value';
  const raw = rawNull(permuted, settings);
  const doubled = doublesTail(settings);
  const side = isPValue ? 'greater' : doubled ? smallerTail(observed, raw) : settings.alternative;
  const axis = axisOf(raw, side, settings);
  const centred = (isPValue ? minusLog10(observed) : observed) - axis.centre;
  const statistic = onAxis(centred, axis.sign, axis.folded);
  const oriented = orientNull(raw, axis, statistic);
  let slack = Number.isFinite(statistic) ? TIE_TOLERANCE * (Math.abs(statistic) + Math.abs(axis.centre)) : 0;
  let counts = oriented.count(slack);
  // The spread needs a sort, so it is found only where a value is close enough for its upper limit to matter.
  if (counts.nearest < SPREAD_TOLERANCE * (Math.abs(statistic) + 4 * Math.sqrt(counts.squares / counts.usable))) {
    const values = oriented.ordered();
    const reach = Math.max(spreadOf(values), Math.abs(statistic - values[values.length >> 1]));
    if (Number.isFinite(reach)) slack = Math.max(slack, SPREAD_TOLERANCE * reach);
    counts = oriented.count(slack);
  }
  const mean = counts.sum / counts.usable;
  const deviation = Math.sqrt(Math.max(0, counts.squares / counts.usable - mean * mean));
  const windows = tieWindows(observed, Math.max(deviation, Math.abs(centred - mean)), settings);
  let near =
    counts.nearest <= Math.max(windows.printed, windows.noise)
      ? findNearTies((width) => oriented.justBelow(width), counts, windows)
      : undefined;
  if (near?.isUnclear && settings.reportedCount?.permutations === counts.usable)
    near = settledBy(settings.reportedCount.reaching, oriented, statistic, near, near.slack === windows.printed);
  if (near) counts = oriented.count((slack = Math.max(slack, near.slack)));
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
    side,
    unclearTies: near?.isUnclear ?? false,
    countRange: () => rangeWithin(oriented, Math.max(slack, windows.printed)),
    sortNull: () => oriented.finish(settings.power),
  };
}

function rangeWithin(oriented: OrientedNull, slack: number): ReturnType<TestCounts['countRange']> {
  const { above, ties } = oriented.count(slack);
  return { least: above, most: above + ties };
}

function settledBy(
  reaching: number,
  oriented: OrientedNull,
  statistic: number,
  near: NearTies,
  isPrinted: boolean,
): NearTies {
  const lower = oriented.justBelow(near.slack);
  const reach = settleNearTies(statistic, lower, { ...rangeWithin(oriented, near.slack), reaching }, isPrinted);
  return reach === undefined ? near : { slack: Math.min(reach, near.slack), isUnclear: false };
}

function rawNull(permuted: Float64Array, { statistic }: Orientation): Float64Array {
  return statistic === 'p-value' ? derive(permuted, ['-log10'], () => permuted.map(minusLog10)) : permuted;
}

function axisOf(raw: Float64Array, side: Alternative, { center }: Orientation): OrientedAxis {
  const centre = once(raw, ['centre', center], () => centreOf(raw, center));
  return { centre, sign: side === 'less' ? -1 : 1, folded: side === 'two-sided' };
}

/** What is not a probability is missing. Sums of probabilities can overshoot 1 by rounding. */
function minusLog10(p: number): number {
  return p <= 1 + 1e-9 ? Math.max(0, -Math.log10(p)) : NaN;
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
