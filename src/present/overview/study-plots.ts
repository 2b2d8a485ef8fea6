import { formatCount, plural } from '../../study/notation';
import type { Analysis } from '../../study/results/types';
import { keepingLast } from '../keeping-last';
import { describeBriefly, headlineOf } from '../summary/headline';
import { summarize } from '../summary/summary';
import { filterBit } from './filters';
import { type PlotPoint, type PointKind, type ScatterPlot, thin } from './scatter-plot';
import { BOUND_BIT, type Snapshot, snapshotOf } from './snapshot';
import { matcher, type Narrowing, orderByP } from './table-order';

const P_AXIS = '−log₁₀ p';
const [GAINED_BIT, LOST_BIT, SIGNIFICANT_BIT] = [filterBit('gained'), filterBit('lost'), filterBit('significant')];
const EVERY_TEST: Narrowing = { search: '', filters: [] };

const decades = (logP: number): number => -logP / Math.LN10;

export function pointKind({ flags, logP, judged }: Snapshot, index: number): PointKind {
  if (flags[index] & BOUND_BIT || logP[index] === -Infinity) return 'limit';
  if (!judged) return 'unjudged';
  if (flags[index] & LOST_BIT) return 'lost';
  return flags[index] & GAINED_BIT ? 'gained' : flags[index] & SIGNIFICANT_BIT ? 'significant' : 'plain';
}

export function pointLabel(analysis: Analysis, index: number): string {
  const test = analysis.result(index);
  return `${test.id}: ${describeBriefly(headlineOf(test, summarize(analysis)))}${test.refit ? ', re-fitted' : ''}`;
}

/** −log10 p from the smallest p on. A p of 0 has no place on the axis, so it stands just above the highest point. */
function heights(snapshot: Snapshot, order: Int32Array): Float64Array {
  const y = new Float64Array(order.length).map((_, at) => decades(snapshot.logP[order[at]]));
  const top = 1.1 * Math.max(1, y.find(Number.isFinite) ?? 0);
  return y.map((value) => Math.min(value, top));
}

function diagonal(label: string, points: readonly PlotPoint[]): ScatterPlot['guide'] {
  const end = points.reduce((most, { x }) => Math.max(most, x), 0);
  return { label, points: [0, end].map((x) => ({ x, y: x })) };
}

interface PlacedPlot extends ScatterPlot {
  /** The points of some tests, whether or not they are drawn among all the others. */
  readonly pointsOf: (indices: readonly number[]) => PlotPoint[];
}

function buildPlots(analysis: Analysis, snapshot: Snapshot, narrowing: Narrowing): PlacedPlot[] {
  const { info, counts, standings } = summarize(analysis);
  const order = orderByP(snapshot).filter((index) => !Number.isNaN(snapshot.logP[index]));
  if (order.length === 0) return [];
  const y = heights(snapshot, order);
  const matches = matcher(snapshot, narrowing);
  const kindAt = (at: number): PointKind => (matches(order[at]) ? pointKind(snapshot, order[at]) : 'filteredOut');
  const labelAt = (at: number): string => pointLabel(analysis, order[at]);
  const ranks = new Int32Array(snapshot.ids.length).fill(-1);
  order.forEach((index, at) => (ranks[index] = at));
  const against = (xAt: (at: number) => number): Pick<PlacedPlot, 'points' | 'pointsOf'> => {
    const pointsOf = (indices: ArrayLike<number>): PlotPoint[] => {
      const places = Int32Array.from(indices)
        .map((index) => ranks[index] ?? -1)
        .filter((at) => at >= 0)
        .sort();
      const each = (value: (at: number) => number): Float64Array => new Float64Array(places).map(value);
      return thin({ x: each(xAt), y: each((at) => y[at]), kindAt: (kept) => kindAt(places[kept]) })
        .map((kept) => places[kept])
        .map((at) => ({ x: xAt(at), y: y[at], index: order[at], kind: kindAt(at), label: labelAt(at) }));
    };
    return { points: pointsOf(order), pointsOf };
  };
  const significant = snapshot.judged ? `, ${formatCount(counts.significant)} significant` : '';
  const facts = `${plural(order.length, 'test')}${significant}. Smallest: ${pointLabel(analysis, order[0])}.`;
  const refined = against((at) => decades(snapshot.logPEmpirical[order[at]]));
  const quantiles = against((at) => -Math.log10((at + 1) / (order.length + 1)));
  const effectName = info.effectColumn ?? 'Observed statistic';
  const belowFivePercent = y.filter((height) => height > -Math.log10(0.05)).length;
  const plots: PlacedPlot[] = [
    {
      title: 'Refined against empirical p',
      xTitle: '−log₁₀ empirical p',
      yTitle: '−log₁₀ refined p',
      caption: 'Counting permutations cannot give a very small p. Refining made the p-values above the line smaller.',
      description: `Refined against empirical p-values of ${facts} ${formatCount((standings.success ?? 0) + counts.computed)} were refined.`,
      ...refined,
      guide: diagonal('Unchanged', refined.points),
    },
    {
      title: 'Q-Q plot',
      xTitle: `Expected ${P_AXIS}`,
      yTitle: `Observed ${P_AXIS}`,
      caption: info.familyWise
        ? 'These p-values are already corrected for all tests, so most lie below the line even where there are real effects.'
        : 'With no real effects the points follow the line. Real effects lift its right end.',
      description:
        `Q-Q plot of ${facts} ${formatCount(belowFivePercent)} are below 0.05, where chance would give about ` +
        `${formatCount(Math.round(0.05 * order.length))}.`,
      ...quantiles,
      guide: diagonal('No effect', quantiles.points),
    },
    {
      title: `${effectName} against p`,
      xTitle: effectName,
      yTitle: P_AXIS,
      caption: 'The higher a point, the stronger the evidence. Far to the side and high up is both large and clear.',
      description: `${effectName} against the p-values of ${facts}`,
      ...against((at) => snapshot.effect[order[at]]),
    },
  ];
  return plots.filter(({ points }) => points.length > 0);
}

const keptPlots = keepingLast<Snapshot, PlacedPlot[]>();

/** The plots of the whole file that its data allow. */
export function studyPlots(
  analysis: Analysis,
  narrowing: Narrowing = EVERY_TEST,
  selection: readonly number[] = [],
): ScatterPlot[] {
  const snapshot = snapshotOf(analysis);
  const key = JSON.stringify([narrowing.search, narrowing.filters]);
  return keptPlots(snapshot, key, () => buildPlots(analysis, snapshot, narrowing)).map(({ pointsOf, ...plot }) => ({
    ...plot,
    selected: pointsOf(selection),
  }));
}

/** Shows the search, the filters and the selection in a plot that has all its points. */
export function markPoints(
  analysis: Analysis,
  plot: ScatterPlot,
  narrowing: Narrowing = EVERY_TEST,
  selection: readonly number[] = [],
): ScatterPlot {
  const [matches, chosen] = [matcher(snapshotOf(analysis), narrowing), new Set(selection)];
  const points = plot.points.map((point): PlotPoint =>
    matches(point.index) ? point : { ...point, kind: 'filteredOut' },
  );
  return { ...plot, points, selected: points.filter(({ index }) => chosen.has(index)) };
}
