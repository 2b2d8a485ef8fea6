import type { FitSettings } from '../settings';
import { condense } from './condensed';
import { pQuantiles, QUANTILE_GRID_SIZE, type PQuantiles } from './p-quantiles';
import { hazard, logIntegral, ratioGrid, type Slice } from './ratio-grid';
import { given, examineTest, fittedExcessesOf, type FittedExcesses } from './examined-test';
import type { LogPEstimate, NotApplicable } from './types';

/** The fiducial median of p and its interval, at the threshold of the test's GPD fit. */
export function fiducialP(
  observed: number,
  permuted: Float64Array,
  settings: FitSettings,
): Required<LogPEstimate> | NotApplicable {
  return given(given(examineTest(observed, permuted, settings), fittedExcessesOf), (tail) => {
    const { logPMedian, logPLower, logPUpper } = fiducialOf(tail);
    if (logPMedian === -Infinity) return { unavailable: 'Most of the plausible tails end before the observed value.' };
    return { logP: logPMedian, logPLower, logPUpper };
  });
}

export function fiducialOf({ examined, y, excess }: FittedExcesses): PQuantiles {
  return fiducialQuantiles(y, excess, Math.log(y.length / examined.sorted.length));
}

/** Of S(excess) times the share of the null above the threshold. No constraint applies: one would void the coverage. */
export function fiducialQuantiles(y: Float64Array, excess: number, logShare: number): PQuantiles {
  const blocks = condense(y);
  const [points, sizes] = blocks
    ? [Float64Array.from(blocks, ({ mean }) => mean), blocks.map(({ size }) => size)]
    : [y];
  const logDensity = ({ ratio, count, rate }: Slice): number =>
    Math.log(jacobian(points, ratio, sizes)) - count * Math.log(rate) - ratio * rate;
  const grid = ratioGrid(y, logDensity, QUANTILE_GRID_SIZE);
  const logTotal = logIntegral(grid);
  return pQuantiles(
    grid.map(({ ratio, count, rate, logMass }) => ({
      weight: Math.exp(logMass - logTotal),
      hazard: hazard(ratio, excess),
      gammaShape: count,
      gammaRate: rate,
      least: 0,
      logShare: () => logShare,
    })),
  );
}

/** Wandler and Hannig's J times scale², in one pass over the ascending excesses. With `sizes`, each stands for so many. */
export function jacobian(y: Float64Array, ratio: number, sizes?: readonly number[]): number {
  let [sum, excesses, bends] = [0, 0, 0];
  for (let i = 0; i < y.length; i++) {
    // (z·ln z − (z − 1))/ratio². The linear part cancels in every pair, and would take the digits with it.
    const x = ratio * y[i];
    const bend = y[i] * y[i] * (Math.abs(x) < 1e-4 ? 1 / 2 - x / 6 : ((1 + x) * Math.log1p(x) - x) / (x * x));
    const size = sizes ? sizes[i] : 1;
    sum += size * (bend * excesses - y[i] * bends);
    excesses += size * y[i];
    bends += size * bend;
  }
  return sum;
}
