import { once } from '../numeric/kept';
import { countBelow } from '../numeric/sorted';
import { logBinomialLowerBound, logBinomialUpperBound } from './binomial-bound';
import { logPAtLevel } from './levels';
import { climbTo, fitTailModel, type TailModel } from './tail-model';

export interface Calibrated {
  readonly logP: number;
  /** 95% upper bound on the true p. */
  readonly logPUpper: number;
}

export interface CalibratedCurve {
  readonly logP: Float64Array;
  /** One-sided 95% bounds, so a 90% band. */
  readonly logPLower: Float64Array;
  readonly logPUpper: Float64Array;
}

/** What a model says of a statistic, as levels, before the count has its say. */
export interface Tail {
  levelsAt(statistic: number): { readonly estimate: number; readonly bound: number };
  /** The level of the lower bound on p. */
  farthestLevelAt(statistic: number): number;
}

/** Models an ascending null. Undefined when it has too few distinct values. */
export type TailReader = (sorted: Float64Array) => Tail | undefined;

/** From this many exceeding values on, the count speaks for itself: the empirical p and the exact binomial bounds. */
export const ENOUGH_EXCEEDING = 30;
/** Under 5%, because a posterior quantile covers at its level only on average over the prior, and less for heavy tails. */
const POSTERIOR_RISK = 0.04;
const ESTIMATE_QUANTILE = 0.7;
/** The estimate is drawn towards the bound by a soft minimum of this weight and sharpness. */
const SOFT_MINIMUM = { boundWeight: 0.1, sharpness: 3 } as const;

/** The bound is the posterior quantile `risk` of the level, and the estimate starts from the quantile `centre`. */
export function tailOf(model: TailModel, centre: number, risk: number): Tail {
  const { level } = model.anchor;
  return {
    levelsAt(statistic) {
      const bound = climbTo(model, statistic, risk);
      return { estimate: level + drawTowardsBound(climbTo(model, statistic, centre), bound), bound: level + bound };
    },
    farthestLevelAt: (statistic) => level + climbTo(model, statistic, 1 - risk),
  };
}

export const ownTail: TailReader = (sorted) =>
  once(sorted, ['own tail'], () => {
    const model = fitTailModel(sorted, ENOUGH_EXCEEDING);
    return model && tailOf(model, ESTIMATE_QUANTILE, POSTERIOR_RISK);
  });

/**
 * Estimates P(X ≥ statistic) from a finite, ascending null on the oriented scale.
 * Undefined when the answer needs a model and the null has too few distinct values for one.
 */
export function calibrate(
  statistic: number,
  sorted: Float64Array,
  readTail: TailReader = ownTail,
): Calibrated | undefined {
  if (Number.isNaN(statistic) || sorted.length === 0) return undefined;
  const count = countAt(statistic, sorted);
  if (count.exceeding >= ENOUGH_EXCEEDING) return fromCount(count);
  const tail = readTail(sorted);
  return tail && fromModel(tail, count);
}

/** `calibrate` at each point, from one fit. Where that is undefined, the empirical p and the binomial bounds. */
export function calibratedCurve(
  sorted: Float64Array,
  points: ArrayLike<number>,
  readTail: TailReader = ownTail,
): CalibratedCurve {
  const tail = readTail(sorted);
  const [logP, logPLower, logPUpper] = [0, 1, 2].map(() => new Float64Array(points.length));
  for (let index = 0; index < points.length; index++) {
    const count = countAt(points[index], sorted);
    const modelled = tail !== undefined && count.exceeding < ENOUGH_EXCEEDING;
    const found = modelled ? fromModel(tail, count) : fromCount(count);
    const lower = modelled ? lowerFromModel(tail, count) : logBinomialLowerBound(count.exceeding, count.permutations);
    logP[index] = found.logP;
    logPUpper[index] = found.logPUpper;
    logPLower[index] = Math.min(found.logP, lower);
  }
  return { logP, logPLower, logPUpper };
}

interface Count {
  readonly statistic: number;
  readonly exceeding: number;
  readonly permutations: number;
}

function countAt(statistic: number, sorted: Float64Array): Count {
  return { statistic, exceeding: sorted.length - countBelow(sorted, statistic), permutations: sorted.length };
}

function fromCount({ exceeding, permutations }: Count): Calibrated {
  return {
    logP: Math.log((exceeding + 1) / (permutations + 1)),
    logPUpper: logBinomialUpperBound(exceeding, permutations),
  };
}

/** The model's answer, held within limits around the count's. Clamping keeps it monotone, which a blend would not. */
function fromModel(tail: Tail, count: Count): Calibrated {
  const { estimate, bound } = tail.levelsAt(count.statistic);
  const counted = fromCount(count);
  const room = leeway(count.exceeding);
  const logPUpper = clamp(logPAtLevel(bound), counted.logPUpper - room / 2, counted.logPUpper);
  const logP = clamp(logPAtLevel(estimate), counted.logP - room, counted.logP + leeway(count.exceeding + 1) / 2);
  return { logP: Math.min(logP, logPUpper), logPUpper };
}

function lowerFromModel(tail: Tail, { statistic, exceeding, permutations }: Count): number {
  const atLeastOne = Math.max(1, exceeding);
  return clamp(
    logPAtLevel(tail.farthestLevelAt(statistic)),
    logBinomialLowerBound(exceeding, permutations),
    logBinomialLowerBound(atLeastOne, permutations) + leeway(atLeastOne),
  );
}

/** Near the posterior median while the posterior is narrow. Where it is wide, a p too small is the worse error, so the bound prevails. */
function drawTowardsBound(climb: number, boundClimb: number): number {
  const { boundWeight, sharpness } = SOFT_MINIMUM;
  const gap = Math.sqrt(climb) - Math.sqrt(boundClimb);
  return (
    (Math.sqrt(boundClimb) - Math.log(boundWeight + (1 - boundWeight) * Math.exp(-sharpness * gap)) / sharpness) ** 2
  );
}

/** How far, in ln p, the model may depart from the count: freely when no value exceeds, and not at all once enough do. */
function leeway(exceeding: number): number {
  return 1.5 * (1 / Math.sqrt(exceeding) - 1 / Math.sqrt(ENOUGH_EXCEEDING));
}

function clamp(value: number, lowest: number, highest: number): number {
  return Math.max(lowest, Math.min(highest, value));
}
