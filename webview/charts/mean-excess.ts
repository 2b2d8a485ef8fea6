import type { ThresholdChecks } from '../../src/present/panel/types';
import { formatNumber } from '../../src/study/notation';
import { bandSeries, thresholdMark } from './parts';
import { type Plot, zip } from './plot';

export function meanExcessPlot(
  { meanExcess, cut }: ThresholdChecks,
  subject: string,
  pick: (exceedances: number) => void,
): Plot {
  const { x, y, exceedances, fitted } = meanExcess;
  return {
    title: 'Mean excess',
    caption: 'From a good threshold on, the dots follow a straight line.',
    description: `The mean excess goes from ${formatNumber(y[0], 3)} at the lowest threshold to ${formatNumber(y[y.length - 1], 3)} at the highest.`,
    subject,
    x: { title: `threshold, as ${cut.axis}`, min: x[0], max: x[x.length - 1] },
    y: { title: 'mean excess' },
    series: [
      bandSeries(meanExcess, '95% band'),
      { kind: 'line', label: 'Fit', color: 'blue', points: fitted ? zip(fitted.x, fitted.y) : [] },
      {
        kind: 'points',
        color: 'text',
        radius: 1.6,
        points: zip(x, y),
        tooltip: (position) => `${exceedances[position]} exceedances`,
        onPick: (position) => pick(exceedances[position]),
      },
    ],
    marks: [thresholdMark(cut.threshold)],
  };
}
