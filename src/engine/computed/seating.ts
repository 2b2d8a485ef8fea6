import gammaln from '@stdlib/math-base-special-gammaln';
import { COUNTER_STEP, randomBelow } from './random-bits';

/** One feature's values, none of them missing, each with its sample's label and block. */
export interface LabelledValues {
  readonly values: Float64Array;
  /** A group's number, counted from 0, or a score such as a dose. */
  readonly labels: Float64Array;
  readonly blocks: Int32Array;
}

/**
 * A design as a row of seats, each with a fixed label. To relabel the samples is to move the values among the seats of
 * their block. A block's seats lie together, and within it those of each label, with the commonest label last.
 */
export interface Seating {
  readonly labels: Float64Array;
  /** The seats that do not bear their block's last label. Filling these settles a labelling. */
  readonly free: Int32Array;
  /** The same, from which a walk picks. Those of a small group are repeated, since a swap there counts for most. */
  readonly movers: Int32Array;
  /** For each seat, the first seat after those of its label, and the first after those of its block. */
  readonly groupEnd: Int32Array;
  readonly blockEnd: Int32Array;
  /** ln of the number of labellings. */
  readonly logCount: number;
}

const MOST_REPEATS = 8;
/** A walk picks with 16 random bits. */
const MOST_MOVERS = 2 ** 16;

function moversOf(groups: readonly number[][]): Int32Array {
  const largest = groups.reduce((most, { length }) => Math.max(most, length), 0);
  const movers = groups.flatMap((seats) =>
    new Array<number[]>(Math.min(MOST_REPEATS, Math.floor(largest / seats.length))).fill(seats).flat(),
  );
  return Int32Array.from(movers.length <= MOST_MOVERS ? movers : groups.flat());
}

function grouped<Key>(items: readonly number[], keyOf: (item: number) => Key): number[][] {
  const groups = new Map<Key, number[]>();
  for (const item of items) {
    const group = groups.get(keyOf(item));
    if (group) group.push(item);
    else groups.set(keyOf(item), [item]);
  }
  return [...groups.values()];
}

/** Seats the values as they were observed. The order in which the samples came makes no difference. */
export function seat({ values, labels, blocks }: LabelledValues): { seating: Seating; values: Float64Array } {
  const sorted = [...values.keys()].sort(
    (a, b) => blocks[a] - blocks[b] || labels[a] - labels[b] || values[a] - values[b],
  );
  const order: number[] = [];
  const freeGroups: number[][] = [];
  const groupEnd = new Int32Array(values.length);
  const blockEnd = new Int32Array(values.length);
  let logCount = 0;
  for (const block of grouped(sorted, (sample) => blocks[sample])) {
    const end = order.length + block.length;
    blockEnd.fill(end, order.length, end);
    logCount += gammaln(block.length + 1);
    for (const group of grouped(block, (sample) => labels[sample]).sort((a, b) => a.length - b.length)) {
      const after = order.length + group.length;
      groupEnd.fill(after, order.length, after);
      logCount -= gammaln(group.length + 1);
      if (after < end) freeGroups.push(group.map((_, at) => order.length + at));
      for (const sample of group) order.push(sample);
    }
  }
  const seated = (column: Float64Array): Float64Array => Float64Array.from(order, (sample) => column[sample]);
  return {
    seating: {
      labels: seated(labels),
      free: Int32Array.from(freeGroups.flat()),
      movers: moversOf(freeGroups),
      groupEnd,
      blockEnd,
      logCount,
    },
    values: seated(values),
  };
}

/** Makes every labelling equally likely, whichever the values were in before. */
export function shuffle(values: Float64Array, { free, blockEnd }: Seating, counter: number): void {
  for (let at = 0; at < free.length; at++) {
    const here = free[at];
    counter = (counter + COUNTER_STEP) | 0;
    const there = here + randomBelow(blockEnd[here] - here, counter);
    const moved = values[there];
    values[there] = values[here];
    values[here] = moved;
  }
}

/** How many seats bear each group's number. */
export function groupSizes({ labels }: Seating): number[] {
  const sizes = new Array<number>(labels.reduce((most, label) => Math.max(most, label), 0) + 1).fill(0);
  for (const label of labels) sizes[label]++;
  return sizes;
}
