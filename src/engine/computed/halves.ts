import { countAbove, countBelow } from '../numeric/sorted';
import type { SumLaw, TwoClasses } from './two-classes';

/** Beside a list so many times as long, searching it is quicker than walking through it. */
const LOPSIDED = 16;

/**
 * The sums that the samples from `from` to `to` can give, by the number that they take of the block in which the two halves
 * meet. Those are visited last, so `to` is below `from` for the second half.
 */
function partialSums({ sizes, taken, sums: [{ gains }] }: TwoClasses, from: number, to: number): Float64Array[] {
  const step = Math.sign(to - from);
  let block = step > 0 ? 0 : sizes.length - 1;
  let left = sizes[block];
  let byCount: number[][] = [[0]];
  for (let sample = from; sample !== to; sample += step) {
    if (left === 0) [byCount, left] = [[byCount[taken[block]]], sizes[(block += step)]];
    left--;
    // Sums with too few samples to fill the class are not carried on.
    for (let count = Math.min(byCount.length, taken[block]); count > 0 && count + left >= taken[block]; count--) {
      const [fewer, own] = [byCount[count - 1], (byCount[count] ??= [])];
      for (let at = 0; at < fewer.length; at++) own.push(fewer[at] + gains[sample]);
    }
  }
  if (left === 0) byCount = [byCount[taken[block]]];
  return byCount.map((sums) => new Float64Array(sums).sort());
}

/** How many pairs from two ascending lists add up to less than `limit`, or with `isInclusive` to no more. */
function pairsBelow(
  first: Float64Array,
  second: Float64Array,
  base: number,
  limit: number,
  isInclusive: boolean,
): number {
  let pairs = 0;
  if (first.length * LOPSIDED < second.length) {
    for (const sum of first) {
      const rest = limit - base - sum;
      pairs += isInclusive ? second.length - countAbove(second, rest) : countBelow(second, rest);
    }
    return pairs;
  }
  for (let at = 0, end = second.length; at < first.length && end > 0;) {
    const sum = base + first[at] + second[end - 1];
    const isBelow = Number(isInclusive ? sum <= limit : sum < limit);
    // Without a branch, which would be mispredicted.
    pairs += isBelow * end;
    at += isBelow;
    end -= 1 - isBelow;
  }
  return pairs;
}

/** Counts all labellings of one sum by meeting in the middle, in about the root of their number of steps. */
export function lawByHalves(classes: TwoClasses): SumLaw {
  const { sizes, taken, sums } = classes;
  const [{ base, gains }] = sums;
  const middle = gains.length >> 1;
  let [block, start] = [0, 0];
  while (start + sizes[block] <= middle) start += sizes[block++];
  const shared = start < middle ? taken[block] : 0;
  const seconds = partialSums(classes, gains.length - 1, middle - 1);
  const halves = partialSums(classes, 0, middle).flatMap((first, count) =>
    shared - count < seconds.length ? [[first, seconds[shared - count]].sort((a, b) => a.length - b.length)] : [],
  );
  const all = halves.reduce((sum, [first, second]) => sum + first.length * second.length, 0);
  return ({ sign, least }) => {
    const below = halves.reduce(
      (sum, [first, second]) => sum + pairsBelow(first, second, base, sign * least, sign < 0),
      0,
    );
    return (sign > 0 ? all - below : below) / all;
  };
}
