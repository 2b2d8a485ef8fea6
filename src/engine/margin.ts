import type { StudyContext } from './context';
import { once } from './numeric/kept';
import type { OrientedTest } from './orient';
import { ASSUMED_SAMPLE_SIZE, DEFAULT_MARGIN_TUNE, type FitSettings } from './settings';

/** In standard deviations of the null. */
const LEAST_MARGIN = 1e-6;
const PLATEAU_HEIGHT = 3;
const REFERENCE_SAMPLE_SIZE = 500;

export interface Moments {
  readonly mean: number;
  readonly deviation: number;
}

/** The mean and sample standard deviation of ascending values. Measured from the median in ranges, so that no square overflows. */
export function momentsOf(sorted: Float64Array): Moments {
  const count = sorted.length;
  const median = sorted[count >> 1];
  const range = sorted[count - 1] - sorted[0];
  const inverse = range === 0 ? 0 : 1 / range;
  let sum = 0;
  let squares = 0;
  for (let i = 0; i < count; i++) {
    const value = (sorted[i] - median) * inverse;
    sum += value;
    squares += value * value;
  }
  return {
    mean: median + (sum / count) * range,
    deviation: Math.sqrt((squares - (sum * sum) / count) / (count - 1)) * range,
  };
}

/** ε: how far past the statistic the fitted tail must reach. */
export function marginFor({ statistic, sorted }: OrientedTest, settings: FitSettings, context: StudyContext): number {
  const { mean, deviation } = once(sorted, ['moments'], () => momentsOf(sorted));
  const tune = settings.marginTune ?? DEFAULT_MARGIN_TUNE[settings.margin];
  if (settings.margin === 'factor') return Math.max(LEAST_MARGIN * deviation, tune * Math.abs(statistic));
  const sampleSize = settings.sampleSize ?? ASSUMED_SAMPLE_SIZE;
  const z = Math.abs(statistic - mean) / deviation;
  const cap =
    settings.cap === 'observed'
      ? largestOf(z, context.largestZ)
      : (once(sorted, ['far distance'], () => farDistance(sorted, mean)) / deviation) *
        Math.max(1, 0.5 * Math.sqrt(sampleSize));
  return deviation * Math.max(LEAST_MARGIN, slls(z < cap ? z / cap : 1, REFERENCE_SAMPLE_SIZE / sampleSize, tune));
}

/** The larger of a test's own value and the study's, which may be unknown. */
export function largestOf(own: number, study: number | undefined): number {
  return study !== undefined && study > own && study < Infinity ? study : own;
}

/** Standardized lifted log-saturation: a term that grows with the level, and a plateau that lifts the margin at low levels. */
function slls(level: number, smallness: number, tune: number): number {
  const curvature = 1000 * smallness;
  return (
    (tune * smallness * Math.log1p(curvature * level)) / Math.log1p(curvature) +
    PLATEAU_HEIGHT * (1 - level) ** 4 * (1 + 4 * level)
  );
}

/** The 0.99 quantile of |x − mean|, found by walking in from both ends. */
function farDistance(sorted: Float64Array, mean: number): number {
  const position = 0.99 * (sorted.length - 1);
  const rank = Math.floor(position);
  let left = 0;
  let right = sorted.length - 1;
  let distance = 0;
  let nextLarger = 0;
  while (right - left >= rank) {
    nextLarger = distance;
    distance = mean - sorted[left] > sorted[right] - mean ? mean - sorted[left++] : sorted[right--] - mean;
  }
  return distance + (position - rank) * (nextLarger - distance);
}
