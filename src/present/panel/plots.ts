import { calibratedCurve } from '../../engine/calibrated/calibrate';
import { logPAtLevel } from '../../engine/calibrated/levels';
import { empiricalTail } from '../../engine/diagnostics/empirical-tail';
import { gammaTail, gpdTail } from '../../engine/diagnostics/fitted-tail';
import { histogram, type Histogram } from '../../engine/diagnostics/histogram';
import { evenSteps } from '../../engine/diagnostics/series';
import { gpdEndPoint } from '../../engine/gpd';
import { borrowedTail, cutOf, distinctNull, type FittedTest, hasGpdFit, fittedGpd } from './fitted-test';
import type { Curve, TailData, TestPlots } from './types';
import { logPOfTail } from '../../engine/test-fit';

/** What depends on the null and the saved fit alone, and so stands still while the threshold moves. */
interface Backdrop extends Pick<TailData, 'from' | 'to' | 'dataTo' | 'data' | 'band' | 'pooled'> {
  readonly points: readonly number[];
  readonly calibrated: Curve;
  readonly bins: Histogram;
}

const backdrops = new WeakMap<Float64Array, Backdrop>();

function span(sorted: Float64Array, fit: FittedTest['fit']): Pick<TailData, 'from' | 'to' | 'dataTo'> {
  const largest = sorted[sorted.length - 1];
  const marked = [fit.statistic, fit.threshold].filter(Number.isFinite);
  const from = Math.min(sorted[Math.floor((sorted.length - 1) / 2)], ...marked);
  const last = Math.max(largest, ...marked);
  const width = last - from || Math.abs(last) || 1;
  // A distant end point would squeeze the data into a corner; the legend names it instead.
  const end = hasGpdFit(fit) ? fit.threshold + gpdEndPoint(fit.shape, fit.scale) : Infinity;
  const to = end < last + 0.7 * width ? Math.max(end + 0.05 * width, last + 0.15 * width) : last + 0.15 * width;
  return { from, to, dataTo: Math.min(to, largest + 0.15 * (largest - from || width)) };
}

function backdropOf(test: FittedTest): Backdrop {
  const { sortedNull: sorted, fit } = test;
  const known = backdrops.get(sorted);
  if (known) return known;
  const finite = sorted.filter(Number.isFinite);
  const { from, to, dataTo } = span(finite, fit);
  const points = [...new Set([...evenSteps(from, dataTo, 45), ...evenSteps(dataTo, to, 35), fit.statistic])]
    .filter(Number.isFinite)
    .sort((a, b) => a - b);
  const borrowed = borrowedTail(test)?.tail;
  const { logP, logPLower, logPUpper } = calibratedCurve(
    distinctNull(test),
    finite.length === sorted.length ? points : [],
    borrowed && (() => borrowed),
  );
  const backdrop = {
    from,
    to,
    dataTo,
    points,
    data: empiricalTail(sorted, from),
    band: { x: points.slice(0, logP.length), lower: [...logPLower], upper: [...logPUpper] },
    calibrated: { x: points, y: [...logP] },
    pooled: borrowed && {
      x: points,
      y: points.map((point) => logPAtLevel(borrowed.pooledLevelAt(point))),
      borrowed: borrowed.borrowed,
    },
    bins: histogram(finite),
  };
  backdrops.set(sorted, backdrop);
  return backdrop;
}

function fittedCurves(
  { sorted, fit, settings }: FittedTest,
  { points, calibrated }: Backdrop,
): Pick<TailData, 'fit' | 'ordinary'> {
  if (fit.status !== 'success') return {};
  if (fit.method === 'calibrated') return { fit: { ...calibrated, end: Infinity, label: 'Calibrated estimate' } };
  if (fit.method === 'pooled') return { fit: { ...calibrated, end: Infinity, label: 'This test’s estimate' } };
  if (fit.method === 'gamma')
    return { fit: { ...gammaTail(sorted, fit.shape, fit.scale, points), label: 'Gamma fit' } };
  const own = gpdTail(sorted, fittedGpd(fit), points);
  if (settings.constraint === 'none') return { fit: { ...own, label: 'Ordinary fit' } };
  if (!fit.constraintActive) return { fit: { ...own, label: 'Tail fit' } };
  const free = { threshold: fit.threshold, shape: fit.shapeUnconstrained, scale: fit.scaleUnconstrained };
  return {
    fit: { ...own, label: 'Constrained fit' },
    ordinary: Number.isNaN(free.shape) ? undefined : gpdTail(sorted, free, points),
  };
}

function computedCurve({ computed, fit, settings: { power } }: FittedTest): TailData['computed'] {
  return (
    computed && {
      x: computed.curve.x.map((x) => Math.sign(x) * Math.abs(x) ** power),
      y: [...computed.curve.y],
      logPFitted: logPOfTail(fit.logP, fit),
    }
  );
}

/** The two plots that every test with a null has. */
export function testPlots(test: FittedTest): TestPlots | undefined {
  const { sortedNull, fit } = test;
  if (fit.status === 'invalid' || !sortedNull.some(Number.isFinite)) return undefined;
  const backdrop = backdropOf(test);
  const { from, to, dataTo, data, band, pooled, bins } = backdrop;
  const cut = cutOf(test);
  return {
    tail: {
      ...cut,
      logP: logPOfTail((test.computed ?? fit).logP, fit),
      computed: computedCurve(test),
      from: cut.threshold < from ? cut.threshold : from,
      to,
      dataTo,
      data,
      band,
      pooled,
      logFloor: fit.atFloor && !test.computed ? logPOfTail(fit.logP, fit) : undefined,
      ...fittedCurves(test, backdrop),
    },
    histogram: { ...cut, ...bins, permutations: fit.permutations, exceeding: fit.exceeding },
  };
}
