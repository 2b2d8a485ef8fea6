import { excessesOver } from '../excesses';
import type { FitSettings } from '../settings';
import { pQuantiles, QUANTILE_GRID_SIZE, scoreExceededWith, type Component } from './p-quantiles';
import { logPredictiveSurvival, posteriorGrid } from './posterior';
import { hazard, logIntegral, logSumExp } from './ratio-grid';
import { given, examineTest, toRefine, type ExaminedTest } from './examined-test';
import { FEWEST_VALIDATING, weighThresholds, type WeighedThreshold } from './threshold-weights';
import type { LogPEstimate, NotApplicable } from './types';

export interface Predictive extends Required<LogPEstimate> {
  /** The posterior chance that the tail ends before the observed value. Above 0.975 both limits are −Infinity. */
  readonly endedShare: number;
  readonly thresholds: readonly WeighedThreshold[];
}

/** The posterior mean of p, averaged over thresholds by their leave-one-out weights. */
export function predictiveP(
  observed: number,
  permuted: Float64Array,
  settings: FitSettings,
): Predictive | NotApplicable {
  return given(given(examineTest(observed, permuted, settings), toRefine), predictiveOf);
}

export function predictiveOf(examined: ExaminedTest): Predictive | NotApplicable {
  const thresholds = weighThresholds(examined, examined.lowest);
  if (thresholds.length === 0) {
    return {
      unavailable: `It needs a threshold below the observed value with at least ${FEWEST_VALIDATING} exceedances.`,
    };
  }
  const parts = thresholds.flatMap((threshold) => partAbove(examined, threshold) ?? []);
  const logP = logSumExp(parts.map((part) => part.logP));
  if (!Number.isFinite(logP))
    return { unavailable: 'The observed value lies too far beyond the null to be computed with.' };
  const { logPLower, logPUpper, endedShare } = pQuantiles(parts.flatMap((part) => part.components));
  return { logP, logPLower, logPUpper, endedShare, thresholds };
}

/** One threshold's weighted part of the mean, and of the mixture. */
function partAbove(
  { statistic, sorted }: ExaminedTest,
  { threshold, exceedances, logWeight }: WeighedThreshold,
): { logP: number; components: Component[] } | undefined {
  const excesses = excessesOver(sorted, threshold);
  if (!excesses) return undefined;
  const excess = (statistic - threshold) / excesses.unit;
  const others = sorted.length - exceedances;
  // The log odds of a Beta(k + ½, n − k + ½) variable are close to normal.
  const deviation = Math.sqrt(1 / exceedances + 1 / others);
  const logShare = (uniform: number): number =>
    -Math.log1p((others / exceedances) * Math.exp(scoreExceededWith(uniform) * deviation));
  const grid = posteriorGrid(excesses.y, QUANTILE_GRID_SIZE);
  const logEvidence = logIntegral(grid);
  return {
    logP: logWeight + Math.log((exceedances + 0.5) / (sorted.length + 1)) + logPredictiveSurvival(excesses.y, excess),
    components: grid.map(({ ratio, count, rate, logMass }) => ({
      weight: Math.exp(logWeight + logMass - logEvidence),
      hazard: hazard(ratio, excess),
      gammaShape: count - 1,
      gammaRate: rate,
      least: Math.max(0, -ratio),
      logShare,
    })),
  };
}
