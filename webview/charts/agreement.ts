import type { Band, Curve, FitChecks } from '../../src/present/panel/types';
import { bandSeries, diagonal } from './parts';
import { type Plot, zip } from './plot';

function againstDiagonal(points: Curve & Band): Pick<Plot, 'description' | 'series'> {
  const { x, y, lower, upper } = points;
  const outside = y.filter((value, position) => value < lower[position] || value > upper[position]).length;
  return {
    description: `${outside} of ${y.length} points lie outside the 95% band.`,
    series: [
      bandSeries(points, '95% band'),
      diagonal(x[0], x[x.length - 1]),
      { kind: 'points', color: 'text', radius: 1.6, points: zip(x, y) },
    ],
  };
}

export const quantilePlot = ({ quantiles, axis, constraintActive }: FitChecks, subject: string): Plot => ({
  title: 'Q-Q plot',
  caption: constraintActive
    ? 'Dots should stay in the band. The constraint stretches the fit, so they may sag on the right.'
    : 'Dots should stay in the band, above all on the right.',
  subject,
  x: { title: `fitted ${axis}`, min: quantiles.x[0] },
  y: { title: 'permuted', min: quantiles.lower[0] },
  ...againstDiagonal(quantiles),
});

export const probabilityPlot = ({ probabilities }: FitChecks, subject: string): Plot => ({
  title: 'P-P plot',
  caption: 'The same check, with the weight on the bulk of the tail.',
  subject,
  x: { title: 'share of the tail', min: 0, max: 1 },
  y: { title: 'fitted share', min: 0, max: 1 },
  ...againstDiagonal(probabilities),
});
