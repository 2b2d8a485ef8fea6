import { orientTest } from '../../engine/orient';

import type { LoadedTest } from '../types';

/** Rounding to a few digits also makes some ties, which do a fit no harm. */
const MOST_DISTINCT_SHARE = 0.5;

/** Whether the top quarter of a null, where a curve is fitted, is mostly ties. */
function hasTiedTail({ observed, permuted, settings }: LoadedTest): boolean {
  const { sorted } = orientTest(observed, permuted, settings);
  const tail = sorted.subarray(Math.floor(0.75 * sorted.length));
  return new Set(tail).size <= MOST_DISTINCT_SHARE * tail.length;
}

/** Why a test was not refined, and the one way out. */
export const calibratingAdvice = (test: LoadedTest): string =>
  `${hasTiedTail(test) ? 'These nulls have ties' : 'No single curve fits these nulls'}: use the calibrated method for this file.`;
