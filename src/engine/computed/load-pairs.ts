import type { Arena } from './arena';
import { gridShift, largestSize, sumOfSizes } from './arithmetic';
import type { LoadedScore } from './loaded-score';
import type { PairsScore } from './score';
import type { Seats } from './seats';

/** With fewer seats a class than this, a table of the classes saves nothing. */
const LEAST_SEATS_A_CLASS = 6;

/** The classes, numbered from the largest down. */
interface Classes {
  readonly ofSeat: Int32Array;
  /** Two seats of each, as the compiled test numbers them. They are the same if it has only one. */
  readonly members: readonly (readonly [number, number])[];
}

function classesOf(classes: Int32Array, order: Int32Array): Classes {
  const seats: number[][] = [];
  order.forEach((place, seat) => (seats[classes[place]] ??= []).push(seat));
  const bySize = seats.filter(Boolean).sort((a, b) => b.length - a.length);
  const ofSeat = new Int32Array(order.length);
  bySize.forEach((own, number) => own.forEach((seat) => (ofSeat[seat] = number)));
  return { ofSeat, members: bySize.map((own) => [order[own[0]], order[own[own.length - 1]]]) };
}

/** The weight between two seats of these classes, or without the second a seat's own. Rounding may have parted the others. */
function weightOf(matrix: Float64Array, { ofSeat, members }: Classes, own: number, other?: number): number {
  if (other === undefined) return matrix[members[own][0] * (ofSeat.length + 1)];
  return matrix[members[Math.min(own, other)][0] * ofSeat.length + members[Math.max(own, other)][1]];
}

/** The address of a symmetric matrix whose rows are padded to an even length. */
function putMatrix(arena: Arena, count: number, entry: (row: number, column: number) => number): number {
  const width = count + (count % 2);
  const start = arena.allocate(8 * width * count);
  const matrix = arena.floats(start, width * count);
  for (let row = 0; row < count; row++)
    for (let column = 0; column <= row; column++)
      matrix[row * width + column] = matrix[column * width + row] = entry(row, column);
  return start;
}

/** Each cell holds the tested weight and the residual's. */
function classTable(matrices: readonly Float64Array[], classes: Classes): Float64Array {
  const count = classes.members.length;
  const table = new Float64Array(2 * count * (count + 1));
  matrices.forEach((matrix, lane) => {
    for (let own = 0; own < count; own++) {
      const row = 2 * own * (count + 1) + lane;
      for (let other = 0; other <= own; other++)
        table[row + 2 * other] = (other < own ? 2 : 1) * weightOf(matrix, classes, own, other);
      table[row + 2 * count] = weightOf(matrix, classes, own);
    }
  });
  return table;
}

export function loadPairs(arena: Arena, score: PairsScore, { order }: Seats, seatClasses: Int32Array): LoadedScore {
  const { values, weights, residual } = score;
  const { length } = order;
  const classes = classesOf(seatClasses, order);
  const count = classes.members.length;
  const matrices = residual ? [weights, residual.weights] : [weights];
  const size = sumOfSizes(values);
  const shifts = arena.put(new Float64Array(matrices.map((matrix) => gridShift(size * largestSize(matrix)))));
  const valueOf = (row: number, column: number): number => values[order[row] * length + order[column]];

  if (count * LEAST_SEATS_A_CLASS > length) {
    const { ofSeat } = classes;
    const [tested, left = 0] = matrices.map((matrix) =>
      putMatrix(arena, length, (row, column) =>
        weightOf(matrix, classes, ofSeat[row], row === column ? undefined : ofSeat[column]),
      ),
    );
    arena.kernels.setPairs(putMatrix(arena, length, valueOf), tested, left, residual?.total ?? 0, shifts);
    const pass = matrices.length * length;
    return { kind: 'pairs', tallyBytes: 16, swapCost: 30 + 1.2 * pass, shuffleCost: pass * (5 + 0.3 * length) };
  }

  const shift = gridShift(size);
  const width = length + (length % 2);
  const [diagonal, rowTotals] = [new Float64Array(length), new Float64Array(width)];
  const matrix = putMatrix(arena, length, (row, column) => {
    const value = valueOf(row, column) + shift - shift;
    if (row === column) return ((diagonal[row] = value), 0);
    rowTotals[row] += value;
    rowTotals[column] += value;
    return value;
  });
  const table = arena.put(classTable(matrices, classes));
  arena.kernels.setPairs(matrix, table, residual ? table : 0, residual?.total ?? 0, shifts);
  arena.kernels.setClassPairs(
    arena.put(classes.ofSeat),
    count,
    arena.put(diagonal),
    arena.put(rowTotals),
    arena.allocate(32 + 40 * count),
  );
  return {
    kind: 'class-pairs',
    tallyBytes: 16 + 8 * (count * (count + 1) + (count - 1) * width),
    swapCost: 30 + 8 * count + 0.2 * length,
    shuffleCost: length * (5 + 2 * count + 0.1 * length),
  };
}
