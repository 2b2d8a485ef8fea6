import type { FitChecks } from '../../src/present/panel/types';
import { formatNumber } from '../../src/study/notation';
import { barSeries } from './parts';
import { type Plot, zip } from './plot';

export function densityPlot({ density: { edges, heights, fitted } }: FitChecks, subject: string): Plot {
  const largest = edges[edges.length - 1];
  return {
    title: 'Density of the excesses',
    caption: 'The curve should run through the tops of the bars.',
    description:
      `The excesses reach ${formatNumber(largest, 3)}. Next to the threshold their density is ${formatNumber(heights[0], 2)}, ` +
      `and the fitted one ${formatNumber(fitted.y[0], 2)}.`,
    subject,
    x: { title: 'excess over the threshold', min: 0, max: largest },
    y: { title: 'density', min: 0, max: 1.25 * Math.max(...heights) },
    series: [
      barSeries(edges, heights, 'Permutations'),
      { kind: 'line', label: 'Fit', color: 'blue', points: zip(fitted.x, fitted.y) },
    ],
  };
}
