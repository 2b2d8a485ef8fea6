import { gammaLogSurvival } from '../gamma';
import { gpdEndPoint, gpdLogSurvival } from '../gpd';
import { valuesAbove, type Curve, type FittedGpd } from './series';

export interface FittedTail extends Curve {
  /** The statistic from which the fit gives p = 0; Infinity where there is none. */
  readonly end: number;
}

/** ln p under a GPD at the ascending `points` above its threshold. More are added before the end point, where the curve plunges. */
export function gpdTail(
  sorted: Float64Array,
  { threshold, shape, scale }: FittedGpd,
  points: readonly number[],
): FittedTail {
  const logShare = Math.log(valuesAbove(sorted, threshold).length / sorted.length);
  const reach = gpdEndPoint(shape, scale);
  const end = threshold + reach;
  const approach = reach < Infinity ? Array.from({ length: 40 }, (_, step) => end - reach * 2 ** -(step + 3)) : [];
  const last = points.at(-1) ?? threshold;
  const x = [
    threshold,
    ...[...points, ...approach]
      .filter((point) => point > threshold && point < end && point <= last)
      .sort((a, b) => a - b),
  ];
  return { x, y: x.map((point) => logShare + gpdLogSurvival(point - threshold, shape, scale)), end };
}

/** ln p under a Gamma fit to the positive null values. */
export function gammaTail(sorted: Float64Array, shape: number, scale: number, points: readonly number[]): FittedTail {
  const logShare = Math.log(valuesAbove(sorted, 0).length / sorted.length);
  const x = points.filter((point) => point > 0);
  return { x, y: x.map((point) => logShare + gammaLogSurvival(point, shape, scale)), end: Infinity };
}
