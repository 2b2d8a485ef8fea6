import { BOUND_RISK, logBinomialLowerBound, logBinomialUpperBound } from './binomial-bound';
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

/** From this many exceeding values on, the count speaks for itself: the empirical p and the exact binomial bounds. */
const ENOUGH_EXCEEDING = 30;
/** The bound's share in the estimate, which keeps a null that seems to end from giving an absurdly small p. */
const CAUTION = 0.1;

/**
 * Estimates P(X ≥ statistic) from a finite, ascending null on the oriented scale.
 * Undefined when the answer needs a model and the null has too few distinct values for one.
 */
export function calibrate(statistic: number, sorted: Float64Array): Calibrated | undefined {
  if (Number.isNaN(statistic) || sorted.length === 0) return undefined;
  const exceeding = countExceeding(statistic, sorted);
  if (exceeding >= ENOUGH_EXCEEDING) return fromCount(exceeding, sorted.length);
  const model = fitTailModel(sorted, ENOUGH_EXCEEDING);
  return model && fromModel(model, statistic, exceeding, sorted.length);
}

/** `calibrate` at each point, from one fit. Where that is undefined, the empirical p and the binomial bounds. */
export function calibratedCurve(sorted: Float64Array, points: ArrayLike<number>): CalibratedCurve {
  const model = fitTailModel(sorted, ENOUGH_EXCEEDING);
  const [logP, logPLower, logPUpper] = [0, 1, 2].map(() => new Float64Array(points.length));
  for (let index = 0; index < points.length; index++) {
    const exceeding = countExceeding(points[index], sorted);
    const modelled = model !== undefined && exceeding < ENOUGH_EXCEEDING;
    const found = modelled ? fromModel(model, points[index], exceeding, sorted.length) : fromCount(exceeding, sorted.length);
    const countLower = logBinomialLowerBound(exceeding, sorted.length);
    const modelLower = modelled ? logPAtLevel(model.anchor.level + climbTo(model, points[index], 1 - BOUND_RISK)) : countLower;
    logP[index] = found.logP;
    logPUpper[index] = found.logPUpper;
    logPLower[index] = Math.min(found.logP, clamp(modelLower, countLower, countLower + leeway(exceeding)));
  }
  return { logP, logPLower, logPUpper };
}

function fromCount(exceeding: number, permutations: number): Calibrated {
  return { logP: Math.log((exceeding + 1) / (permutations + 1)), logPUpper: logBinomialUpperBound(exceeding, permutations) };
}

/** The model's answer, held within limits around the count's. Clamping keeps it monotone, which a blend would not. */
function fromModel(model: TailModel, statistic: number, exceeding: number, permutations: number): Calibrated {
  const boundClimb = climbTo(model, statistic, BOUND_RISK);
  const climb = 1 / (CAUTION / boundClimb + (1 - CAUTION) / climbTo(model, statistic, 0.5));
  const counted = fromCount(exceeding, permutations);
  const room = leeway(exceeding);
  const logP = clamp(logPAtLevel(model.anchor.level + climb), counted.logP - room, counted.logP);
  const logPUpper = clamp(logPAtLevel(model.anchor.level + boundClimb), counted.logPUpper - room / 2, counted.logPUpper);
  return { logP, logPUpper };
}

/** How far, in ln p, the model may depart from the count: freely when no value exceeds, and not at all once enough do. */
function leeway(exceeding: number): number {
  return Math.max(0, 1.5 * (1 / Math.sqrt(exceeding) - 1 / Math.sqrt(ENOUGH_EXCEEDING)));
}

function clamp(value: number, lowest: number, highest: number): number {
  return value < lowest ? lowest : value > highest ? highest : value;
}

function countExceeding(statistic: number, sorted: Float64Array): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < statistic) low = middle + 1;
    else high = middle;
  }
  return sorted.length - low;
}
