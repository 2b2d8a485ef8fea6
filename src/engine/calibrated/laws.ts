import { chiQuantiles, maximumQuantiles, normalQuantiles } from './base-laws';
import { EVEN_STEPS, LEVEL_STEP } from './levels';

/** A candidate for the null, up to location and scale. */
export interface Law {
  readonly logPrior: number;
  /** At LEVELS. */
  readonly quantiles: Float64Array;
  /** ln of the quantiles' slope against the level, over each even step. */
  readonly logSlopes: Float64Array;
}

/** Values of a parameter with their prior weights, chosen on the development families of `npm run accuracy`. */
type Weighted = readonly (readonly [value: number, weight: number])[];

/** About 1/df for a t or F statistic, and −1/df for a correlation or an R². */
const STRETCHES: Weighted = [
  [-0.6, 0.06],
  [-0.35, 0.06],
  [-0.2, 0.1],
  [-0.14, 0.5],
  [-0.1, 1],
  [-0.07, 1.5],
  [-0.05, 2],
  [-0.035, 3],
  [-0.02, 5],
  [-0.01, 6],
  [0, 25],
  [0.01, 3],
  [0.02, 3],
  [0.035, 5],
  [0.05, 5],
  [0.07, 4],
  [0.1, 4],
  [0.14, 3],
  [0.2, 4],
  [0.28, 2],
  [0.4, 2],
  [0.6, 1],
  [1, 0.6],
  [1.4, 0.3],
];
/** 1 for statistics such as |t|, 2 for those such as F. */
const POWERS: Weighted = [
  [0.5, 0.03],
  [1, 0.4],
  [1.4, 0.04],
  [2, 0.5],
  [3, 0.03],
];
const DEGREES: Weighted = [
  [0.5, 0.01],
  [1, 0.25],
  [1.5, 0.02],
  [2, 0.06],
  [3, 0.05],
  [4, 0.04],
  [6, 0.04],
  [10, 0.03],
  [20, 0.02],
];
const MAXIMA: Weighted = [
  [4, 0.02],
  [20, 0.03],
  [500, 0.05],
];
/** The lognormal's σ. */
const SKEWS: Weighted = [
  [-0.2, 0.005],
  [-0.1, 0.01],
  [-0.05, 0.01],
  [0, 0.25],
  [0.05, 0.01],
  [0.1, 0.01],
  [0.17, 0.01],
  [0.25, 0.01],
  [0.33, 0.01],
  [0.42, 0.01],
  [0.52, 0.01],
  [0.64, 0.01],
  [0.8, 0.01],
  [1, 0.01],
  [1.25, 0.005],
  [1.6, 0.005],
];
/** Skew on top of a stretched tail is heavier than any usual statistic. */
const DOUBLY_HEAVY_WEIGHT = 0.2;
/** Keeps the heaviest laws' far quantiles finite. */
const LARGEST_EXPONENT = 300;

let candidates: readonly Law[] | undefined;

/** Built on first use, so that runs without bounds do not pay for it. */
export function candidateLaws(): readonly Law[] {
  return (candidates ??= [
    ...DEGREES.flatMap(([degrees, weight]) => poweredLaws(chiQuantiles(degrees), weight)),
    ...MAXIMA.flatMap(([count, weight]) => poweredLaws(maximumQuantiles(count), weight)),
    ...skewedLaws(normalQuantiles()),
  ].filter((law) => law.logSlopes.every(Number.isFinite)));
}

function poweredLaws(base: Float64Array, baseWeight: number): Law[] {
  return STRETCHES.flatMap(([stretch, stretchWeight]) => {
    const stretched = stretchTails(base, stretch);
    return POWERS.map(([power, weight]) =>
      toLaw(
        stretched.map((x) => x ** power),
        baseWeight * stretchWeight * weight,
      ),
    );
  });
}

function skewedLaws(base: Float64Array): Law[] {
  return STRETCHES.flatMap(([stretch, stretchWeight]) => {
    const stretched = stretchTails(base, stretch);
    return SKEWS.map(([skew, weight]) =>
      toLaw(
        stretched.map((x) => bend(x, skew)),
        stretchWeight * weight * (stretch > 0 && skew !== 0 ? DOUBLY_HEAVY_WEIGHT : 1),
      ),
    );
  });
}

function stretchTails(base: Float64Array, stretch: number): Float64Array {
  return base.map((x) => Math.sign(x) * Math.sqrt(bend(x * x, stretch)));
}

function bend(x: number, rate: number): number {
  return rate === 0 ? x : Math.expm1(Math.min(rate * x, LARGEST_EXPONENT)) / rate;
}

function toLaw(quantiles: Float64Array, prior: number): Law {
  const logSlopes = quantiles
    .subarray(0, EVEN_STEPS)
    .map((x, step) => Math.log((quantiles[step + 1] - x) / LEVEL_STEP));
  return { logPrior: Math.log(prior), quantiles, logSlopes };
}
