import { thresholdStops } from '../../engine/diagnostics/threshold-stops';
import { isFromRawData } from '../../study/results/answer';
import type { Analysis } from '../../study/results/types';
import { contextKey } from '../../study/source/contexts';
import { fingerprintData, fingerprintText } from '../../study/tables/fingerprint';
import { lacksNull } from '../findings/offer';
import { summarize } from '../summary/summary';
import { borrowingFacts, fitFacts, resultFacts } from './facts';
import { type FittedTest, fittedTest, takesThreshold } from './fitted-test';
import { testPlots } from './plots';
import type { TestDetail, ThresholdStop } from './types';
import { boundedResult, verdictOn } from './verdict';

function stopsOf(test: FittedTest): ThresholdStop[] {
  const { sorted, fit } = test;
  if (!takesThreshold(test)) return [];
  const stops = thresholdStops(sorted, fit.statistic, Math.ceil(sorted.length / 2));
  if (fit.status !== 'success') return stops;
  const own = { threshold: fit.threshold, exceedances: fit.exceedances };
  return [...stops.filter(({ exceedances }) => exceedances !== own.exceedances), own].sort(
    (a, b) => a.threshold - b.threshold,
  );
}

/** All that the panel shows of a test at once. */
export function testDetail(analysis: Analysis, index: number): TestDetail {
  const summary = summarize(analysis);
  const test = fittedTest(analysis, index);
  const result = boundedResult(analysis, index);
  const { answer } = result;
  const needsNull = lacksNull(result) && result.reported?.kind !== 'ordinary';
  return {
    id: result.id,
    key: `${fingerprintData(test.observed, test.permuted)} ${fingerprintText(JSON.stringify([result.id, test.settings, contextKey(test.context), test.computed?.logP]))}`,
    verdict: verdictOn(analysis, index),
    facts: [...resultFacts(result, summary), ...fitFacts(result, test.settings), ...borrowingFacts(test)],
    snippets: (needsNull && summary.info.snippets) || [],
    plots: answer.kind === 'none' ? undefined : testPlots(test),
    stops: isFromRawData(answer) ? [] : stopsOf(test),
    hasCurve: answer.kind === 'gpd',
  };
}
