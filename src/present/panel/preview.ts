import { GOF_LEVEL } from '../../engine/gof/gof-test';
import { formatNumber, plural } from '../../study/notation';
import { answerOf } from '../../study/results/answer';
import type { Analysis } from '../../study/results/types';
import { overlay } from '../../study/settings/layers';
import type { SettingsPatch } from '../../study/settings/options';
import { formatP } from '../format';
import { describeP, STATUS_REASONS } from '../wording/p-value';
import { describeChanges } from '../wording/settings';
import { fitFacts } from './facts';
import { type FittedTest, fittedTest, hasGpdFit } from './fitted-test';
import { testPlots } from './plots';
import type { Preview } from './types';

function describeTrial({ fit }: FittedTest, patch: SettingsPatch): string {
  if (fit.status !== 'success') return `No fit: ${STATUS_REASONS[fit.status]}.`;
  if (!hasGpdFit(fit)) return `With ${describeChanges(overlay({}, patch))}.`;
  const quality = fit.gofP <= GOF_LEVEL ? ` The curve fits poorly (fit p-value ${formatP(Math.log(fit.gofP))}).` : '';
  return `Threshold ${formatNumber(fit.threshold)}, with ${plural(fit.exceedances, 'value')} above it.${quality}`;
}

/** What a test would give with a patch over its settings. Nothing is saved. */
export function previewTest(analysis: Analysis, index: number, patch: SettingsPatch): Preview {
  // The saved fit sets the plots' frame, which then stands still from one preview to the next.
  testPlots(fittedTest(analysis, index));
  const test = fittedTest(analysis, index, patch);
  const { fit, observed, settings } = test;
  const answer = answerOf({ fit });
  return {
    p: describeP(answer),
    summary: describeTrial(test, patch),
    facts: fitFacts({ ...fit, answer, observed }, settings),
    plots: testPlots(test),
    usable: fit.status === 'success',
  };
}
