import gammaln from '@stdlib/math-base-special-gammaln';
import type { CompiledTest } from './statistic';

/** A sign flip takes two seats. Splitting holds a few hundred labellings at least, which sets the limit. */
export const MOST_SEATS = 100_000;
/** For a score over pairs, which holds several n × n matrices. */
export const MOST_MATRIX_SEATS = 2_000;
const MOST_REPEATS = 8;

/**
 * A test's seats in the sampler's order. A block's seats lie together, and within it those of each class, with the largest
 * class last. Samples are numbered by the seat in which they were observed.
 */
export interface Seats {
  /** Each one's place in the compiled test. */
  readonly order: Int32Array;
  /** The seats outside their block's last class. Filling these settles a labelling. */
  readonly free: Int32Array;
  /** The same, from which a walk picks. Those of a small class are repeated, since a swap there counts for most. */
  readonly movers: Int32Array;
  /** For each seat, the first seat after those of its class, and the first after those of its block. */
  readonly classEnd: Int32Array;
  readonly blockEnd: Int32Array;
  /** ln of the number of labellings. */
  readonly logCount: number;
}

/** For each block, the seats of each of its classes, the smallest class first. */
function cellsOf({ classes, blocks }: CompiledTest): number[][][] {
  const found = new Map<number, Map<number, number[]>>();
  for (let seat = 0; seat < classes.length; seat++) {
    let block = found.get(blocks[seat]);
    if (!block) found.set(blocks[seat], (block = new Map<number, number[]>()));
    const cell = block.get(classes[seat]);
    if (cell) cell.push(seat);
    else block.set(classes[seat], [seat]);
  }
  return [...found.values()].map((block) => [...block.values()].sort((a, b) => a.length - b.length));
}

const logFactorial = (count: number): number => (count < 2 ? 0 : gammaln(count + 1));

function logCountOf(blocks: readonly number[][][]): number {
  let logCount = 0;
  for (const block of blocks) {
    const size = block.reduce((sum, cell) => sum + cell.length, 0);
    logCount += block.reduce((left, cell) => left - logFactorial(cell.length), logFactorial(size));
  }
  return logCount;
}

/** ln of the number of labellings. */
export const logLabellings = (compiled: CompiledTest): number => logCountOf(cellsOf(compiled));

export function arrangeSeats(compiled: CompiledTest): Seats {
  const { length } = compiled.classes;
  const most = compiled.score.kind === 'pairs' ? MOST_MATRIX_SEATS : MOST_SEATS;
  if (length > most) throw new RangeError(`This test has ${length} values to permute, and the limit is ${most}.`);
  const blocks = cellsOf(compiled);
  const [order, classEnd, blockEnd] = [new Int32Array(length), new Int32Array(length), new Int32Array(length)];
  const free: number[] = [];
  let largestFree = 0;
  let end = 0;
  for (const block of blocks) {
    const start = end;
    for (const cell of block) {
      const isFree = cell !== block[block.length - 1];
      if (isFree) largestFree = Math.max(largestFree, cell.length);
      const after = end + cell.length;
      for (const seat of cell) {
        if (isFree) free.push(end);
        classEnd[end] = after;
        order[end++] = seat;
      }
    }
    blockEnd.fill(end, start, end);
  }
  const movers: number[] = [];
  let repeats = 0;
  for (const seat of free) {
    if (seat === 0 || classEnd[seat - 1] === seat)
      repeats = Math.min(MOST_REPEATS, Math.floor(largestFree / (classEnd[seat] - seat)));
    for (let repeat = 0; repeat < repeats; repeat++) movers.push(seat);
  }
  return {
    order,
    free: new Int32Array(free),
    movers: new Int32Array(movers),
    classEnd,
    blockEnd,
    logCount: logCountOf(blocks),
  };
}
