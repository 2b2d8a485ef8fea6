import type { Band, Cut } from '../../src/present/panel/types';
import type { ColorName } from '../shared/theme';
import { type Mark, type Series, toLog10, zip } from './plot';

export const bandSeries = ({ x, lower, upper }: Band, label?: string, color: ColorName = 'muted'): Series => ({
  kind: 'band',
  label,
  color,
  points: zip(x, upper),
  to: zip(x, lower),
});

export const barSeries = (edges: readonly number[], heights: readonly number[], label?: string): Series => ({
  kind: 'bars',
  label,
  color: 'muted',
  points: zip(edges, [...heights, 0]),
});

/** The line on which points lie when data and fit agree. */
export const diagonal = (from: number, to: number): Series => ({
  kind: 'line',
  color: 'blue',
  width: 1.5,
  points: zip([from, to], [from, to]),
});

export const thresholdMark = (value: number, label?: string): Mark => ({
  axis: 'x',
  value,
  color: 'green',
  stroke: 'dashed',
  label,
});

export const observedMark = ({ statistic }: Cut): Mark => ({
  axis: 'x',
  value: statistic,
  color: 'text',
  label: 'observed',
});

/** A whole log10 p a little below every one of these ln p that is not 0. */
export function floorBelow(logPs: readonly number[]): number {
  const least = toLog10(Math.min(0, ...logPs.filter(Number.isFinite)));
  return Math.floor(least * 1.08 - 0.3);
}
