import type { PlotPoint, PointKind, ScatterPlot } from '../../src/present/overview/scatter-plot';
import type { Dots, Plot, Series } from './plot';

type Style = Pick<Dots, 'label' | 'color' | 'radius' | 'shape'>;

/** Shape and size differ too, so that colour is never the only sign. */
const STYLES: Readonly<Record<PointKind, Style>> = {
  filteredOut: { color: 'muted', radius: 0.8 },
  unjudged: { color: 'blue', radius: 2 },
  plain: { label: 'Not significant', color: 'muted', radius: 2 },
  significant: { label: 'Significant', color: 'blue', radius: 2.6 },
  gained: { label: 'Newly significant', color: 'orange', radius: 3.6, shape: 'triangle' },
  lost: { label: 'No longer significant', color: 'green', radius: 3.8 },
  limit: { label: '0, or only a bound', color: 'purple', radius: 4.6, shape: 'triangle' },
};

/** A disc beneath a selected point, which shows as a ring around it. */
const RING = { color: 'text', radius: 5.5 } as const;

/** A plot with a point for each test. `onPick` gets the test's index. */
export function studyScatter(data: ScatterPlot, subject: string, onPick?: (index: number) => void): Plot {
  const { title, caption, guide, selected = [] } = data;
  const toDots = (given: readonly PlotPoint[], style: Style): Dots => {
    // chart.js reads the axis range off the first and the last point.
    const points = given.toSorted((a, b) => a.x - b.x);
    return {
      kind: 'points',
      ...style,
      points,
      tooltip: (at) => points[at].label,
      onPick: onPick && ((at) => onPick(points[at].index)),
    };
  };
  const byKind = (points: readonly PlotPoint[]): Dots[] =>
    Object.entries(STYLES).map(([kind, style]) =>
      toDots(
        points.filter((point) => point.kind === kind),
        style,
      ),
    );
  const dots: Dots[] = [
    ...byKind(data.points),
    { ...toDots(selected, RING), tooltip: undefined },
    ...byKind(selected).map((series) => ({ ...series, label: undefined, tooltip: undefined })),
  ];
  const description = [
    data.description,
    data.points.some(({ kind }) => kind === 'filteredOut') && 'Tests that are filtered out are drawn faintly.',
    selected.length > 0 && `Selected: ${selected[0].label}${selected.length > 1 ? ', and others' : ''}.`,
  ]
    .filter(Boolean)
    .join(' ');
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
