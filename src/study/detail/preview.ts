import { GOF_LEVEL } from '../../engine/gof/gof-test';
import { describeP, STATUS_REASONS } from '../describe';
import { formatNumber, formatP, meaningfulDigits, plural } from '../format';
import { describeChanges } from '../settings/describe-changes';
import { overlay } from '../settings/layers';
import type { Analysis, SettingsPatch } from '../types';
import { fitFacts } from './facts';
import { isFarExtrapolation } from './far-extrapolation';
import { type FittedTest, fittedTest, hasGpdFit } from './fitted-test';
import { testPlots } from './plots';
import type { Preview } from './types';

function summarize({ fit }: FittedTest, patch: SettingsPatch): string {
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
  const tried = { ...analysis.result(index), ...fit, farExtrapolation: isFarExtrapolation(fit) };
  return {
    p: describeP(tried),
    summary: summarize(test, patch),
    facts: fitFacts(fit, observed, settings, meaningfulDigits(tried)),
    plots: testPlots(test),
    usable: fit.status === 'success',
  };
}
