import type { Model } from './model';
import { startCounter } from './random-bits';
import { shuffle } from './seating';
import type { NullSide } from './tails';
import { Walker } from './walk';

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

/** One run of multilevel splitting: halve the population by score, copy the better half, move the copies. Yields at each level. */
export function* split(
  model: Model,
  tail: NullSide,
  plan: SplitPlan,
  uniform: () => number,
): Generator<void, SplitRun> {
  const { sign, cuts } = tail;
  const { size, mixing, logFloor } = plan;
  const { length } = model.values;
  const free = model.seating.free.length;
  const half = size / 2;
  const memory = new Float64Array(size * length);
  const members = Array.from({ length: size }, (_, member) => {
    const values = memory.subarray(member * length, (member + 1) * length);
    values.set(model.values);
    shuffle(values, model.seating, startCounter(uniform));
    return { values, score: sign * model.tracker.reset(values), tieBreaker: uniform() };
  });
  const chances = new Float64Array(cuts.length);
  let cutsPassed = 0;
  let acceptance = 0.8;
  let lastRise = { levels: 0, score: -Infinity };

  for (let levels = 0; ; levels++) {
    members.sort((a, b) => (a.score < b.score ? -1 : a.score > b.score ? 1 : b.tieBreaker - a.tieBreaker));
    const level = { score: members[half - 1].score, tieShare: members[half - 1].tieBreaker };
    if (level.score > lastRise.score) lastRise = { levels, score: level.score };
    const isAtFloor = -levels * Math.LN2 < logFloor;
    for (; cutsPassed < cuts.length && (isAtFloor || cuts[cutsPassed] <= level.score); cutsPassed++) {
      const cut = cuts[cutsPassed];
      chances[cutsPassed] = (members.filter(({ score }) => score >= cut).length / size) * 2 ** -levels;
    }
    if (cutsPassed === cuts.length) {
      const share = chances[cuts.length - 1] * 2 ** levels;
      return {
        chances,
        idealVariance: (levels + (share > 0 ? 1 / share - 1 : 0)) / size,
        isBelowFloor: share === 0 && levels - lastRise.levels < STALLED_LEVELS,
      };
    }

    // The length is fixed beforehand: a walk that stopped after so many accepted swaps would favour mobile labellings.
    const swaps = SWAPS.least + SWAPS.perSeat * free;
    // Beside a tiny group, a short walk would seldom so much as try the few outliers that decide the tail.
    const steps = mixing * Math.max(swaps / Math.max(LEAST_ACCEPTANCE, acceptance), (length - free) / 2);
    const walker = new Walker(model, sign);
    for (let at = 0; at < half; at++) {
      const copy = members[at];
      copy.values.set(members[half + at].values);
      // An odd or even length at random, or sign flips could keep the parity of their number.
      copy.score = walker.walk(copy.values, level, Math.ceil(steps + uniform()), startCounter(uniform));
      copy.tieBreaker = uniform() * (copy.score === level.score ? level.tieShare : 1);
    }
    acceptance = walker.accepted / Math.max(1, walker.tried);
    yield;
  }
}
