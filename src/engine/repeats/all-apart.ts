import { FirstPlaces } from './first-places';
import { widestTie } from './partition';

/** A cell of the grid is this many ties wide, so that few values lie near its edge. */
const CELL_WIDTH = 32;
const MULTIPLIERS = [0x9e3779b1, 0x85ebca6b, 0xc2b2ae35, 0x27d4eb2f];
/** Enough to tell millions of permutations apart. */
export const NULLS_ON_GRID = MULTIPLIERS.length;

/** A Bloom filter. Unlike a table of a million hashes, it fits in the processor's cache. */
class HashBits {
  private readonly words: Int32Array;
  private readonly shift: number;

  constructor(mostHashes: number) {
    this.shift = Math.min(31, Math.clz32(mostHashes >> 1));
    this.words = new Int32Array(2 ** (32 - this.shift));
  }

  add(hash: number): void {
    this.words[Math.imul(hash, 0x2c1b3c6d) >>> this.shift] |= bitsOf(hash);
  }

  mayHave(hash: number): boolean {
    return (~this.words[Math.imul(hash, 0x2c1b3c6d) >>> this.shift] & bitsOf(hash)) === 0;
  }
}

const bitsOf = (hash: number): number => (1 << hash) | (1 << (hash >>> 11)) | (1 << (hash >>> 22));

/**
 * True if no two permutations are near each other in all of these nulls, which is the usual case. Only neighbours on a hashed grid
 * are compared, so it needs no sort. False proves nothing.
 */
export function areAllApart(nulls: readonly Float64Array[]): boolean {
  const { length } = nulls[0];
  const reaches = Float64Array.from(nulls, widestTie);
  const densities = reaches.map((reach) => 1 / (CELL_WIDTH * reach));
  const own = new Int32Array(length);
  const taken = new HashBits(length);
  const suspects: number[] = [];
  const cells = new Int32Array(2 ** NULLS_ON_GRID);
  for (let place = 0; place < length; place++) {
    let count = 1;
    cells[0] = 0;
    for (let at = 0; at < NULLS_ON_GRID; at++) {
      const position = nulls[at][place] * densities[at];
      // Not so a missing value, or one of a constant null.
      if (!(Math.abs(position) < 2 ** 31 && densities[at] > 0)) return false;
      const cell = Math.floor(position);
      const step = position - cell < 1 / CELL_WIDTH ? -1 : position - cell > 1 - 1 / CELL_WIDTH ? 1 : 0;
      for (let each = 0; each < count; each++) cells[each] += Math.imul(cell, MULTIPLIERS[at]);
      if (step === 0) continue;
      for (let each = 0; each < count; each++) cells[count + each] = cells[each] + step * MULTIPLIERS[at];
      count *= 2;
    }
    for (let each = 0; each < count; each++) if (taken.mayHave(cells[each])) suspects.push(cells[each], place);
    taken.add((own[place] = cells[0]));
  }
  const isNear = (a: number, b: number): boolean =>
    nulls.every((values, at) => Math.abs(values[a] - values[b]) <= reaches[at]);
  return !hasNeighbours(own, suspects, isNear);
}

/** `suspects` holds a cell and a place by turns. Whether such a place is near an earlier one whose own cell that is. */
function hasNeighbours(
  own: Int32Array,
  suspects: readonly number[],
  isNear: (a: number, b: number) => boolean,
): boolean {
  const sought = new HashBits(suspects.length);
  const [firsts, next] = [new FirstPlaces(suspects.length), new Int32Array(suspects.length).fill(-1)];
  for (let at = 0; at < suspects.length; at += 2) {
    sought.add(suspects[at]);
    const first = firsts.find(suspects[at], at);
    if (first !== at) [next[at], next[first]] = [next[first], at];
  }
  for (let place = 0; place < own.length; place++) {
    if (!sought.mayHave(own[place])) continue;
    for (let at = firsts.find(own[place], -1); at >= 0; at = next[at])
      if (place < suspects[at + 1] && isNear(place, suspects[at + 1])) return true;
  }
  return false;
}
