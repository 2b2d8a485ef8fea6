import { createKernels, reserve } from '../numeric/kernel-instance';
import { DRAWS } from './law-table';
import type { Scenario } from './posterior';

/** Rises, weights, log scales, variances and drifts, as assembly/reaching.ts takes them. */
const COLUMNS = 5;
const LOGISTIC_AS_NORMAL = 1.7;

const kernels = createKernels();
const start = kernels.freeMemoryStart();
const columns = new Float64Array(reserve(kernels, start + 8 * COLUMNS * DRAWS), start, COLUMNS * DRAWS);
let loaded: readonly Scenario[] | undefined;

/** For the caller to fill before `chanceOfRising`: how far each scenario's law rises, before its scale. */
export const rises = columns.subarray(0, DRAWS);

/**
 * The scenarios' chance of a rise by more than exp(logExcess). The logarithm of each one's rise is normal,
 * with the variance of its scale, `extraVariance`, and its drift times `driftingFor`.
 */
export function chanceOfRising(
  scenarios: readonly Scenario[],
  logExcess: number,
  extraVariance: number,
  driftingFor: number,
): number {
  const count = scenarios.length + (scenarios.length % 2);
  if (loaded !== scenarios) {
    // An odd count is made even by a scenario of no weight.
    for (let index = 0; index < count; index++) {
      const { weight, logScale, scaleVariance, drift } = scenarios[Math.min(index, scenarios.length - 1)];
      columns[DRAWS + index] = index < scenarios.length ? weight : 0;
      columns[2 * DRAWS + index] = logScale;
      columns[3 * DRAWS + index] = scaleVariance;
      columns[4 * DRAWS + index] = drift;
    }
    loaded = scenarios;
  }
  return kernels.chanceOfReaching(start, 8 * DRAWS, count, logExcess, extraVariance, driftingFor, LOGISTIC_AS_NORMAL);
}
