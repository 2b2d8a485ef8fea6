import gammaln from '@stdlib/math-base-special-gammaln';
import { gammaLogSurvival } from '../gamma';
import { hazard, logIntegral, ratioGrid, type GridNode, type Slice } from './ratio-grid';

/** The MDI prior is exp(−0.6·shape)/scale, for shapes of at least −1. */
const PRIOR_RATE = 0.6;
const GRID_SIZE = 48;

/** ln of likelihood times prior, integrated over the scale. `extraHazard` multiplies it by the survival at that hazard. */
export function logPosteriorDensity({ ratio, count, rate }: Slice, extraHazard = 0): number {
  if (extraHazard === Infinity) return -Infinity;
  const total = rate + extraHazard;
  // The shape is ratio/τ, so it is at least −1 where the standard Gamma variable τ·total passes this.
  const cut = -ratio * total;
  // Further down it cuts off less than about 1e-4.
  const isCut = cut > (count - 2) * (1 - 1.3 / Math.sqrt(count)) ** 3;
  const logKept = isCut ? gammaLogSurvival(cut, count - 1, 1) : 0;
  // Along one ratio the shape varies so little that the prior at its mean is right to 0.18·shape²/count.
  const meanShape = (-cut / (count - 2)) * (isCut ? Math.exp(gammaLogSurvival(cut, count - 2, 1) - logKept) : 1);
  return gammaln(count - 1) - (count - 1) * Math.log(total) - ratio * rate + logKept - PRIOR_RATE * meanShape;
}

export function posteriorGrid(y: Float64Array, size = GRID_SIZE): GridNode[] {
  return ratioGrid(y, logPosteriorDensity, size);
}

/** ln of the posterior mean of S(excess). Some shapes have no end point, so it is finite however far out the excess lies. */
export function logPredictiveSurvival(y: Float64Array, excess: number): number {
  const density = (slice: Slice): number => logPosteriorDensity(slice, hazard(slice.ratio, excess));
  return (
    logIntegral(ratioGrid(y, density, GRID_SIZE, Math.max(excess, y[y.length - 1]))) - logIntegral(posteriorGrid(y))
  );
}
