import erfc from '@stdlib/math-base-special-erfc';
import erfcinv from '@stdlib/math-base-special-erfcinv';

const DRAWS = 8192;
/** Steps of a lattice that fills the unit square evenly. It stands in for random draws, so that every run agrees. */
const [SCALE_STEP, SHARE_STEP] = [0.7548776662466927, 0.5698402909980532];
/** Fine enough to place a quantile within about 0.03 standard deviations. */
export const QUANTILE_GRID_SIZE = 200;

/** One part of a mixture, in which ln S = −τ·hazard and τ is Gamma, at least `least`. */
export interface Component {
  readonly weight: number;
  readonly hazard: number;
  readonly gammaShape: number;
  readonly gammaRate: number;
  readonly least: number;
  /** ln of the chance of passing the threshold, at a uniform variate. */
  readonly logShare: (uniform: number) => number;
}

export interface PQuantiles {
  readonly logPLower: number;
  readonly logPMedian: number;
  readonly logPUpper: number;
  /** The weight of the tails that end before the observed value. */
  readonly endedShare: number;
}

const latticePoint = (index: number, step: number): number => (0.5 + (index + 1) * step) % 1;

/** The standard normal value that is exceeded with this chance. */
export const scoreExceededWith = (chance: number): number => Math.SQRT2 * erfcinv(2 * chance);

/** The median and central 95% of p over components whose weights add up to 1. */
export function pQuantiles(components: readonly Component[]): PQuantiles {
  const draws = new Float64Array(DRAWS);
  let filled = 0;
  let weight = 0;
  for (const component of components) {
    weight += component.weight;
    for (const end = Math.round(weight * DRAWS); filled < end; filled++) {
      const logShare = component.logShare(latticePoint(filled, SHARE_STEP));
      draws[filled] = logShare - inverseScale(component, latticePoint(filled, SCALE_STEP)) * component.hazard;
    }
  }
  draws.sort();
  const [logPLower, logPMedian, logPUpper] = [0.025, 0.5, 0.975].map((level) => draws[Math.floor(level * DRAWS)]);
  return { logPLower, logPMedian, logPUpper, endedShare: (draws.lastIndexOf(-Infinity) + 1) / DRAWS };
}

/** The τ that is exceeded with this chance. The cube root of a Gamma variable is close to normal (Wilson & Hilferty 1931). */
function inverseScale({ gammaShape, gammaRate, least }: Component, chance: number): number {
  const mean = gammaShape / gammaRate;
  const variance = 1 / (9 * gammaShape);
  const leastScore = (Math.cbrt(least / mean) - 1 + variance) / Math.sqrt(variance);
  const score = scoreExceededWith((chance * erfc(leastScore / Math.SQRT2)) / 2);
  return Number.isFinite(score) ? mean * (1 - variance + score * Math.sqrt(variance)) ** 3 : least;
}
