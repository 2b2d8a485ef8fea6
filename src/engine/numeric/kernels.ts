import { createKernels, reserve } from './kernel-instance';

const SUM_COUNT = 8;
const MOST_GRID_LEVELS = 3;

const kernels = createKernels();

const SUMS = kernels.freeMemoryStart();
/** A gap before the values gives `lmeSums` room for its padding. */
const VALUES = SUMS + 8 * SUM_COUNT + 16;

let heap = new Float64Array(kernels.memory.buffer);

/** Copies values in, with room for `spare` more after them. That costs a hundredth of any kernel, and leaves callers their own arrays. */
function load(values: Float64Array, spare: number = 0): void {
  const end = VALUES + 8 * (values.length + spare);
  if (end > heap.byteLength) heap = new Float64Array(reserve(kernels, end));
  heap.set(values, VALUES / 8);
}

/** Sorts values that hold no NaN, in place. Where a radix sort would not be quick, the built-in one takes over. */
export function sortAscending(values: Float64Array): void {
  load(values, values.length);
  const end = VALUES + 8 * values.length;
  if (kernels.sortByGrid(VALUES, end, end, MOST_GRID_LEVELS)) values.set(heap.subarray(VALUES / 8, end / 8));
  else values.sort();
}

/** Σ ln(1 + ratio·y), which loses its digits where `ratio` is near 0. */
export function logOfProduct(y: Float64Array, ratio: number): number {
  load(y);
  return kernels.logOfProduct(VALUES, y.length, ratio);
}

/** Σ i·y[i], from i = 0. */
export function sumByRank(y: Float64Array): number {
  load(y, 1);
  return kernels.sumByRank(VALUES, y.length);
}

/** With l = ln(1 + ratio·y), q = dl/d(ratio) and e = exp(exponent·l), sums over the ascending `y`, each named for its terms. */
export function lmeSums(
  y: Float64Array,
  ratio: number,
  exponent: number,
): Record<'q' | 'qq' | 'e' | 'el' | 'eq' | 'ell' | 'elq' | 'eqq', number> {
  load(y);
  kernels.lmeSums(VALUES, y.length, ratio, exponent, SUMS);
  const at = SUMS / 8;
  return {
    q: heap[at],
    qq: heap[at + 1],
    e: heap[at + 2],
    el: heap[at + 3],
    eq: heap[at + 4],
    ell: heap[at + 5],
    elq: heap[at + 6],
    eqq: heap[at + 7],
  };
}

/** A² of the ascending `y`, measured from `origin`, where ln S = exponent · ln(1 + ratio·y). */
export function andersonDarlingSum(y: Float64Array, origin: number, ratio: number, exponent: number): number {
  load(y);
  return kernels.andersonDarling(VALUES, y.length, origin, ratio, exponent);
}

/** Fills `target` with `raw` on its axis, ties set to the statistic and NaN kept, and counts as it goes. */
export function orientAll(
  target: Float64Array,
  raw: Float64Array,
  { centre, sign, folded }: { centre: number; sign: number; folded: boolean },
  statistic: number,
  slack: number,
): Record<'usable' | 'above' | 'ties' | 'sum' | 'squares' | 'cubes' | 'nearest', number> {
  load(raw, 1);
  kernels.orient(VALUES, raw.length, centre, sign, Number(folded), statistic, slack, SUMS);
  target.set(heap.subarray(VALUES / 8, VALUES / 8 + raw.length));
  const at = SUMS / 8;
  return {
    usable: heap[at],
    above: heap[at + 1],
    ties: heap[at + 2],
    sum: heap[at + 3],
    squares: heap[at + 4],
    cubes: heap[at + 5],
    nearest: heap[at + 6],
  };
}

/** Fills `target` with the excesses of `values` in multiples of their mean, and returns that mean. */
export function scaleExcesses(target: Float64Array, values: Float64Array, threshold: number): number {
  load(values, 1);
  const unit = kernels.scaleExcesses(VALUES, values.length, threshold);
  target.set(heap.subarray(VALUES / 8, VALUES / 8 + values.length));
  return unit;
}

/** Whether two of the ascending values differ, but by less than `slack` plus a `share` of their size. */
export function hasCloseValues(sorted: Float64Array, share: number, slack: number): boolean {
  load(sorted, 1);
  return kernels.hasCloseValues(VALUES, sorted.length, share, slack) !== 0;
}
