import {
  type ActiveElement,
  Chart,
  type ChartConfiguration,
  type ChartDataset,
  Filler,
  Legend,
  LinearScale,
  LineController,
  LineElement,
  LogarithmicScale,
  PointElement,
  Title,
  Tooltip,
} from 'chart.js';
import annotationPlugin, { type AnnotationOptions } from 'chartjs-plugin-annotation';
import { color } from 'chart.js/helpers';
import type { Theme } from '../shared/theme';
import type { Dots, Mark, Plot, Point, Series, Stroke } from './plot';
import { toScale } from './scales';

Chart.register(
  LineController,
  LineElement,
  PointElement,
  LinearScale,
  LogarithmicScale,
  Filler,
  Legend,
  Title,
  Tooltip,
  annotationPlugin,
);

export type PlotConfig = ChartConfiguration<'line', Point[]>;
type Dataset = ChartDataset<'line', Point[]>;

const DASHES: Readonly<Record<Stroke, number[]>> = { solid: [], dashed: [5, 3], dotted: [1.5, 2.5] };

const faded = (css: string, opacity: number): string => color(css).alpha(opacity).rgbString() ?? css;
const drawable = (points: readonly Point[]): Point[] =>
  points.map(({ x, y }) => ({ x, y: Number.isFinite(y) ? y : NaN }));

function toDatasets(series: Series, theme: Theme): Dataset[] {
  const ink = theme[series.color];
  const label = series.points.length > 0 ? series.label : undefined;
  const base = {
    label,
    data: drawable(series.points),
    borderColor: ink,
    pointRadius: 0,
    pointHoverRadius: 0,
    pointHitRadius: 0,
  };
  switch (series.kind) {
    case 'line':
      return [
        {
          ...base,
          borderWidth: series.width ?? 2,
          borderDash: DASHES[series.stroke ?? 'solid'],
          pointStyle: 'line',
          clip: 0,
        },
      ];
    case 'bars':
      return [
        {
          ...base,
          borderWidth: 1,
          stepped: 'before',
          fill: 'origin',
          backgroundColor: faded(ink, 0.3),
          pointStyle: 'rect',
          clip: 0,
        },
      ];
    case 'band': {
      const edge = { ...base, borderWidth: 0, backgroundColor: faded(ink, 0.22), pointStyle: 'rect', clip: 0 } as const;
      return [
        { ...edge, fill: '+1' },
        { ...edge, label: undefined, data: drawable(series.to) },
      ];
    }
    case 'points': {
      const radius = series.radius ?? 2;
      return [
        {
          ...base,
          showLine: false,
          backgroundColor: faded(ink, radius > 3 ? 1 : 0.8),
          pointBorderWidth: 0,
          pointStyle: series.shape ?? 'circle',
          pointRadius: radius,
          pointHoverRadius: radius + 2,
          pointHitRadius: 8,
        },
      ];
    }
  }
}

function toAnnotation(mark: Mark, theme: Theme, fontSize: number): AnnotationOptions {
  const vertical = mark.axis === 'x';
  const at = mark.labelAt ?? 'end';
  // The plugin runs a vertical line from the top down.
  const position = vertical ? ({ start: 'end', center: 'center', end: 'start' } as const)[at] : at;
  return {
    type: 'line',
    scaleID: mark.axis,
    value: mark.value,
    drawTime: 'beforeDatasetsDraw',
    borderColor: theme[mark.color],
    borderWidth: 1,
    borderDash: DASHES[mark.stroke ?? 'solid'],
    label: {
      display: mark.label !== undefined,
      content: mark.label ?? '',
      position,
      drawTime: 'afterDatasetsDraw',
      padding: { x: 3, y: 1 },
      borderRadius: 2,
      color: theme[mark.color],
      backgroundColor: faded(theme.background, 0.85),
      font: { family: theme.font, size: fontSize, weight: 'normal' },
    },
  };
}

/** Turns a plot into what chart.js draws. */
export function toConfig(plot: Plot, theme: Theme, fontSize: number): PlotConfig {
  const drawn = plot.series.flatMap((series, layer) =>
    toDatasets(series, theme).map((dataset) => ({ series, dataset: { ...dataset, order: -layer } })),
  );
  const marks = (plot.marks ?? []).filter(({ value }) => Number.isFinite(value));
  const dotsAt = (datasetIndex: number): Dots | undefined => {
    const series = drawn.at(datasetIndex)?.series;
    return series?.kind === 'points' ? series : undefined;
  };
  const pickable = (active: ActiveElement[]): ActiveElement | undefined =>
    active.find(({ datasetIndex }) => dotsAt(datasetIndex)?.onPick);
  return {
    type: 'line',
    data: { datasets: drawn.map(({ dataset }) => dataset) },
    options: {
      animation: false,
      maintainAspectRatio: false,
      layout: { padding: { top: 4, right: 6 } },
      interaction: { mode: 'nearest', intersect: true },
      scales: { x: toScale(plot.x, theme, fontSize), y: toScale(plot.y, theme, fontSize) },
      onHover: (_event, active, chart) => {
        chart.canvas.style.cursor = pickable(active) ? 'pointer' : '';
      },
      onClick: (_event, active) => {
        const picked = pickable(active);
        if (picked) dotsAt(picked.datasetIndex)?.onPick?.(picked.index);
      },
      plugins: {
        legend: { display: false },
        annotation: { annotations: marks.map((mark) => toAnnotation(mark, theme, fontSize)) },
        tooltip: {
          displayColors: false,
          bodyFont: { family: theme.font, size: fontSize + 1 },
          filter: ({ datasetIndex }, position) => position < 3 && dotsAt(datasetIndex)?.tooltip !== undefined,
          callbacks: {
            title: () => '',
            label: ({ datasetIndex, dataIndex }) => dotsAt(datasetIndex)?.tooltip?.(dataIndex) ?? '',
          },
        },
      },
    },
  };
}
