import { sortAscending } from '../numeric/kernels';
import { countAbove } from '../numeric/sorted';

/** Relative to the null's spread. The same labelling summed in another order, in single precision, differs by less. */
const TOLERANCE = 1e-5;

/** For each value, a number that it shares with just those values that equal it but for rounding. Missing values share −1. */
export function tieGroups(values: Float64Array): Int32Array {
  const sorted = values.filter((value) => !Number.isNaN(value));
  sortAscending(sorted);
  const spread = sorted[sorted.length - 1 - (sorted.length >> 4)] - sorted[sorted.length >> 4];
  const slack = Number.isFinite(spread) ? TOLERANCE * spread : 0;
  let groups = 0;
  for (const value of sorted) if (groups === 0 || value > sorted[groups - 1] + slack) sorted[groups++] = value;
  const starts = sorted.subarray(0, groups);
  return new Int32Array(values.length).map((_, at) =>
    Number.isNaN(values[at]) ? -1 : groups - 1 - countAbove(starts, values[at]),
  );
}

/** Permutations, in classes that no test so far tells apart. */
export class Partition {
  /** For each permutation, the first of its class. */
  readonly firstOf: Int32Array;
  /** The permutations that are not alone in their class, ascending. */
  private shared: Int32Array;

  constructor(length: number) {
    this.firstOf = new Int32Array(length);
    this.shared = this.firstOf.map((_, at) => at);
  }

  get hasRepeats(): boolean {
    return this.shared.length > 0;
  }

  split(values: Float64Array): void {
    const { firstOf, shared } = this;
    // The usual case once the true classes are found, and it needs no sort.
    if (shared.every((at) => Object.is(values[at], values[firstOf[at]]))) return;
    const groups = tieGroups(values);
    const firsts = new Map<number, number>();
    const hasCompany = new Uint8Array(firstOf.length);
    for (const at of shared) {
      const key = firstOf[at] * (firstOf.length + 1) + groups[at];
      const first = firsts.get(key);
      if (first === undefined) firsts.set(key, at);
      else hasCompany[at] = hasCompany[first] = 1;
      firstOf[at] = first ?? at;
    }
    this.shared = shared.filter((at) => hasCompany[at]);
  }
}

/** The sizes of the classes that these labels name. */
export function classSizes(labels: Iterable<number>): number[] {
  const sizes = new Map<number, number>();
  for (const label of labels) sizes.set(label, (sizes.get(label) ?? 0) + 1);
  return [...sizes.values()];
}

export const pairsAmong = (count: number): number => (count * (count - 1)) / 2;
export const pairsWithin = (sizes: readonly number[]): number => sizes.reduce((sum, size) => sum + pairsAmong(size), 0);
