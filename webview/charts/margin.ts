import { formatP } from '../../src/present/format';
import type { MarginCheck } from '../../src/present/panel/types';
import { formatNumber } from '../../src/study/notation';
import { floorBelow } from './parts';
import { type Plot, toLog10, zip } from './plot';

export function marginPlot({ curve: { x, y }, epsilon, logP }: MarginCheck, subject: string): Plot {
  const last = x.length - 1;
  return {
    title: 'p against the margin',
    caption:
      'The margin is how far past your result the curve must reach. The steeper this line, the more p rests on that choice.',
    description: `p is ${formatP(y[0])} at a margin of ${formatNumber(x[0], 2)}, and ${formatP(y[last])} at ${formatNumber(x[last], 2)}.`,
    subject,
    x: { title: 'margin ε', scale: 'log', min: x[0], max: x[last] },
    y: { title: 'p', scale: 'p', min: floorBelow(y), max: Math.min(0, Math.ceil(toLog10(Math.max(...y)) + 0.2)) },
    series: [
      { kind: 'line', color: 'blue', points: zip(x, y.map(toLog10)) },
      { kind: 'points', label: 'Margin in use', color: 'text', radius: 4, points: [{ x: epsilon, y: toLog10(logP) }] },
    ],
  };
}
