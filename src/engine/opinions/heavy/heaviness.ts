import { ENOUGH_EXCEEDING } from '../../calibrated/calibrate';
import { fitTailModel, logRiseAt } from '../../calibrated/tail-model';
import type { OrientedTest } from '../../orient';
import { given } from '../examined-test';
import type { NotApplicable } from '../types';
import { type LogTail, logTailOf } from './hill';

/** Most exponential tails stay below this, and t with up to about 8 degrees of freedom lies above. */
const LEAST_HEAVY_SHAPE = 0.05;
/** In levels, of which 4 make p about 50 times smaller. */
const STRIDE = 4;

/**
 * The GPD shape that the calibrated model implies around the end of the data. NaN for a null that it cannot model.
 * A GPD fit cannot tell this: the top quarter of t with 6 degrees of freedom has the shape of an exponential's.
 */
export function farShape(sorted: Float64Array): number {
  const model = fitTailModel(sorted, ENOUGH_EXCEEDING);
  if (!model) return NaN;
  const [near, far] = [1, 2].map((strides) => logRiseAt(model, model.anchor.level + strides * STRIDE).mean);
  return Math.log(Math.expm1(far - near)) / STRIDE;
}

export const looksHeavy = (sorted: Float64Array): boolean => farShape(sorted) > LEAST_HEAVY_SHAPE;

export function heavyTailOf({
  sorted,
  statistic,
}: OrientedTest): { logTail: LogTail; statistic: number } | NotApplicable {
  if (!looksHeavy(sorted)) return { unavailable: 'This tail does not look heavy, so these would overstate p.' };
  return given(logTailOf(sorted), (logTail) => ({ logTail, statistic }));
}
