import { countBelow } from '../numeric/sorted';
import { createRandom } from '../random';
import type { FitSettings } from '../settings';
import { centreOfNull, medianOf } from './centre';
import { allScores } from './enumerate';
import { type SplittingEstimate, estimateBySplitting, LOG_DEEPEST } from './estimate';
import { type Model, observedScore } from './model';
import { startCounter } from './random-bits';
import { type LabelledValues, shuffle } from './seating';
import { findStatistic } from './statistics/list';
import { type Region, type NullSide, tailsOf } from './tails';

/** Listing so many labellings takes about as long as splitting does. */
const MOST_ENUMERATED = 1_000_000;
/** Shuffles that find the middle of the null, and those that find a centre well enough to mirror a far value in it. */
const SHUFFLES_FOR_MIDDLE = 201;
const SHUFFLES_FOR_CENTRE = 50_001;
/** With an error above a factor of three, the runs have not agreed on anything. */
const LARGEST_USABLE_ERROR = Math.log(3);
/** Student's 97.5% point at 20 degrees of freedom, since the standard error is itself estimated. */
const INTERVAL_ERRORS = 2.09;

/** All that one computed p-value depends on. Plain data, because it crosses threads. */
export interface ComputeJob extends Pick<FitSettings, 'alternative' | 'twoSided' | 'center'> {
  readonly data: LabelledValues;
  readonly statistic: string;
  /** The place among the statistic's forms. */
  readonly form: number;
  /** In decades. */
  readonly standardError: number;
  readonly seed: number;
  /** For checking splitting against enumeration. */
  readonly mostEnumerated?: number;
}

/** Logs are natural. */
export interface ComputedP {
  /** `bound`: p is smaller still. */
  readonly how: 'enumeration' | 'splitting' | 'bound';
  readonly logP: number;
  /** A 95% interval. */
  readonly logPLower: number;
  readonly logPUpper: number;
  /** ln of the number of labellings. */
  readonly logCount: number;
  /** ln of the chance to reach each x on the oriented scale, up to the observed value. Of one tail where p is doubled. */
  readonly curve: { readonly x: readonly number[]; readonly y: readonly number[] };
}

export function shuffledScores(model: Model, count: number, uniform: () => number): Float64Array {
  const values = model.values.slice();
  return new Float64Array(count).map(() => {
    shuffle(values, model.seating, startCounter(uniform));
    return model.tracker.reset(values);
  });
}

/** `sorted` holds all scores if `isWhole`, or else a sample of them. */
function regionOf(
  job: ComputeJob,
  model: Model,
  statisticOf: (score: number) => number,
  sorted: Float64Array,
  isWhole: boolean,
): Region {
  const middle = medianOf(sorted, statisticOf);
  const { alternative, center } = job;
  const centre = typeof center === 'number' ? center : centreOfNull(center, model, statisticOf, sorted, isWhole);
  if (alternative !== 'two-sided' || job.twoSided !== 'doubled') return { alternative, centre, middle };
  const score = observedScore(model);
  const below = countBelow(sorted, score - model.tolerance(score));
  const above = sorted.length - countBelow(sorted, score + model.tolerance(score));
  return { alternative: above <= below ? 'greater' : 'less', centre, middle };
}

function countTails(
  sorted: Float64Array,
  tails: readonly NullSide[],
): Pick<SplittingEstimate, 'chances' | 'standardError'> {
  const reaching = ({ sign, cuts }: NullSide, at: number): number =>
    sign > 0 ? sorted.length - countBelow(sorted, cuts[at]) : countBelow(sorted, -cuts[at]);
  const chances = tails[0].cuts.map(
    (_, at) => tails.reduce((sum, tail) => sum + reaching(tail, at), 0) / sorted.length,
  );
  return { chances, standardError: 0 };
}

/**
 * The permutation p-value from the data themselves. It yields often, so that a thread can do other work between.
 * Gives nothing where splitting does not settle.
 */
export function* computeP(job: ComputeJob): Generator<void, ComputedP | undefined> {
  const model = findStatistic(job.statistic).prepare(job.data);
  const statisticOf = model.forms[job.form];
  const { logCount } = model.seating;
  const { uniform } = createRandom(job.seed);
  const isSmall = logCount <= Math.log(job.mostEnumerated ?? MOST_ENUMERATED);
  const shuffles = typeof job.center === 'number' ? SHUFFLES_FOR_MIDDLE : SHUFFLES_FOR_CENTRE;
  const sorted = (isSmall ? allScores(model) : shuffledScores(model, shuffles, uniform)).sort();
  const region = regionOf(job, model, statisticOf, sorted, isSmall);
  const { points, tails } = tailsOf(model, statisticOf, region);
  const estimate = isSmall
    ? countTails(sorted, tails)
    : yield* estimateBySplitting(model, tails, job.standardError * Math.LN10, uniform);
  if (!estimate) {
    const logP = LOG_DEEPEST;
    return { how: 'bound', logP, logPLower: -logCount, logPUpper: logP, logCount, curve: { x: [], y: [] } };
  }
  if (!(estimate.standardError <= LARGEST_USABLE_ERROR)) return undefined;

  const y = Array.from(estimate.chances, (chance) => Math.min(0, Math.log(chance)));
  const doubling = region.alternative === job.alternative ? 0 : Math.LN2;
  const atErrors = (errors: number): number =>
    Math.min(0, doubling + Math.max(-logCount, y[y.length - 1] + errors * estimate.standardError));
  return {
    how: isSmall ? 'enumeration' : 'splitting',
    logP: atErrors(0),
    logPLower: atErrors(-INTERVAL_ERRORS),
    logPUpper: atErrors(INTERVAL_ERRORS),
    logCount,
    curve: { x: points, y },
  };
}

/** Runs to the end without a pause. */
export function computeAtOnce(job: ComputeJob): ComputedP | undefined {
  const work = computeP(job);
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}
