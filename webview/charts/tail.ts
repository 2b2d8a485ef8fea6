import { formatP } from '../../src/present/format';
import type { FittedTail, TailData } from '../../src/present/panel/types';
import { formatNumber } from '../../src/study/notation';
import { bandSeries, floorBelow, observedMark } from './parts';
import { type Mark, type Plot, type Series, toLog10, zip } from './plot';

export interface TailFrame {
  /** Shows only the stretch that holds permuted values. */
  readonly zoomed?: boolean;
  /** A ln p to keep in view, so that the axis stands still during a preview. */
  readonly keep?: number;
}

const withEnd = (label: string, { end }: FittedTail): string =>
  Number.isFinite(end) ? `${label}, ends at ${formatNumber(end, 3)}` : label;

const pooledLabel = ({ borrowed }: { borrowed: number }): string =>
  `Pooled tail, ${Math.round(100 * borrowed)}% borrowed`;

function describe({
  statistic,
  logP,
  threshold,
  exceedances,
  data,
  fit,
  ordinary,
  pooled,
  computed,
}: TailData): string {
  return [
    `The largest permuted value is ${formatNumber(data.x[data.x.length - 1])}; the observed one is ${formatNumber(statistic)}, with p ${formatP(logP)}.`,
    !Number.isNaN(threshold) && `The threshold is ${formatNumber(threshold)}, with ${exceedances} values above it.`,
    fit && `${withEnd(fit.label, fit)}.`,
    ordinary && `${withEnd('Ordinary fit', ordinary)}.`,
    pooled && `${pooledLabel(pooled)}.`,
    computed && 'A second curve was computed from the raw data, and ends at p.',
  ]
    .filter(Boolean)
    .join(' ');
}

/** The chance of a value at least this large, on a log scale: the data, the fits and their end points. */
export function tailPlot(tail: TailData, subject: string, { zoomed, keep = 0 }: TailFrame = {}): Plot {
  const { data, band, fit, ordinary, pooled, computed, logFloor, statistic, logP } = tail;
  const rarest = data.y[data.y.length - 1];
  const floor = floorBelow(
    zoomed ? [rarest - 1] : [rarest, logP === -Infinity ? 2 * rarest : logP, keep, computed?.logPFitted ?? 0],
  );
  // A canvas draws no line to a point that is very far outside it.
  const heights = (logPs: readonly number[]): number[] => logPs.map((value) => Math.max(3 * floor, toLog10(value)));
  const curve = (
    fitted: FittedTail,
    label: string,
    style: { color: 'blue' | 'orange'; stroke?: 'dashed' },
  ): Series => ({ kind: 'line', label: withEnd(label, fitted), points: zip(fitted.x, heights(fitted.y)), ...style });
  const end = (fitted: FittedTail | undefined, color: Mark['color']): Mark => ({
    axis: 'x',
    value: fitted?.end ?? NaN,
    color,
    stroke: 'dotted',
  });
  const to = zoomed ? tail.dataTo : tail.to;
  const series: (Series | undefined)[] = [
    bandSeries({ x: band.x, lower: heights(band.lower), upper: heights(band.upper) }, '90% band'),
    { kind: 'points', label: 'Permuted', color: 'muted', points: zip(data.x, heights(data.y)) },
    {
      kind: 'line',
      label: 'Threshold',
      color: 'green',
      stroke: 'dashed',
      width: 1.5,
      points: Number.isNaN(tail.threshold) ? [] : zip([tail.threshold, tail.threshold], [floor, 0]),
    },
    ordinary && curve(ordinary, 'Ordinary fit', { color: 'orange', stroke: 'dashed' }),
    pooled && curve({ ...pooled, end: Infinity }, pooledLabel(pooled), { color: 'orange', stroke: 'dashed' }),
    logFloor === undefined
      ? undefined
      : {
          kind: 'line',
          label: 'Least p of the design',
          color: 'red',
          stroke: 'dotted',
          width: 1.5,
          points: zip([tail.from, to], heights([logFloor, logFloor])),
        },
    fit && curve(fit, fit.label, { color: 'blue' }),
    computed && { kind: 'line', label: 'Computed', color: 'purple', points: zip(computed.x, heights(computed.y)) },
    {
      kind: 'points',
      ...(logP === -Infinity
        ? { label: 'p = 0', color: 'red', shape: 'triangle', radius: 6 }
        : { color: 'text', radius: 4 }),
      points: [{ x: statistic, y: logP === -Infinity ? 0.97 * floor : toLog10(logP) }],
      tooltip: () => `Observed ${formatNumber(statistic)}, p ${formatP(logP)}`,
    },
  ];
  return {
    title: 'Tail of the null',
    caption: computed
      ? 'The computed curve gives p. Its gap to a fit is that fit’s error.'
      : fit
        ? `The curve should follow the dots. ${logFloor === undefined ? 'Its height at the observed value is p.' : 'It falls below the least p of the design, which is then p.'}`
        : 'Each dot is the share of permutations at least that extreme.',
    description: describe(tail),
    subject,
    x: { title: tail.axis, min: tail.from, max: to },
    y: { title: 'p', scale: 'p', min: floor, max: 0 },
    series: series.filter((entry) => entry !== undefined),
    marks: [end(ordinary, 'orange'), end(fit, 'blue'), observedMark(tail)].filter(({ value }) => value <= to),
  };
}
