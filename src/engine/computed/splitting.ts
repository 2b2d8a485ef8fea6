import { mean } from '../numeric/sorted';
import type { Sampler } from './sampler';
import { split, type SplitRun, walkLength } from './split';
import type { NullSide, TailChances } from './tails';

/** Below this, only a bound is given: the work grows with the square of ln p. */
export const LOG_DEEPEST = -100 * Math.LN10;
/** A pilot run can be some decades off, so it must pass the limit by this much to show that p is below it. */
const PILOT_MARGIN = 10 * Math.LN10;
const PILOT_SIZE = 24;
const MOST_PILOTS = 3;
const FEWEST_RUNS = 8;
/** Where the runs still disagree after this many times the planned number, a larger population does better than more runs. */
const PATIENCE = 3;
const MOST_ATTEMPTS = 3;
const SIZE_RANGE = [16, 4000] as const;
/** Copies never quite forget each other. The variance is taken to be at least this many times the ideal one. */
const LEAST_INFLATION = 1.5;
/** To the mean of the runs. A run can find nothing, which has no logarithm. */
const LEAST_RATIO = 0.05;
/** The second tail is dropped where it adds less than this share. */
const NEGLIGIBLE = Math.log(1e-3);
/** A larger p takes fewer levels than this, and the time that they save buys a smaller error, down to a limit. */
const LEVELS_OF_FULL_ERROR = 20;
const LEAST_UNASKED_ERROR = 0.04 * Math.LN10;
/** Runs are skewed, so their scatter more often understates the error than not. They aim this much lower. */
const MARGIN = 0.9;
const MOST_POPULATION_BYTES = 128 * 2 ** 20;

interface SplittingEstimate {
  /** The chance of reaching each cut, in any of the tails. */
  readonly chances: Float64Array;
  /** Of ln p, which is the last of them. */
  readonly standardError: number;
}

type Run = Omit<SplitRun, 'isBelowFloor'>;

const chanceOf = ({ chances }: Pick<Run, 'chances'>): number => chances[chances.length - 1];

function varianceOf(values: readonly number[]): number {
  const centre = mean(values);
  return (mean(values.map((value) => (value - centre) ** 2)) * values.length) / (values.length - 1);
}

function addTails(runs: readonly Run[]): Run {
  const chances = runs[0].chances.map((_, cut) => runs.reduce((sum, run) => sum + run.chances[cut], 0));
  const total = chanceOf({ chances }) || 1;
  return {
    chances,
    idealVariance: runs.reduce((sum, run) => sum + (chanceOf(run) / total) ** 2 * run.idealVariance, 0),
  };
}

/** The runs' own scatter shows poor mixing, which theory cannot; theory guards against a few runs that agree by luck. */
function combine(runs: readonly Run[]): SplittingEstimate {
  const chances = runs[0].chances.map((_, cut) => mean(runs.map((run) => run.chances[cut])));
  const p = chanceOf({ chances });
  const ratios = runs.map((run) => chanceOf(run) / p);
  // Outliers make a few runs far too high, and a small sample may lack them. The many that are low show in the logarithms.
  const scatter = Math.max(
    varianceOf(ratios),
    Math.expm1(varianceOf(ratios.map((ratio) => Math.log(Math.max(ratio, LEAST_RATIO))))),
  );
  const ideal = Math.expm1(LEAST_INFLATION * mean(runs.map((run) => run.idealVariance)));
  return { chances, standardError: p > 0 ? Math.sqrt(Math.max(scatter, ideal) / runs.length) : Infinity };
}

/** How far apart in ln p two pilot runs of the same tail can well be. */
const pilotNoise = (chance: number): number => 2 * Math.sqrt((-2 * Math.log2(chance)) / PILOT_SIZE);

/** A tail gets less of the work only as far as the pilot has shown it to be the smaller one. */
function sharesOfWork(rough: readonly number[]): number[] {
  const largest = Math.max(...rough);
  const weights = rough.map((chance) => Math.max(0.1, Math.min(1, (chance / largest) * Math.exp(pilotNoise(largest)))));
  return weights.map((weight) => weight / weights.reduce((sum, each) => sum + each));
}

/** Rough chances of the tails, of which the first holds the observed labelling. Nothing where they lie too deep. */
function* pilot(sampler: Sampler, tails: readonly NullSide[]): Generator<void, number[] | undefined> {
  const { logCount } = sampler.seats;
  const plan = { size: PILOT_SIZE, mixing: 1, logFloor: Math.max(-logCount, LOG_DEEPEST) - PILOT_MARGIN };
  let own = 0;
  let isTooDeep = -logCount < LOG_DEEPEST;
  for (let attempt = 0; attempt < MOST_PILOTS && own === 0; attempt++) {
    const run = yield* split(sampler, tails[0], plan);
    own = chanceOf(run);
    isTooDeep &&= run.isBelowFloor;
  }
  // The observed labelling is one of them all, whether or not a run has found it.
  const chances = [Math.max(own, Math.exp(Math.max(-logCount, plan.logFloor)))];
  for (const tail of tails.slice(1))
    chances.push(
      chanceOf(
        yield* split(sampler, tail, { ...plan, logFloor: Math.log(chances[0]) + NEGLIGIBLE - pilotNoise(chances[0]) }),
      ),
    );
  return isTooDeep && chances.every((chance) => Math.log(chance) < LOG_DEEPEST - PILOT_MARGIN / 2)
    ? undefined
    : chances;
}

/** Rough nanoseconds for each unit of 1/variance of ln p. Half the copies move at each level, and about half their swaps are made. */
export const splittingCost = (sampler: Sampler, p: number): number =>
  LEAST_INFLATION * Math.log2(p) ** 2 * walkLength(sampler, 0.5) * sampler.loaded.swapCost;

/**
 * Averages independent runs of splitting until ln p has the standard error that was asked for, or trying harder no longer
 * helps. Gives nothing where p is below `LOG_DEEPEST`.
 */
export function* estimateBySplitting(
  sampler: Sampler,
  tails: readonly NullSide[],
  wantedError: number,
): Generator<void, TailChances | undefined> {
  const rough = yield* pilot(sampler, tails);
  if (!rough) return undefined;
  const roughP = rough.reduce((sum, chance) => sum + chance);
  const levels = Math.max(3, -Math.log2(roughP));
  const aim =
    MARGIN * Math.min(wantedError, Math.max(LEAST_UNASKED_ERROR, (wantedError * levels) / LEVELS_OF_FULL_ERROR));
  const total = (LEAST_INFLATION * levels) / Math.log1p(FEWEST_RUNS * aim ** 2);
  const largest = Math.min(SIZE_RANGE[1], MOST_POPULATION_BYTES / sampler.stateBytes);
  const planned = FEWEST_RUNS * Math.ceil(total / largest);
  const shares = sharesOfWork(rough);
  const ownFloor = Math.max(-sampler.seats.logCount, LOG_DEEPEST - PILOT_MARGIN) - PILOT_MARGIN;

  for (let attempt = 0; ; attempt++) {
    const size = Math.min(largest, total * 4 ** attempt);
    const runs: Run[] = [];
    for (;;) {
      const sides: Run[] = [];
      for (const [at, tail] of tails.entries()) {
        const plan = {
          size: 2 * Math.ceil(Math.max(SIZE_RANGE[0], size * shares[at]) / 2),
          mixing: 2 ** attempt,
          logFloor: at === 0 ? ownFloor : Math.log(chanceOf(sides[0]) || roughP) + NEGLIGIBLE,
        };
        sides.push(yield* split(sampler, tail, plan));
      }
      if (runs.push(addTails(sides)) < planned) continue;
      const { chances, standardError } = combine(runs);
      const estimate = { how: 'splitting', logChances: Array.from(chances, Math.log), standardError } as const;
      if (standardError <= aim) return estimate;
      if (runs.length < PATIENCE * planned) continue;
      if (standardError <= wantedError || attempt + 1 === MOST_ATTEMPTS) return estimate;
      break;
    }
  }
}
