import { ENOUGH_TO_COUNT } from '../../study/computed/types';
import { formatCount, formatNumber } from '../../study/notation';
import { hasInterval, isFromRawData, statusOf } from '../../study/results/answer';
import { isWellCounted } from '../../study/results/to-compute';
import type { StudyFacts, TestResult } from '../../study/results/types';
import { type Action, COMPUTE, REFIT } from '../actions';
import { isWorthComputing, lacksNull } from '../findings/offer';
import { formatP } from '../format';
import { type Headline, headlineOf, markOf } from '../summary/headline';
import type { StudySummary } from '../summary/summary';
import { obstacleToRefitting } from '../wording/answers';
import { describeBound, meaningfulDigits, STATUS_REASONS } from '../wording/p-value';

/** A test as lenses and pickers show it. */
export interface LabelledTest extends TestResult {
  /** `p = 2.7e-5 · BH 1.9e-4 · tail fit`, then the bound and any re-fit. */
  readonly label: string;
  /** For a line that several tests share. */
  readonly brief: string;
  readonly actions: readonly Action[];
  readonly cannotRefit?: string;
  /** The raw data could add nothing. */
  readonly isCountEnough: boolean;
}

/** A bound that merely repeats p would read as certainty. */
function boundLabel(test: TestResult, { estimate }: Headline): string | false {
  const { answer, logP, logPUpper } = test;
  if (estimate) return `estimate ${estimate}`;
  const isTelling =
    answer.kind === 'computed'
      ? hasInterval(answer)
      : !['not_selected', 'exact', 'reported'].includes(statusOf(answer));
  return (
    isTelling && Number.isFinite(logPUpper) && (logPUpper > logP ? `95% bound ${describeBound(test)}` : 'conservative')
  );
}

function labelOf(test: TestResult, headline: Headline, { adjustmentLabel, settings, info }: StudySummary): string {
  const { answer, refit } = test;
  if (test.isPending)
    return `to be computed${answer.kind === 'none' ? '' : ` · for now ${headline.p} (${headline.words.label})`}`;
  if (answer.kind === 'none') return test.reported?.value === 0 ? 'p = 0 is not valid' : 'no p-value';
  const figures = [
    adjustmentLabel && headline.adjusted && `${adjustmentLabel} ${headline.adjusted}`,
    headline.words.label,
  ];
  const parts = [
    headline.p,
    headline.provisional && 'provisional',
    ...(answer.kind === 'computed' ? figures.reverse() : figures),
    answer.kind === 'gpd' && !refit && settings.thresholdRule === 'fixed' && 'threshold set by hand',
    info.familyWise && 'family-wise',
    boundLabel(test, headline),
    test.grade === 'fragile' && 'fragile',
    test.notComputed && 'not computed',
    refit && `re-fitted (default ${formatP(refit.byDefault.logP, meaningfulDigits(answer))})`,
  ];
  return parts.filter(Boolean).join(' · ');
}

function isCountEnough({ answer, exceeding, permutations, fragility }: TestResult): boolean {
  const isLarge =
    answer.kind === 'reported'
      ? answer.as === 'ordinary' && isWellCounted(answer.logP, permutations)
      : exceeding >= ENOUGH_TO_COUNT;
  return answer.kind === 'exact' || (isLarge && !fragility);
}

export function labelled(test: TestResult, summary: StudySummary): LabelledTest {
  const headline = headlineOf(test, summary);
  const marks = [markOf(headline.provisional), test.refit && 're-fitted'].filter(Boolean);
  const cannotRefit = test.refit && !isFromRawData(test.answer) ? undefined : obstacleToRefitting(test.answer);
  const actions = [
    !cannotRefit && !test.isPending && { ...REFIT, label: 'Re-fit', hint: 'Choose another threshold' },
    isWorthComputing(test, summary) && {
      ...COMPUTE,
      hint: `The true p, in place of this ${lacksNull(test) ? 'limit' : 'estimate'}`,
    },
  ];
  const brief = headline.p + (marks.length > 0 ? ` (${marks.join(', ')})` : '');
  return {
    ...test,
    label: labelOf(test, headline, summary),
    brief,
    cannotRefit,
    isCountEnough: isCountEnough(test),
    actions: actions.flatMap((each) => each || []),
  };
}

/** What lies behind the answer, a paragraph each, for the hover. */
export function backgroundOf(test: TestResult, { info }: StudyFacts): string[] {
  const { answer, reported, logPEmpirical } = test;
  if (Number.isNaN(logPEmpirical)) return [];
  const status = statusOf(answer);
  const figures = [
    `Empirical p ${formatP(logPEmpirical)} (${formatCount(test.exceeding)} of ${formatCount(test.permutations)} as extreme).`,
  ];
  if (status !== 'success') figures.push(`Not refined: ${STATUS_REASONS[status]}.`);
  if (answer.kind === 'gpd') {
    const { logPUnconstrained, threshold, exceedances, shape, scale } = answer.curve;
    figures.push(
      `An ordinary fit gives ${formatP(logPUnconstrained, meaningfulDigits(answer))}. Threshold ${formatNumber(threshold)} (top ${formatCount(exceedances)}), shape ${formatNumber(shape, 3)}, scale ${formatNumber(scale, 3)}.`,
    );
  }
  const agrees = reported !== undefined && Math.abs(reported.value / Math.exp(logPEmpirical) - 1) <= 0.001;
  return [figures.join(' '), ...(info.toolRule && !agrees ? [info.toolRule] : [])];
}
