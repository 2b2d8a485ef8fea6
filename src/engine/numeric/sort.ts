import { createScratch } from './scratch';

const MOST_DIGIT_BITS = 11;
const LONGEST_INSERTION = 24;
const MOST_LEVELS = 3;

const spareScratch = createScratch();
const lowStarts = new Int32Array(1 << MOST_DIGIT_BITS);
const highStarts = new Int32Array(1 << MOST_DIGIT_BITS);

/** A value's key is its place on a grid over the range of the values: ((value − least) · density) | 0, of two digits. */
interface Grid {
  readonly least: number;
  readonly density: number;
  readonly digitBits: number;
}

/**
 * Sorts values that hold no NaN, in place: a radix sort by their place on a fine grid, then insertion within each cell.
 * That is linear in time on the smooth or tied samples that nulls are. Where it would not be, the built-in sort takes over.
 */
export function sortAscending(values: Float64Array): void {
  sortLevel(values, spareScratch(values.length), MOST_LEVELS);
}

function sortLevel(values: Float64Array, spare: Float64Array, levels: number): void {
  const grid = gridOver(values);
  if (levels === 0 || !(grid.density > 0 && grid.density < Infinity)) {
    values.sort();
    return;
  }
  findStarts(values, grid);
  scatter(values, spare, values.length, grid, 0, lowStarts);
  scatter(spare, values, values.length, grid, grid.digitBits, highStarts);
  for (let stuck = insertFrom(values, 1); stuck < values.length; ) {
    const { start, end } = cellAround(values, stuck, grid);
    sortLevel(values.subarray(start, end), spare, levels - 1);
    stuck = insertFrom(values, end);
  }
}

function gridOver(values: Float64Array): Grid {
  let least = Infinity;
  let most = -Infinity;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (value < least) least = value;
    if (value > most) most = value;
  }
  const digitBits = Math.min(MOST_DIGIT_BITS, 3 + ((33 - Math.clz32(values.length)) >> 1));
  return { least, density: ((1 << (2 * digitBits)) - 1) / (most - least), digitBits };
}

function findStarts(values: Float64Array, { least, density, digitBits }: Grid): void {
  const digits = 1 << digitBits;
  const lows = lowStarts.fill(0, 0, digits);
  const highs = highStarts.fill(0, 0, digits);
  for (let i = 0; i < values.length; i++) {
    const key = ((values[i] - least) * density) | 0;
    lows[key & (digits - 1)]++;
    highs[key >> digitBits]++;
  }
  countsToStarts(lows, digits);
  countsToStarts(highs, digits);
}

function countsToStarts(counts: Int32Array, digits: number): void {
  let start = 0;
  for (let digit = 0; digit < digits; digit++) {
    const count = counts[digit];
    counts[digit] = start;
    start += count;
  }
}

function scatter(from: Float64Array, to: Float64Array, length: number, grid: Grid, shift: number, starts: Int32Array): void {
  const { least, density } = grid;
  const mask = (1 << grid.digitBits) - 1;
  for (let i = 0; i < length; i++) {
    const value = from[i];
    to[starts[(((value - least) * density) >> shift) & mask]++] = value;
  }
}

/** Insertion sort, until it meets a value too far from its place. Returns that value's index, or else the length. */
function insertFrom(values: Float64Array, first: number): number {
  for (let i = first; i < values.length; i++) {
    const value = values[i];
    if (values[i - 1] <= value) continue;
    if (i >= LONGEST_INSERTION && values[i - LONGEST_INSERTION] > value) return i;
    let place = i;
    for (; place > 0 && values[place - 1] > value; place--) values[place] = values[place - 1];
    values[place] = value;
  }
  return values.length;
}

function cellAround(values: Float64Array, index: number, { least, density }: Grid): { start: number; end: number } {
  const keyAt = (i: number): number => ((values[i] - least) * density) | 0;
  const key = keyAt(index);
  let start = index;
  let end = index;
  while (start > 0 && keyAt(start - 1) === key) start--;
  while (end < values.length && keyAt(end) === key) end++;
  return { start, end };
}
