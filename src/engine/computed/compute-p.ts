import type { Alternative, FitSettings } from '../settings';
import { centreOfNull, isCentredOnMeanScore, medianOf } from './centre';
import { countAll, estimateByShuffling } from './counting';
import { lawByHalves } from './halves';
import { asUntiedRanks, lawOfRanks, type UntiedRanks } from './rank-laws';
import { runToEnd, Sampler } from './sampler';
import { estimateBySplitting, LOG_DEEPEST } from './splitting';
import type { CompiledTest, TestData } from './statistic';
import { compileTest } from './statistics/list';
import { type NullSide, type Region, type TailChances, tailsOf } from './tails';
import { estimateByTilting } from './tilting';
import { asTwoClasses, logChancesByLaw, type TwoClasses } from './two-classes';

/** Listing so many labellings takes about as long as splitting does. */
const MOST_ENUMERATED = 1_000_000;
/** Shuffles that find the middle of the null, and those that find a centre well enough to mirror a far value in it. */
const SHUFFLES_FOR_MIDDLE = 101;
const SHUFFLES_FOR_CENTRE = 50_001;
/** Tilted draws must be made anew for each point. */
const CURVE_POINTS = { usual: 12, tilted: 6 } as const;
/** With an error above a factor of three, the runs have not agreed on anything. */
const LARGEST_USABLE_ERROR = Math.log(3);
/** Where nearly every draw counts alike, the error rests on the few that do not, and is itself unsure. None smaller is claimed. */
const LEAST_ERROR = 0.02;
/** More than 1.96, since the standard error is itself estimated, and sampling stops when it looks small. */
const INTERVAL_ERRORS = 2.4;

/** All that one computed p-value depends on. Plain data, because it crosses threads. */
export interface ComputeJob extends Pick<FitSettings, 'alternative' | 'twoSided' | 'center'> {
  /** It must compile, to no more than `MOST_SEATS` seats, or `MOST_MATRIX_SEATS` for a score over pairs. */
  readonly test: TestData;
  /** The place among the statistic's forms. */
  readonly form: number;
  /** In decades. */
  readonly standardError: number;
  readonly seed: number;
  /** For checking one method against another: a limit on enumeration, and a method to use in place of any other. */
  readonly mostEnumerated?: number;
  readonly only?: 'tilting' | 'splitting';
}

/** Logs are natural. */
export interface ComputedP {
  /** `enumeration` and `exact-law` are exact. `bound`: p is smaller still. */
  readonly how: TailChances['how'] | 'bound';
  readonly logP: number;
  /** A 95% interval. */
  readonly logPLower: number;
  readonly logPUpper: number;
  /** ln of the number of labellings. */
  readonly logCount: number;
  /** ln of the chance to reach each x on the oriented scale, up to the observed value. Of one tail where p is doubled. */
  readonly curve: { readonly x: readonly number[]; readonly y: readonly number[] };
}

export function shuffledScores(compiled: CompiledTest, count: number, seed: number): Float64Array {
  const sampler = new Sampler(compiled, seed);
  const scores = runToEnd(sampler.shuffles(count));
  sampler.arena.release();
  return scores;
}

/** A job, and what is known of its null before any tail is looked at. */
interface Prepared {
  readonly job: ComputeJob;
  readonly compiled: CompiledTest;
  readonly sampler: Sampler;
  readonly classes?: TwoClasses;
  readonly ranks?: UntiedRanks;
  /** Its labellings are few enough to be listed. */
  readonly isSmall: boolean;
}

function prepare(job: ComputeJob, compiled: CompiledTest, sampler: Sampler): Prepared {
  const classes = job.only === 'splitting' ? undefined : asTwoClasses(compiled.score, sampler.seats);
  if (job.only) return { job, compiled, sampler, classes, isSmall: false };
  const isSmall = sampler.seats.logCount <= Math.log(job.mostEnumerated ?? MOST_ENUMERATED) + 1e-9;
  // About a centre that has to be estimated, p would not be exact.
  const isCentreKnown = classes?.finish.kind === 'sum' || typeof job.center === 'number';
  return {
    job,
    compiled,
    sampler,
    classes,
    isSmall,
    ranks: classes && isCentreKnown ? asUntiedRanks(classes) : undefined,
  };
}

/** `few` are some scores, sorted. */
function* centreOf(
  { job, compiled, sampler, classes, ranks, isSmall }: Prepared,
  few: Float64Array,
): Generator<void, number> {
  const { center } = job;
  if (typeof center === 'number') return center;
  const { meanScore } = compiled;
  const statisticOf = compiled.forms[job.form];
  const isSymmetric =
    classes?.finish.kind === 'sum' && (!!ranks || classes.sizes.every((size, at) => size === 2 * classes.taken[at]));
  if (meanScore !== undefined && isCentredOnMeanScore(center, meanScore, isSymmetric, statisticOf, few))
    return statisticOf(meanScore);
  // In one tail, the centre only shifts the curve.
  if (job.alternative !== 'two-sided' || job.twoSided === 'doubled')
    return centreOfNull(center, meanScore, statisticOf, few, false);
  const scores = yield* isSmall ? sampler.allScores() : sampler.shuffles(SHUFFLES_FOR_CENTRE);
  return centreOfNull(center, meanScore, statisticOf, scores, isSmall);
}

function* exactChances(
  { sampler, classes, ranks }: Prepared,
  tails: readonly NullSide[],
): Generator<void, TailChances> {
  if (classes?.sums.length !== 1) return yield* countAll(yield* sampler.allScores(), tails);
  const law = ranks ? yield* lawOfRanks(ranks) : lawByHalves(classes);
  return {
    how: ranks ? 'exact-law' : 'enumeration',
    logChances: logChancesByLaw(law, classes, tails),
    standardError: 0,
  };
}

/** By the first method that serves. Nothing where p is too small for splitting. */
function* chancesOf(prepared: Prepared, region: Region): Generator<void, (TailChances & { x: number[] }) | undefined> {
  const { job, compiled, sampler, classes, ranks, isSmall } = prepared;
  const error = job.standardError * Math.LN10;
  const isExact = isSmall || ranks !== undefined;
  const tailsWith = (points: number): ReturnType<typeof tailsOf> =>
    tailsOf(sampler.observed, compiled.tolerance, compiled.forms[job.form], region, points);
  if (classes && !isExact) {
    const { points, tails } = tailsWith(CURVE_POINTS.tilted);
    const tilted = yield* estimateByTilting(sampler, classes, tails, error);
    if (tilted) return { ...tilted, x: points };
  }
  const { points, tails } = tailsWith(CURVE_POINTS.usual);
  let chances = isExact ? yield* exactChances(prepared, tails) : undefined;
  if (job.only !== 'splitting') chances ??= yield* estimateByShuffling(sampler, tails, error);
  chances ??= yield* estimateBySplitting(sampler, tails, error);
  return chances && { ...chances, x: points };
}

function* pOfRegion(prepared: Prepared, region: Region): Generator<void, ComputedP | undefined> {
  const { logCount } = prepared.sampler.seats;
  const chances = yield* chancesOf(prepared, region);
  if (!chances) {
    const logP = LOG_DEEPEST;
    return { how: 'bound', logP, logPLower: -logCount, logPUpper: logP, logCount, curve: { x: [], y: [] } };
  }
  const { how, x, logChances } = chances;
  const standardError = chances.standardError && Math.max(chances.standardError, LEAST_ERROR);
  if (!(standardError <= LARGEST_USABLE_ERROR)) return undefined;
  const y = logChances.map((logChance) => Math.min(0, logChance));
  const doubling = region.alternative === prepared.job.alternative ? 0 : Math.LN2;
  const atErrors = (errors: number): number =>
    Math.min(0, doubling + Math.max(-logCount, logChances[y.length - 1] + errors * standardError));
  return {
    how,
    logP: atErrors(0),
    logPLower: atErrors(-INTERVAL_ERRORS),
    logPUpper: atErrors(INTERVAL_ERRORS),
    logCount,
    curve: { x, y },
  };
}

function* pOf(prepared: Prepared): Generator<void, ComputedP | undefined> {
  const { job, compiled, sampler } = prepared;
  const few = (yield* sampler.shuffles(SHUFFLES_FOR_MIDDLE)).sort();
  const [middle, centre] = [medianOf(few, compiled.forms[job.form]), yield* centreOf(prepared, few)];
  const of = (alternative: Alternative): Generator<void, ComputedP | undefined> =>
    pOfRegion(prepared, { alternative, centre, middle });
  if (job.alternative !== 'two-sided' || job.twoSided !== 'doubled') return yield* of(job.alternative);
  const isHigh = sampler.observed >= few[few.length >> 1];
  const likelier = yield* of(isHigh ? 'greater' : 'less');
  // Only a tail that holds more than half can be the larger of the two.
  if (likelier?.logP !== 0) return likelier;
  const other = yield* of(isHigh ? 'less' : 'greater');
  return other && other.logPLower < likelier.logPLower ? other : likelier;
}

/**
 * The permutation p-value from the data themselves. It yields often, so that a thread can do other work between.
 * Gives nothing where splitting does not settle.
 */
export function* computeP(job: ComputeJob): Generator<void, ComputedP | undefined> {
  const compiled = compileTest(job.test);
  if (typeof compiled === 'string') throw new Error(`No p can be computed for this test: ${compiled}.`);
  const sampler = new Sampler(compiled, job.seed);
  const computed = yield* pOf(prepare(job, compiled, sampler));
  sampler.arena.release();
  return computed;
}

/** Runs to the end without a pause. */
export const computeAtOnce = (job: ComputeJob): ComputedP | undefined => runToEnd(computeP(job));
