import type { Arena } from './arena';
import { gridShift, largestSize, sumOfSizes } from './arithmetic';
import type { LoadedScore } from './loaded-score';
import type { Finish, SumsScore } from './score';
import type { Seats } from './seats';

/** Rounds the products of one sum to a grid on which they add up alike in any order. */
export const shiftOfSum = ({ values, weights }: SumsScore, sum: number): number =>
  gridShift(sumOfSizes(values[sum]) * largestSize(weights[sum]));

/** Gives the nanoseconds that it takes. */
function loadFinish(arena: Arena, finish: Finish, sums: number): number {
  const { kernels } = arena;
  switch (finish.kind) {
    case 'sum':
      kernels.setFinish(0, sums, 0, 0, 0, false);
      return 0;
    case 'welch': {
      const constants = arena.put(Float64Array.of(finish.own, finish.others, finish.total));
      kernels.setFinish(1, sums, constants, 0, finish.totalSquares, false);
      return 15;
    }
    case 'ratio': {
      const { scales, total, isSigned } = finish;
      kernels.setFinish(2, sums, arena.put(new Float64Array(scales)), scales.length, total, isSigned);
      return 5 + sums;
    }
    case 'regression': {
      const { gram, total, isSigned } = finish;
      const columns = Math.sqrt(gram.length);
      const constants = new Float64Array(2 * gram.length + columns);
      constants.set(gram);
      kernels.setFinish(3, sums, arena.put(constants), columns, total, isSigned);
      return columns * (20 + sums + gram.length);
    }
  }
}

export function loadSums(arena: Arena, score: SumsScore, { order, free, classEnd, blockEnd }: Seats): LoadedScore {
  const { length } = order;
  const sums = score.values.length;
  const width = sums + (sums % 2);
  const [valuesAt, weightsAt, shiftsAt, basesAt, spareAt] = [length, length, 1, 1, 1].map((rows) =>
    arena.allocate(8 * width * rows),
  );
  const [values, weights] = [arena.floats(valuesAt, width * length), arena.floats(weightsAt, width * length)];
  const [shifts, bases] = [arena.floats(shiftsAt, width), arena.floats(basesAt, width)];
  for (let sum = 0; sum < sums; sum++) {
    const [column, weightColumn, shift] = [score.values[sum], score.weights[sum], shiftOfSum(score, sum)];
    shifts[sum] = shift;
    for (let seat = 0; seat < length; seat++) {
      values[seat * width + sum] = column[order[seat]];
      // One seat speaks for its class, whose weights rounding may have parted.
      weights[seat * width + sum] = weightColumn[order[classEnd[seat] - 1]];
      bases[sum] += column[order[seat]] * weightColumn[order[blockEnd[seat] - 1]] + shift - shift;
    }
  }
  arena.kernels.setSums(valuesAt, weightsAt, shiftsAt, basesAt, spareAt);
  const finishCost = loadFinish(arena, score.finish, sums);
  return {
    kind: 'sums',
    tallyBytes: 8 * width,
    swapCost: 15 + width + finishCost,
    shuffleCost: free.length * (3 + width) + finishCost,
  };
}
