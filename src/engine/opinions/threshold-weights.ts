import { evenSteps, thinRanks } from '../diagnostics/series';
import { excessesOver } from '../excesses';
import { countAbove, countBelow } from '../numeric/sorted';
import type { OrientedTest } from '../orient';
import { logPosteriorDensity, posteriorGrid } from './posterior';
import { hazard, logIntegral, logSumExp, type GridNode } from './ratio-grid';

export const FEWEST_VALIDATING = 50;
const CANDIDATES = 9;
/** From the top quarter this leads to the top 5%. */
const VALIDATING_SHARE = 1 / 5;
/** Neighbouring values are predicted almost alike, so beyond these many they are left out by blocks, through the block's mean. */
const VALIDATING_BLOCKS = 60;
const MIDDLE_BLOCKS = 8;

export interface WeighedThreshold {
  readonly threshold: number;
  readonly exceedances: number;
  /** The weights add up to 1. */
  readonly logWeight: number;
}

/** Attalides's cross-validation weights, from `lowest` up. Empty where no threshold below the statistic has enough values above it. */
export function weighThresholds(test: OrientedTest, lowest: number): WeighedThreshold[] {
  const thresholds = candidatesFrom(test, lowest);
  const scores = thresholds.map((threshold) =>
    validationScore(test.sorted, threshold, thresholds[thresholds.length - 1]),
  );
  const logTotal = logSumExp(scores.filter(Number.isFinite));
  return thresholds
    .map((threshold, i) => ({
      threshold,
      exceedances: countAbove(test.sorted, threshold),
      logWeight: scores[i] - logTotal,
    }))
    .filter(({ logWeight }) => Number.isFinite(logWeight));
}

function candidatesFrom({ statistic, sorted }: OrientedTest, lowest: number): number[] {
  const most = countAbove(sorted, lowest);
  const fewest = Math.max(
    FEWEST_VALIDATING,
    Math.round(VALIDATING_SHARE * most),
    sorted.length - countBelow(sorted, statistic),
  );
  if (most < fewest) return [];
  const thresholds = evenSteps(most, fewest, CANDIDATES).map((count) => sorted[sorted.length - 1 - Math.round(count)]);
  return [...new Set(thresholds)].filter((threshold) => countAbove(sorted, threshold) >= FEWEST_VALIDATING);
}

/**
 * Σ ln of each value's prediction from all the others: its density if it lies above `validation`, else the chance of not doing so.
 * The importance-sampling ratios of the thesis are ratios of marginal likelihoods, which the grid gives directly.
 */
export function validationScore(sorted: Float64Array, threshold: number, validation: number): number {
  const excesses = excessesOver(sorted, threshold);
  if (!excesses) return NaN;
  const { y, unit } = excesses;
  const count = y.length;
  const validating = countAbove(sorted, validation);
  const gap = (validation - threshold) / unit;
  const grid = posteriorGrid(y);
  const logEvidence = logIntegral(grid);
  const logPassing =
    logSumExp(grid.map((node) => node.logWidth + logPosteriorDensity(node, hazard(node.ratio, gap)))) - logEvidence;
  // The chance of passing the threshold, once a value above it is left out.
  const share = (count - 0.5) / sorted.length;

  const below = (sorted.length - count) * Math.log1p(-((count + 0.5) / sorted.length) * Math.exp(logPassing));
  const middle = sumByBlocks(y, evenSteps(validating, count, MIDDLE_BLOCKS + 1).map(Math.round), (excess) =>
    Math.log1p(-share * Math.exp(logEvidenceWithout(grid, excess, gap) - logEvidenceWithout(grid, excess, 0))),
  );
  // Without the largest value the tail may end earlier, where this grid has no nodes.
  const logEvidenceOfOthers =
    logIntegral(posteriorGrid(y.subarray(0, count - 1))) +
    sumByBlocks(y, thinRanks(1, validating, VALIDATING_BLOCKS), (excess) => logEvidenceWithout(grid, excess, 0));
  return below + middle + validating * (Math.log(share / unit) + logEvidence) - logEvidenceOfOthers;
}

/** ln of the marginal likelihood without one excess, times the predictive survival at `gap`. */
function logEvidenceWithout(grid: readonly GridNode[], excess: number, gap: number): number {
  return logSumExp(
    grid.map(
      ({ ratio, count, rate, logWidth }) =>
        logWidth +
        logPosteriorDensity({ ratio, count: count - 1, rate: rate - hazard(ratio, excess) }, hazard(ratio, gap)),
    ),
  );
}

/** Σ term(excess) over the blocks between the ascending `cuts`, which count from the largest excess down. */
function sumByBlocks(y: Float64Array, cuts: readonly number[], term: (excess: number) => number): number {
  let sum = 0;
  for (let i = 1; i < cuts.length; i++) {
    const block = y.subarray(y.length - cuts[i], y.length - cuts[i - 1]);
    if (block.length > 0) sum += block.length * term(block.reduce((total, excess) => total + excess) / block.length);
  }
  return sum;
}
