import { perSlice, type Sampler } from './sampler';
import type { NullSide } from './tails';

/**
 * Accepted swaps a copy: some, and more for each free seat. Three times as many lower the variance by only a tenth or so,
 * because the mixing adds up over the levels.
 */
const SWAPS = { least: 8, perSeat: 0.25 } as const;
/** Far out, few swaps are accepted. Walks grow to make up for it, but no further than for this share. */
const LEAST_ACCEPTANCE = 0.02;
/** So many halvings on one score mean that nothing higher is in reach. */
const STALLED_LEVELS = 20;

export interface SplitPlan {
  /** Labellings in the population. Even. */
  readonly size: number;
  /** Multiplies the length of the walks. */
  readonly mixing: number;
  /** The run gives up where the chance of its level falls below this. */
  readonly logFloor: number;
}

export interface SplitRun {
  /** For each of the tail's cuts, an unbiased estimate of the chance to reach it. */
  readonly chances: Float64Array;
  /** The last one's relative variance, if the copies had wholly forgotten each other. */
  readonly idealVariance: number;
  /** The run was still climbing when it met the floor. */
  readonly isBelowFloor: boolean;
}

/** The swaps that a copy tries. It is fixed beforehand: a walk that stopped after so many accepted swaps would favour mobile labellings. */
export function walkLength({ seats: { order, free } }: Sampler, acceptance: number): number {
  const swaps = SWAPS.least + SWAPS.perSeat * free.length;
  // Beside a tiny group, a short walk would seldom so much as try the few outliers that decide the tail.
  return Math.max(swaps / Math.max(LEAST_ACCEPTANCE, acceptance), (order.length - free.length) / 2);
}

function shareReaching(scores: Float64Array, cut: number): number {
  let count = 0;
  for (let at = 0; at < scores.length; at++) count += Number(scores[at] >= cut);
  return count / scores.length;
}

/** One run of multilevel splitting: halve the population by score, copy the better half, move the copies. */
export function* split(sampler: Sampler, tail: NullSide, plan: SplitPlan): Generator<void, SplitRun> {
  const { arena, loaded, stateBytes } = sampler;
  const { kernels, end } = arena;
  const { sign, cuts } = tail;
  const { size, mixing, logFloor } = plan;
  const [states, scoresAt, tieBreakers, order] = [stateBytes, 8, 8, 4].map((bytes) => arena.allocate(size * bytes));
  const scores = arena.floats(scoresAt, size);
  kernels.setPopulation(states, stateBytes, scoresAt, tieBreakers, order, size, sign);
  for (let from = 0, most = perSlice(loaded.shuffleCost); from < size; from += most) {
    kernels.populate(sampler.observedState, from, Math.min(size, from + most));
    yield;
  }
  const chances = new Float64Array(cuts.length);
  let cutsPassed = 0;
  let acceptance = 0.8;
  let lastRise = { levels: 0, score: -Infinity };

  for (let levels = 0; ; levels++) {
    const level = kernels.halve();
    if (level > lastRise.score) lastRise = { levels, score: level };
    const isAtFloor = -levels * Math.LN2 < logFloor;
    for (; cutsPassed < cuts.length && (isAtFloor || cuts[cutsPassed] <= level); cutsPassed++)
      chances[cutsPassed] = shareReaching(scores, cuts[cutsPassed]) * 2 ** -levels;
    if (cutsPassed === cuts.length) {
      const share = chances[cuts.length - 1] * 2 ** levels;
      arena.end = end;
      return {
        chances,
        idealVariance: (levels + (share > 0 ? 1 / share - 1 : 0)) / size,
        isBelowFloor: share === 0 && levels - lastRise.levels < STALLED_LEVELS,
      };
    }

    const steps = mixing * walkLength(sampler, acceptance);
    for (let from = 0, most = perSlice(steps * loaded.swapCost); from < size / 2; from += most) {
      kernels.moveCopies(from, Math.min(size / 2, from + most), steps);
      yield;
    }
    acceptance = kernels.acceptance();
  }
}
