import { GOF_LEVEL } from '../../engine/gof/gof-test';
import { upperBounds } from '../../engine/upper-bound';
import { isComputedExactly } from '../../study/results/answer';
import type { Analysis, TestResult } from '../../study/results/types';
import { CHANGE_TEST, GO_ON, type Remark, RESET } from '../actions';
import { BY_RANK, entryOf, testFindings } from '../findings/table';
import { formatP } from '../format';
import { describeStop } from '../summary/describe-study';
import { bearingOn, type Headline, headlineOf } from '../summary/headline';
import { type StudySummary, summarize } from '../summary/summary';
import { describeComputed } from '../wording/computed';
import { describeFragility, describeP } from '../wording/p-value';
import { describeChanges } from '../wording/settings';
import { fittedTest } from './fitted-test';
import type { Verdict } from './types';

const TRUST = { resolved: ', even by counting alone.', safe: ', even at its upper bound.' };

function callOf(
  test: TestResult,
  headline: Headline,
  { adjustmentLabel, settings, phase, info, hasCalls }: StudySummary,
): string {
  const { answer } = test;
  if (!Number.isFinite(test.logP) || (answer.kind === 'reported' && info.hasNull) || !hasCalls || phase === 'fitting')
    return '';
  // The call rests on the estimate, whose adjusted value beside a bound would be a second, bolder answer.
  const adjusted = headline.estimate ? '' : ` p ${headline.adjusted}`;
  const adjustment = adjustmentLabel
    ? ` (${adjustmentLabel}-adjusted${adjusted})`
    : info.familyWise
      ? ''
      : ' (not adjusted)';
  const call = `${test.significant ? 'Significant' : 'Not significant'} at ${settings.alpha}${adjustment}`;
  if (test.grade === 'fragile') return `${call}, but fragile: ${describeFragility(test)}.`;
  if (test.isNearMiss)
    return `${call}, but a near miss: it needs p ≤ ${formatP(test.fragility?.logPCutoff ?? NaN, 2, 'down')}, which its interval reaches.`;
  const isExact = answer.kind === 'exact' || isComputedExactly(answer);
  return call + (test.grade && !isExact ? TRUST[test.grade] : '.');
}

/** What else is worth knowing, gravest first, after the mark of a re-fit. */
function concernsOf(test: TestResult, summary: StudySummary): Remark[] {
  const { answer, refit } = test;
  const concerns = testFindings(test, summary).flatMap(({ code, message, severity }): Remark[] => {
    const { isInVerdict, isHarmless } = entryOf(code);
    if (typeof isInVerdict === 'function' ? isInVerdict(test, summary) : isInVerdict) return [];
    return [isHarmless?.(test, summary) ? { text: message } : { text: message, warning: severity === 'warning' }];
  });
  if (answer.kind === 'gpd' && answer.curve.gofP <= GOF_LEVEL)
    concerns.push({
      warning: true,
      text: `The curve fits poorly at this threshold (fit p-value ${formatP(Math.log(answer.curve.gofP))}).`,
    });
  const { computation } = summary.files.find(({ name }) => name === test.file) ?? summary.files[0];
  return [
    ...(computation && answer.kind === 'computed'
      ? [{ text: describeComputed(computation.test), action: test.file ? undefined : CHANGE_TEST }]
      : []),
    ...(refit
      ? [{ text: `Re-fitted: ${describeChanges(refit.settings)}.`, action: { ...RESET, label: 'Reset' } }]
      : []),
    ...concerns.filter(({ warning }) => warning),
    ...concerns.filter(({ warning }) => !warning),
  ];
}

/** The file's bounds may be off, or still on their way, and one test's bound is cheap. */
export function boundedResult(analysis: Analysis, index: number): TestResult {
  const result = analysis.result(index);
  const { answer, logP, logPUpper, logPEmpirical } = result;
  if (answer.kind === 'computed') return { ...result, logPUpper: answer.logPUpper };
  if (!Number.isNaN(logPUpper) || Number.isNaN(logPEmpirical)) return result;
  const { observed, permuted, settings, context } = fittedTest(analysis, index);
  return { ...result, logPUpper: Math.max(logP, upperBounds(observed, permuted, settings, context).logPUpper) };
}

const explainPending = ({ answer }: TestResult, { p, words }: Headline): string =>
  `This test is still to be computed from the raw data.${answer.kind === 'none' ? '' : ` For now, ${p} (${words.label}).`}`;

/** The headline with all that the panel, the hover and the report say around it. */
export function verdictOn(analysis: Analysis, index: number): Verdict {
  const [test, summary] = [boundedResult(analysis, index), summarize(analysis)];
  const headline = headlineOf(test, summary);
  const steps = BY_RANK.filter((kind) => bearingOn(kind, test, summary)).map(({ step }) =>
    step?.(test, summary, () => fittedTest(analysis, index)),
  );
  const whilePending = summary.isPaused ? { text: `${describeStop(summary)}.`, action: GO_ON } : undefined;
  return {
    p: test.isPending ? 'To be computed' : test.answer.kind === 'none' ? 'No p-value' : headline.p,
    estimate: describeP(test.answer),
    report: headline.sentence,
    isProvisional: headline.provisional !== undefined,
    call: callOf(test, headline, summary),
    source: headline.words.label,
    how: test.isPending ? explainPending(test, headline) : headline.words.explanation,
    concerns: concernsOf(test, summary),
    next: test.isPending ? whilePending : steps.find(Boolean),
  };
}
