import { sortAscending } from '../numeric/kernels';
import { binnedCountBelow } from '../numeric/sorted';

/** Relative to the null's spread. The same labelling summed in another order, in single precision, differs by less. */
const TOLERANCE = 1e-5;
/** Up to this size, comparing all pairs of a class is quick. */
const LARGEST_SMALL_CLASS = 32;

/** For `some` of the values, a number that each shares with just those that equal it but for rounding. Missing values share −1. */
function tieGroupsOf(some: Float64Array, values: Float64Array): Int32Array {
  const present = new Float64Array(values.length);
  let count = 0;
  for (let at = 0; at < values.length; at++) if (!Number.isNaN(values[at])) present[count++] = values[at];
  const sorted = present.subarray(0, count);
  sortAscending(sorted);
  const low = sorted[count >> 4];
  const spread = sorted[count - 1 - (count >> 4)] - low;
  const slack = Number.isFinite(spread) ? TOLERANCE * spread : 0;
  let groups = 0;
  for (let at = 0; at < count; at++)
    if (groups === 0 || sorted[at] > sorted[groups - 1] + slack) sorted[groups++] = sorted[at];
  const starts = sorted.slice(0, groups);
  // The bins span three times the spread.
  const binOf = (value: number): number =>
    slack > 0 ? Math.max(0, Math.min(groups, Math.floor((groups * ((value - low) / spread + 1)) / 3))) : 0;
  const countBelow = binnedCountBelow(starts, groups, binOf);
  const found = new Int32Array(some.length).fill(-1);
  for (let at = 0; at < some.length; at++) {
    if (Number.isNaN(some[at])) continue;
    const below = countBelow(some[at]);
    found[at] = below < groups && starts[below] === some[at] ? below : below - 1;
  }
  return found;
}

/** The tie group of each value. */
export function tieGroups(values: Float64Array): Int32Array {
  return tieGroupsOf(values, values);
}

/** The places from 0 to `length` that are wanted. A typed array's own `filter` takes many times as long. */
export function placesWhere(length: number, isWanted: (place: number) => boolean): Int32Array {
  const places = new Int32Array(length);
  let count = 0;
  for (let place = 0; place < length; place++) if (isWanted(place)) places[count++] = place;
  return count < length ? places.slice(0, count) : places;
}

export function atPlaces(labels: Int32Array, places: Int32Array): Int32Array {
  const picked = new Int32Array(places.length);
  for (let at = 0; at < places.length; at++) picked[at] = labels[places[at]];
  return picked;
}

function valuesAt(values: Float64Array, places: Int32Array): Float64Array {
  const picked = new Float64Array(places.length);
  for (let at = 0; at < places.length; at++) picked[at] = values[places[at]];
  return picked;
}

/** Above the width of any tie group, its rounding included. */
export function widestTie(values: Float64Array): number {
  let [least, most] = [Infinity, -Infinity];
  for (let at = 0; at < values.length; at++) {
    if (values[at] < least) least = values[at];
    if (values[at] > most) most = values[at];
  }
  return 3 * TOLERANCE * (most - least);
}

/** Permutations, in classes that no test so far tells apart. */
export class Partition {
  /** For each permutation, the first of its class. */
  readonly firstOf: Int32Array;
  /** The permutations that are not alone in their class: class by class, and ascending in each. */
  private shared: Int32Array;

  constructor(length: number) {
    this.firstOf = new Int32Array(length);
    this.shared = placesWhere(length, () => true);
  }

  get hasRepeats(): boolean {
    return this.shared.length > 0;
  }

  split(values: Float64Array): void {
    const { firstOf } = this;
    // The usual case once the true classes are found, and it needs no sort.
    if (this.shared.every((at) => Object.is(values[at], values[firstOf[at]]))) return;
    this.releaseLoners(values);
    const { shared } = this;
    if (shared.length === 0) return;
    const groups = tieGroupsOf(valuesAt(values, shared), values);
    const leaders = leadersOf(atPlaces(firstOf, shared), groups, values.length);
    for (let at = 0; at < shared.length; at++) firstOf[shared[at]] = shared[leaders[at]];
    this.shared = inCompany(shared, leaders);
  }

  /** In a small class, a value far from all others is alone whatever the tie groups are. That spares finding most of them. */
  private releaseLoners(values: Float64Array): void {
    const { firstOf, shared } = this;
    const [classes, own] = [atPlaces(firstOf, shared), valuesAt(values, shared)];
    const reach = widestTie(values);
    let kept = 0;
    for (let start = 0, end = 0; start < shared.length; start = end) {
      while (end < shared.length && classes[end] === classes[start]) end++;
      for (let at = start; at < end; at++) {
        let isAlone = end - start <= LARGEST_SMALL_CLASS;
        for (let other = start; isAlone && other < end; other++)
          isAlone = other === at || Math.abs(own[at] - own[other]) > reach;
        if (isAlone) firstOf[shared[at]] = shared[at];
        else shared[kept++] = shared[at];
      }
    }
    this.shared = shared.subarray(0, kept);
  }
}

/** For each place, the first with its class and its tie group. A class's places must adjoin. */
function leadersOf(classes: Int32Array, groups: Int32Array, mostGroups: number): Int32Array {
  const leaders = new Int32Array(groups.length);
  const ofGroup = new Int32Array(mostGroups + 1).fill(-1);
  for (let at = 0, classStart = 0; at < groups.length; at++) {
    if (classes[at] !== classes[classStart]) classStart = at;
    if (ofGroup[groups[at] + 1] < classStart) ofGroup[groups[at] + 1] = at;
    leaders[at] = ofGroup[groups[at] + 1];
  }
  return leaders;
}

/** The members that share their leader with another, by a counting sort on it. */
function inCompany(members: Int32Array, leaders: Int32Array): Int32Array {
  const next = new Int32Array(members.length);
  for (let at = 0; at < members.length; at++) next[leaders[at]]++;
  let count = 0;
  for (let at = 0; at < members.length; at++) {
    const size = next[at];
    next[at] = size > 1 ? count : -1;
    if (size > 1) count += size;
  }
  const sorted = new Int32Array(count);
  for (let at = 0; at < members.length; at++) if (next[leaders[at]] >= 0) sorted[next[leaders[at]]++] = members[at];
  return sorted;
}

/** The sizes of the classes that these labels name. Labels are small numbers from −1 up. */
export function classSizes(labels: Int32Array): Int32Array {
  let largest = -1;
  for (let at = 0; at < labels.length; at++) largest = Math.max(largest, labels[at]);
  const sizes = new Int32Array(largest + 2);
  for (let at = 0; at < labels.length; at++) sizes[labels[at] + 1]++;
  let classes = 0;
  for (let at = 0; at < sizes.length; at++) if (sizes[at] > 0) sizes[classes++] = sizes[at];
  return sizes.subarray(0, classes);
}

export const pairsAmong = (count: number): number => (count * (count - 1)) / 2;
export const pairsWithin = (sizes: Int32Array): number => sizes.reduce((sum, size) => sum + pairsAmong(size), 0);
