import type { PointKind, ScatterPlot } from '../../src/study/overview/scatter-plot';
import type { Dots, Plot, Series } from './plot';

/** Shape and size differ too, so that colour is never the only sign. */
const STYLES: Readonly<Record<PointKind, Pick<Dots, 'label' | 'color' | 'radius' | 'shape'>>> = {
  unjudged: { color: 'blue', radius: 2 },
  plain: { label: 'Not significant', color: 'muted', radius: 1.8 },
  significant: { label: 'Significant', color: 'blue', radius: 2.6 },
  gained: { label: 'Newly significant', color: 'orange', radius: 3.6, shape: 'triangle' },
  limit: { label: '0, or only a bound', color: 'purple', radius: 4.6, shape: 'triangle' },
};

/** A plot with a point for each test. `onPick` gets the test's index. */
export function studyScatter(data: ScatterPlot, subject: string, onPick?: (index: number) => void): Plot {
  const { title, caption, description, guide } = data;
  const dots = Object.entries(STYLES).map(([kind, style]): Dots => {
    // chart.js reads the axis range off the first and the last point.
    const points = data.points.filter((point) => point.kind === kind).sort((a, b) => a.x - b.x);
    return {
      kind: 'points',
      ...style,
      points,
      tooltip: (at) => points[at].label,
      onPick: onPick && ((at) => onPick(points[at].index)),
    };
  });
  const guides: Series[] = guide ? [{ kind: 'line', color: 'text', stroke: 'dashed', width: 1, ...guide }] : [];
  return {
    title,
    caption,
    description,
    subject,
    x: { title: data.xTitle },
    y: { title: data.yTitle },
    series: [...dots.filter(({ points }) => points.length > 0), ...guides],
  };
}
