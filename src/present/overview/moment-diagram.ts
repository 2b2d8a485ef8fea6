import { valuesAbove } from '../../engine/diagnostics/series';
import { GOF_LEVEL } from '../../engine/gof/gof-test';
import { equalShapes, hillOfTop } from '../../engine/opinions/equal-shapes';
import { gpdLKurtosis, lMomentRatios } from '../../engine/opinions/l-moment-ratios';
import { orientTest } from '../../engine/orient';
import { formatCount, formatNumber, plural } from '../../study/notation';
import type { Analysis } from '../../study/results/types';
import { oncePer } from '../keeping-last';
import { summarize } from '../summary/summary';
import type { PlotPoint, ScatterPlot } from './scatter-plot';
import { snapshotOf } from './snapshot';
import { pointKind, pointLabel } from './study-plots';

/** Each point reads a null again, so both the tests and their values are limited. */
const MOST_TESTS = 300;
const MOST_VALUES = 5_000_000;
/** The equal-shape test needs one number of largest values for all tests: this share of the smallest null. */
const COMPARED_SHARE = 0.1;
const CURVE_STEPS = 40;

function evenSample(indices: Int32Array, most: number): number[] {
  const count = Math.min(indices.length, most);
  return Array.from({ length: count }, (_, at) => indices[Math.floor((at * indices.length) / count)]);
}

/** A test's point, and Hill's estimate from the given number of its largest values: NaN unless they are positive. */
function readTail(analysis: Analysis, index: number, top: number): { point?: PlotPoint; hill: number } {
  const { observed, permuted, settings } = analysis.load(index);
  const { answer } = analysis.result(index);
  const { sorted } = orientTest(observed, permuted, settings);
  const ratios = lMomentRatios(valuesAbove(sorted, answer.kind === 'gpd' ? answer.curve.threshold : NaN));
  const [kind, label] = [pointKind(snapshotOf(analysis), index), pointLabel(analysis, index)];
  return {
    point: ratios && { x: ratios.skewness, y: ratios.kurtosis, index, kind, label },
    hill: hillOfTop(sorted, top),
  };
}

/** Tests that share permutations are not independent, so this describes and does not test. */
function describeLikeness(hills: readonly number[], top: number): string {
  const usable = hills.filter((hill) => hill > 0 && hill < Infinity);
  if (usable.length < 2) return '';
  const { statistic, p } = equalShapes(usable, top);
  const tails = usable.length < hills.length ? `The ${formatCount(usable.length)} positive tails` : 'The tails';
  return p > GOF_LEVEL
    ? `${tails} are alike: their heaviness varies no more than by chance. `
    : `${tails} differ: their heaviness varies ${formatNumber(Math.sqrt(statistic / (usable.length - 1)), 2)} times as much as by chance. `;
}

function gpdCurve(points: readonly PlotPoint[]): ScatterPlot['guide'] {
  const skews = points.map(({ x }) => x);
  const [from, to] = [Math.min(0.15, ...skews), Math.max(0.45, ...skews)];
  const xs = Array.from({ length: CURVE_STEPS + 1 }, (_, step) => from + ((to - from) * step) / CURVE_STEPS);
  return { label: 'Generalized Pareto', points: xs.map((x) => ({ x, y: gpdLKurtosis(x) })) };
}

/** The L-moment ratio diagram, or no plot where no test has a GPD fit. Undefined until the results stop changing. */
function buildDiagram(analysis: Analysis): ScatterPlot[] | undefined {
  if (analysis.study.phase !== 'done') return undefined;
  const snapshot = snapshotOf(analysis);
  const fitted = snapshot.indices.filter((index) => analysis.result(index).answer.kind === 'gpd');
  const affordable = Math.ceil(MOST_VALUES / (summarize(analysis).permutations?.[1] ?? 1));
  const sample = evenSample(fitted, Math.min(MOST_TESTS, affordable));
  const top = Math.floor(COMPARED_SHARE * Math.min(...sample.map((index) => analysis.result(index).permutations)));
  const tails = sample.map((index) => readTail(analysis, index, top));
  const points = tails.flatMap(({ point }) => point ?? []);
  if (points.length === 0) return [];
  const distance = ({ x, y }: PlotPoint): number => Math.abs(y - gpdLKurtosis(x));
  const furthest = points.reduce((worst, point) => (distance(point) > distance(worst) ? point : worst));
  const extent = `${points.length < fitted.length ? `${formatCount(points.length)} of ` : ''}${plural(fitted.length, 'fitted tail')}`;
  const hills = tails.map(({ hill }) => hill);
  return [
    {
      title: `L-moment ratios of ${extent}`,
      xTitle: 'L-skewness',
      yTitle: 'L-kurtosis',
      caption: `${describeLikeness(hills, top)}Tails that suit the model scatter around the curve; open those far from it. Heavier ones lie to the right, exponential ones at 0.33.`,
      description: `The tail furthest from the curve is off by ${formatNumber(distance(furthest), 2)}. It is ${furthest.label}.`,
      points,
      guide: gpdCurve(points),
    },
  ];
}

export const momentDiagram = oncePer(buildDiagram);
