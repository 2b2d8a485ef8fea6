import type { HistogramData } from '../../src/present/panel/types';
import { formatCount, formatNumber } from '../../src/study/notation';
import { barSeries, observedMark, thresholdMark } from './parts';
import type { Plot } from './plot';

/** The whole null, with the threshold and the observed value. */
export function histogramPlot(histogram: HistogramData, subject: string, zoomed: boolean = false): Plot {
  const { edges, counts, statistic, threshold, permutations, exceeding } = histogram;
  const [first, last] = [edges[0], edges[edges.length - 1]];
  const reach = Number.isFinite(statistic) && !zoomed ? [first, last, statistic] : [first, last];
  const [from, to] = [Math.min(...reach), Math.max(...reach)];
  return {
    title: 'Null distribution',
    caption: 'What chance alone produces. The further right your result, the smaller p.',
    description:
      `${formatCount(permutations)} permuted values from about ${formatNumber(first, 3)} to ${formatNumber(last, 3)}, ` +
      `of which ${formatCount(exceeding)} reach the observed ${formatNumber(statistic)}.`,
    subject,
    x: { title: histogram.axis, min: from, max: to + 0.12 * (to - from) },
    y: { title: 'count', min: 0, max: 1.3 * Math.max(...counts) },
    series: [barSeries(edges, counts)],
    marks: [thresholdMark(threshold, 'threshold'), { ...observedMark(histogram), labelAt: 'center' as const }].filter(
      ({ value }) => value <= to,
    ),
  };
}
