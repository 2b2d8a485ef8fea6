import type { Sampler } from './sampler';
import { splittingCost } from './splitting';
import type { NullSide, TailChances } from './tails';

/** Shuffles go on until so many have reached the observed value, if that does not take longer than splitting. */
const PILOT_HITS = 5;
const FEWEST_HITS = 120;
const MOST_AT_ONCE = 65_536;

/** How many scores reach each point of the curve, in any of the tails. */
function countReaching(scores: Float64Array, tails: readonly NullSide[]): number[] {
  const counts = new Array<number>(tails[0].cuts.length).fill(0);
  const kept = new Float64Array(scores.length);
  for (const { sign, cuts } of tails) {
    let left = scores.length;
    for (let at = 0; at < left; at++) kept[at] = sign * scores[at];
    for (let point = 0; point < cuts.length; point++) {
      const [cut, before] = [cuts[point], left];
      left = 0;
      // Without a branch, which would be mispredicted.
      for (let at = 0; at < before; at++) left += Number((kept[left] = kept[at]) >= cut);
      counts[point] += left;
    }
  }
  return counts;
}

export function* countAll(scores: Float64Array, tails: readonly NullSide[]): Generator<void, TailChances> {
  let counts = new Array<number>(tails[0].cuts.length).fill(0);
  for (let start = 0; start < scores.length; start += MOST_AT_ONCE) {
    counts = countReaching(scores.subarray(start, start + MOST_AT_ONCE), tails).map((more, at) => counts[at] + more);
    yield;
  }
  return { how: 'enumeration', logChances: counts.map((count) => Math.log(count / scores.length)), standardError: 0 };
}

/** Whether p is so large that plain shuffles find it sooner than splitting does. */
function* isQuickToShuffle(sampler: Sampler, tails: readonly NullSide[]): Generator<void, boolean> {
  let [hits, drawn] = [0, 0];
  for (let more = 64; hits < PILOT_HITS; more = Math.ceil(drawn / 2)) {
    const p = PILOT_HITS / drawn;
    if (p < 0.1 && sampler.loaded.shuffleCost / p > splittingCost(sampler, p)) return false;
    hits += countReaching(yield* sampler.shuffles(more), tails).at(-1) ?? 0;
    drawn += more;
  }
  return true;
}

/** Counts plain shuffles until ln p has the standard error `aim`. Gives nothing where p is too small for that to pay. */
export function* estimateByShuffling(
  sampler: Sampler,
  tails: readonly NullSide[],
  aim: number,
): Generator<void, TailChances | undefined> {
  if (!(yield* isQuickToShuffle(sampler, tails))) return undefined;
  let counts = new Array<number>(tails[0].cuts.length).fill(0);
  for (let drawn = 0, more = 256; ;) {
    counts = countReaching(yield* sampler.shuffles(more), tails).map((count, at) => counts[at] + count);
    drawn += more;
    const hits = counts[counts.length - 1];
    // One more miss than was seen, or a p near 1 would claim to have no error. A score at the centre is in both tails.
    const standardError = Math.sqrt((Math.max(0, drawn - hits) + 1) / drawn / hits);
    const shortfall = Math.max(FEWEST_HITS / hits, (standardError / aim) ** 2);
    if (shortfall <= 1)
      return { how: 'shuffling', logChances: counts.map((count) => Math.log(count / drawn)), standardError };
    more = Math.ceil(Math.min(MOST_AT_ONCE, drawn * Math.min(3, shortfall - 0.95)));
  }
}
