import { derive, isKept, once } from './numeric/kept';
import { hasCloseValues, orientAll, sortAscending } from './numeric/kernels';
import { createScratch } from './numeric/scratch';
import { countAbove, countBelow } from './numeric/sorted';

export interface OrientedAxis {
  readonly centre: number;
  readonly sign: number;
  readonly folded: boolean;
}

/** The sums are of the centred values, before any folding. `nearest` is the distance from the statistic to the closest value that is no tie. */
export type Counts = Readonly<Record<'usable' | 'above' | 'ties' | 'sum' | 'squares' | 'cubes' | 'nearest', number>>;

/** A null on its axis, held against one statistic. */
export interface OrientedNull {
  /** Values within `slack` of the statistic are ties. The other methods go by the last count. */
  count(slack: number): Counts;
  /** The values that lie up to `width` below the statistic and are no ties. */
  justBelow(width: number): Float64Array;
  /** Ascending, for measuring only. Count again afterwards. */
  ordered(): Float64Array;
  /** Ascending, with the ties made equal and the power applied. */
  finish(power: number): Float64Array;
}

/** Values this close, relative to their size before centring, differ by rounding alone and count as equal. */
export const TIE_TOLERANCE = 16 * Number.EPSILON;
/**
 * So do values this close relative to the null's spread. The rounding error of a statistic goes with the size of the data
 * behind it, which can be far larger than the statistic: think of a difference of mean body temperatures.
 */
export const SPREAD_TOLERANCE = 1e-9;

const scratch = createScratch();

/** A kept null is sorted once and then searched. Any other costs a pass for each count, and is sorted only if it is fitted. */
export function orientNull(raw: Float64Array, axis: OrientedAxis, statistic: number): OrientedNull {
  return isKept(raw) ? searchedNull(raw, axis, statistic) : scannedNull(raw, axis, statistic);
}

function scannedNull(raw: Float64Array, axis: OrientedAxis, statistic: number): OrientedNull {
  const room = scratch(raw.length);
  let values = room;
  const ordered = (): Float64Array => (sortAscending(values), values);
  return {
    count(slack) {
      const counts = orientInto(room, raw, axis, statistic, slack);
      if (counts.usable < room.length) values = room.subarray(0, counts.usable);
      return counts;
    },
    justBelow: (width) => values.filter((value) => value < statistic && value >= statistic - width),
    ordered,
    finish: (power) => finishSorted(ordered(), statistic, axis.centre, power),
  };
}

function searchedNull(raw: Float64Array, axis: OrientedAxis, statistic: number): OrientedNull {
  const key = [axis.centre, axis.sign, axis.folded];
  const { sorted, totals } = once(raw, ['oriented', ...key], () => {
    const room = new Float64Array(raw.length);
    const totals = orientInto(room, raw, axis, NaN, 0);
    const sorted = room.subarray(0, totals.usable);
    sortAscending(sorted);
    return { sorted, totals };
  });
  let [firstTie, firstAbove] = [0, 0];
  return {
    count(slack) {
      if (Number.isNaN(statistic)) return totals;
      firstTie = countBelow(sorted, statistic - slack);
      firstAbove = sorted.length - countAbove(sorted, statistic + slack);
      const nearest = Math.min(
        statistic - sorted[firstTie - 1] || Infinity,
        sorted[firstAbove] - statistic || Infinity,
      );
      return { ...totals, above: sorted.length - firstAbove, ties: firstAbove - firstTie, nearest };
    },
    justBelow: (width) =>
      sorted.subarray(Number.isFinite(statistic) ? countBelow(sorted, statistic - width) : firstTie, firstTie),
    ordered: () => sorted,
    finish(power) {
      const finish = (): Float64Array =>
        finishSorted(sorted.slice().fill(statistic, firstTie, firstAbove), statistic, axis.centre, power);
      const movesTies = firstTie < firstAbove && (sorted[firstTie] < statistic || sorted[firstAbove - 1] > statistic);
      // Only in these two cases does the result depend on the statistic.
      return movesTies || sorted[0] === -Infinity ? finish() : derive(raw, ['finished', ...key, power], finish);
    },
  };
}

/** Adding 0 turns −0 into 0, which would otherwise sort by its place in the input. */
export function onAxis(centred: number, sign: number, folded: boolean): number {
  return folded ? Math.abs(centred) : sign * centred + 0;
}

export function signedPower(value: number, power: number): number {
  return power === 1 ? value : Math.sign(value) * Math.abs(value) ** power;
}

/** The one pass that every test pays for. The usable values end up at the start of `values`. */
function orientInto(
  values: Float64Array,
  raw: Float64Array,
  axis: OrientedAxis,
  statistic: number,
  slack: number,
): Counts {
  const counts = orientAll(values, raw, axis, statistic, slack);
  if (counts.usable < raw.length)
    for (let i = 0, kept = 0; i < raw.length; i++) if (!Number.isNaN(values[i])) values[kept++] = values[i];
  return counts;
}

function finishSorted(sorted: Float64Array, statistic: number, centre: number, power: number): Float64Array {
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
export function spreadOf(sorted: Float64Array): number {
  const spread = sorted[sorted.length - 1 - (sorted.length >> 2)] - sorted[sorted.length >> 2];
  return Number.isFinite(spread) ? spread : 0;
}

function mergeRoundingTies(sorted: Float64Array, centreSize: number): void {
  const slack = TIE_TOLERANCE * centreSize + SPREAD_TOLERANCE * spreadOf(sorted);
  if (!hasCloseValues(sorted, TIE_TOLERANCE, slack)) return;
  for (let i = 1; i < sorted.length; i++) {
    const gap = sorted[i] - sorted[i - 1];
    if (gap < TIE_TOLERANCE * Math.abs(sorted[i]) + slack) sorted[i] = sorted[i - 1];
  }
}
