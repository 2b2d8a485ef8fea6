import { describeP } from '../describe';
import { formatCount, plural } from '../format';
import type { Analysis } from '../types';
import { filterBit } from './filters';
import { type PlotPoint, type PointKind, type ScatterPlot, thin } from './scatter-plot';
import { BOUND_BIT, perSnapshot, type Snapshot, snapshotOf } from './snapshot';
import { orderByP } from './table-order';

const P_AXIS = '−log₁₀ p';
const [GAINED_BIT, SIGNIFICANT_BIT] = [filterBit('gained'), filterBit('significant')];

const decades = (logP: number): number => -logP / Math.LN10;

export function pointKind({ flags, logP, judged }: Snapshot, index: number): PointKind {
  if (flags[index] & BOUND_BIT || logP[index] === -Infinity) return 'limit';
  if (!judged) return 'unjudged';
  return flags[index] & GAINED_BIT ? 'gained' : flags[index] & SIGNIFICANT_BIT ? 'significant' : 'plain';
}

export function pointLabel(analysis: Analysis, index: number): string {
  const test = analysis.result(index);
  return `${test.id}: ${describeP(test)}${test.refit ? ', re-fitted' : ''}`;
}

/** −log10 p from the smallest p on. A p of 0 has no place on the axis, so it stands just above the highest point. */
function heights(snapshot: Snapshot, order: Int32Array): Float64Array {
  const y = new Float64Array(order.length).map((_, at) => decades(snapshot.logP[order[at]]));
  const top = 1.1 * Math.max(1, y.find(Number.isFinite) ?? 0);
  return y.map((value) => Math.min(value, top));
}

function diagonal(label: string, points: readonly PlotPoint[]): ScatterPlot['guide'] {
  const end = points.reduce((most, { x }) => Math.max(most, x), 0);
  return {
    label,
    points: [
      { x: 0, y: 0 },
      { x: end, y: end },
    ],
  };
}

function buildPlots(analysis: Analysis, snapshot: Snapshot): ScatterPlot[] {
  const { info, counts } = analysis.summary;
  const order = orderByP(snapshot).filter((index) => !Number.isNaN(snapshot.logP[index]));
  if (order.length === 0) return [];
  const y = heights(snapshot, order);
  const kindAt = (at: number): PointKind => pointKind(snapshot, order[at]);
  const against = (xAt: (at: number) => number): PlotPoint[] => {
    const x = y.map((_, at) => xAt(at));
    return thin({ x, y, kindAt }).map((at) => ({
      x: x[at],
      y: y[at],
      index: order[at],
      kind: kindAt(at),
      label: pointLabel(analysis, order[at]),
    }));
  };
  const significant = snapshot.judged ? `, ${formatCount(counts.significant)} significant` : '';
  const facts = `${plural(order.length, 'test')}${significant}. Smallest: ${pointLabel(analysis, order[0])}.`;
  const refined = against((at) => decades(snapshot.logPEmpirical[order[at]]));
  const quantiles = against((at) => -Math.log10((at + 1) / (order.length + 1)));
  const effectName = info.effectColumn ?? 'Observed statistic';
  const belowFivePercent = y.filter((height) => height > -Math.log10(0.05)).length;
  const plots: ScatterPlot[] = [
    {
      title: 'Empirical against refined p',
      xTitle: '−log₁₀ empirical p',
      yTitle: '−log₁₀ refined p',
      caption:
        'Counting permutations stops at a floor. Points above the line are the tests that refining takes beyond it.',
      description: `Refined against empirical p-values of ${facts} ${formatCount(counts.byStatus.success ?? 0)} were refined.`,
      points: refined,
      guide: diagonal('Unchanged', refined),
    },
    {
      title: 'Q-Q plot of all p-values',
      xTitle: `Expected ${P_AXIS}`,
      yTitle: `Observed ${P_AXIS}`,
      caption: info.familyWise
        ? 'These p-values are family-wise, so most lie below the line even where there are real effects.'
        : 'With no real effects the points follow the line. Real effects lift its right end.',
      description:
        `Q-Q plot of ${facts} ${formatCount(belowFivePercent)} are below 0.05, where chance would give about ` +
        `${formatCount(Math.round(0.05 * order.length))}.`,
      points: quantiles,
      guide: diagonal('No effect', quantiles),
    },
    {
      title: `${effectName} against p`,
      xTitle: effectName,
      yTitle: P_AXIS,
      caption: 'The higher a point, the stronger the evidence. Far to the side and high up is both large and clear.',
      description: `${effectName} against the p-values of ${facts}`,
      points: against((at) => snapshot.effect[order[at]]),
    },
  ];
  return plots.filter(({ points }) => points.length > 0);
}

const keptPlots = perSnapshot<ScatterPlot[]>();

/** The plots of the whole file that its data allow. */
export function studyPlots(analysis: Analysis): ScatterPlot[] {
  const snapshot = snapshotOf(analysis);
  return keptPlots(snapshot, '', () => buildPlots(analysis, snapshot));
}
