import { valuesAbove } from '../../engine/diagnostics/series';
import { gpdLKurtosis, lMomentRatios } from '../../engine/opinions/l-moment-ratios';
import { orientTest } from '../../engine/orient';
import { formatCount, formatNumber, plural } from '../format';
import type { Analysis } from '../types';
import type { PlotPoint, ScatterPlot } from './scatter-plot';
import { perSnapshot, type Snapshot, snapshotOf } from './snapshot';
import { pointKind, pointLabel } from './study-plots';

/** Each point reads a null again, so both the tests and their values are limited. */
const MOST_TESTS = 300;
const MOST_VALUES = 5_000_000;
const CURVE_STEPS = 40;

function evenSample(indices: Int32Array, most: number): number[] {
  const count = Math.min(indices.length, most);
  return Array.from({ length: count }, (_, at) => indices[Math.floor((at * indices.length) / count)]);
}

function momentPoint(analysis: Analysis, snapshot: Snapshot, index: number): PlotPoint[] {
  const { observed, permuted, settings } = analysis.load(index);
  const ratios = lMomentRatios(
    valuesAbove(orientTest(observed, permuted, settings).sorted, analysis.result(index).threshold),
  );
  return ratios
    ? [
        {
          x: ratios.skewness,
          y: ratios.kurtosis,
          index,
          kind: pointKind(snapshot, index),
          label: pointLabel(analysis, index),
        },
      ]
    : [];
}

function gpdCurve(points: readonly PlotPoint[]): ScatterPlot['guide'] {
  const skews = points.map(({ x }) => x);
  const [from, to] = [Math.min(0.15, ...skews), Math.max(0.45, ...skews)];
  const xs = Array.from({ length: CURVE_STEPS + 1 }, (_, step) => from + ((to - from) * step) / CURVE_STEPS);
  return { label: 'Generalized Pareto', points: xs.map((x) => ({ x, y: gpdLKurtosis(x) })) };
}

function buildDiagram(analysis: Analysis, snapshot: Snapshot): ScatterPlot[] {
  const fitted = snapshot.indices.filter((index) => analysis.result(index).method === 'gpd');
  const affordable = Math.ceil(MOST_VALUES / (analysis.summary.permutations?.[1] ?? 1));
  const points = evenSample(fitted, Math.min(MOST_TESTS, affordable)).flatMap((index) =>
    momentPoint(analysis, snapshot, index),
  );
  if (points.length === 0) return [];
  const distance = ({ x, y }: PlotPoint): number => Math.abs(y - gpdLKurtosis(x));
  const furthest = points.reduce((worst, point) => (distance(point) > distance(worst) ? point : worst));
  const extent = `${points.length < fitted.length ? `${formatCount(points.length)} of ` : ''}${plural(fitted.length, 'fitted tail')}`;
  return [
    {
      title: `L-moment ratios of ${extent}`,
      xTitle: 'L-skewness',
      yTitle: 'L-kurtosis',
      caption:
        'Tails that suit the model scatter around the curve; open those far from it. Heavier tails lie to the right, exponential ones at 0.33.',
      description: `The tail furthest from the curve is off by ${formatNumber(distance(furthest), 2)}. It is ${furthest.label}.`,
      points,
      guide: gpdCurve(points),
    },
  ];
}

const keptDiagram = perSnapshot<ScatterPlot[]>();

/** The L-moment ratio diagram, or no plot where no test has a GPD fit. Undefined until the results stop changing. */
export function momentDiagram(analysis: Analysis): ScatterPlot[] | undefined {
  if (analysis.summary.phase !== 'done') return undefined;
  const snapshot = snapshotOf(analysis);
  return keptDiagram(snapshot, '', () => buildDiagram(analysis, snapshot));
}
