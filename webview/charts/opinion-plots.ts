import type { OpinionsWithPlots } from '../../src/present/panel/opinion-rows';
import type { ThresholdChecks, Unavailable } from '../../src/present/panel/types';
import { formatNumber } from '../../src/study/notation';
import { type CandidateScan, shapeByExceedances } from './by-exceedances';
import { bandSeries, thresholdMark } from './parts';
import { type Plot, type Series, zip } from './plot';

type Available<Key extends keyof OpinionsWithPlots> = Exclude<OpinionsWithPlots[Key], Unavailable>;

/** The plot of the fitted shape, with estimates that need no GPD fit over it. */
export function shapeOpinionsPlot(scan: CandidateScan, { kernelShape, quantileShape }: OpinionsWithPlots): Plot {
  const plot = shapeByExceedances(scan);
  const overlays = [
    { curve: kernelShape, label: 'Kernel', color: 'purple', stroke: 'solid' },
    { curve: quantileShape, label: 'Generalized quantile', color: 'text', stroke: 'dotted' },
  ] as const;
  const drawn = overlays.flatMap(({ curve, ...style }) => ('unavailable' in curve ? [] : [{ ...style, curve }]));
  const lines = drawn.map(({ curve, ...style }): Series => ({
    kind: 'line',
    width: 1.5,
    points: zip(curve.x, curve.y),
    ...style,
  }));
  const ends = drawn.map(
    ({ label, curve }) => `${label}: ${formatNumber(curve.y.at(-1) ?? NaN, 2)} at the most exceedances.`,
  );
  return {
    ...plot,
    title: 'Shape, by other methods',
    caption: 'The lines should roughly agree with the dots. They move if the statistic is shifted.',
    description: [plot.description, ...ends].join(' '),
    series: [...plot.series, ...lines],
  };
}

export const trimmedHillPlot = ({ curve, band, passes }: Available<'trimmedHill'>, subject: string): Plot => ({
  title: 'Trimmed Hill plot',
  caption: 'Near 1, the curve fits. Leaving the band on the left means that the far tail does not.',
  description: `The line ${passes ? 'stays inside' : 'leaves'} the band.`,
  subject,
  x: { title: 'largest values used', scale: 'log', min: curve.x[0], max: curve.x.at(-1) },
  y: { title: 'trimmed Hill' },
  series: [bandSeries(band, '95% band'), { kind: 'line', color: 'blue', points: zip(curve.x, curve.y) }],
  marks: [{ axis: 'y', value: 1, color: 'muted', stroke: 'dotted' }],
});

export function thresholdWeightsPlot(
  weights: Available<'thresholdWeights'>,
  cut: ThresholdChecks['cut'] | undefined,
  { subject, pick }: Pick<CandidateScan, 'subject' | 'pick'>,
): Plot {
  const best = weights.reduce((most, row) => (row.weight > most.weight ? row : most));
  const points = weights.map(({ exceedances, weight }) => ({ x: exceedances, y: weight }));
  return {
    title: 'Threshold weights',
    caption: 'How well each threshold predicts the largest values when they are left out in turn.',
    description: `The greatest weight, ${formatNumber(best.weight, 2)}, is at ${best.exceedances} exceedances.`,
    subject,
    x: { title: 'exceedances', min: 0, max: 1.05 * Math.max(cut?.exceedances || 0, ...points.map(({ x }) => x)) },
    y: { title: 'weight', min: 0 },
    series: [
      { kind: 'line', color: 'blue', width: 1, points },
      {
        kind: 'points',
        color: 'blue',
        radius: 2.5,
        points,
        tooltip: (position) => `${weights[position].exceedances} exceedances`,
        onPick: cut && ((position) => pick(weights[position].exceedances)),
      },
    ],
    marks: [thresholdMark(cut?.exceedances ?? NaN)],
  };
}
