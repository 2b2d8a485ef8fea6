import { thresholdStops } from '../../engine/diagnostics/threshold-stops';
import { upperBounds } from '../../engine/upper-bound';
import { isFromRawData } from '../describe';
import { meaningfulDigits } from '../format';
import { contextKey } from '../run/contexts';
import { fingerprintData, fingerprintText } from '../run/fingerprint';
import type { Analysis, FindingCode, TestResult } from '../types';
import { borrowingFacts, fitFacts, resultFacts } from './facts';
import { type FittedTest, fittedTest, hasGpdFit, takesThreshold } from './fitted-test';
import { testPlots } from './plots';
import type { TestDetail, ThresholdStop, Verdict } from './types';
import { verdictOf } from './verdict';

/** The file's bounds may be off, or still on their way, and one test's bound is cheap. */
function withBound(result: TestResult, { observed, permuted, settings, context }: FittedTest): TestResult {
  if (!Number.isNaN(result.logPUpper) || Number.isNaN(result.logPEmpirical)) return result;
  return { ...result, logPUpper: Math.max(result.logP, upperBounds(observed, permuted, settings, context).logPUpper) };
}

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

const BEAR_ON_EVERY_TEST: readonly FindingCode[] = ['orphaned-study-file', 'p-mismatch', 'partial-family'];

/** The one answer that the panel, the hover and the clipboard give. */
export function verdictOn(analysis: Analysis, index: number): Verdict {
  const test = fittedTest(analysis, index);
  const ofFile = analysis.fileFindings().filter(({ code }) => BEAR_ON_EVERY_TEST.includes(code));
  const findings = [...ofFile, ...analysis.findingsOf(index)];
  return verdictOf(withBound(analysis.result(index), test), analysis.summary, findings, test);
}

/** All that the panel shows of a test at once. */
export function testDetail(analysis: Analysis, index: number): TestDetail {
  const { summary } = analysis;
  const test = fittedTest(analysis, index);
  const result = withBound(analysis.result(index), test);
  const needsNull = result.method === 'reported' && result.reported?.kind !== 'ordinary';
  return {
    id: result.id,
    key: `${fingerprintData(test.observed, test.permuted)} ${fingerprintText(JSON.stringify([result.id, test.settings, contextKey(test.context), test.computed?.logP]))}`,
    verdict: verdictOn(analysis, index),
    facts: [
      ...resultFacts(result, summary),
      ...fitFacts(result, result.observed, test.settings, meaningfulDigits(result)),
      ...borrowingFacts(test),
    ],
    snippets: (needsNull && summary.info.snippets) || [],
    plots: result.status === 'invalid' ? undefined : testPlots(test),
    stops: isFromRawData(result) ? [] : stopsOf(test),
    hasCurve: hasGpdFit(result),
  };
}
