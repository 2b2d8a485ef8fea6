import { analyzeTest } from '../../engine/analyze-test';
import { ESTIMATORS } from '../../engine/estimators/list';
import { pairingProblem } from '../../engine/pairing';
import { PRESETS } from '../../engine/presets';
import { DEFAULT_FIT_SETTINGS, type FitSettings } from '../../engine/settings';
import type { TestFit } from '../../engine/test-fit';
import { STATUS_REASONS } from '../describe';
import { meaningfulDigits } from '../format';
import type { Analysis } from '../types';
import { isFarExtrapolation } from './far-extrapolation';
import { type FittedTest, fittedTest, withoutGpdFit } from './fitted-test';
import type { ComparedMethod, Comparison, Unavailable } from './types';

const fitWith = ({ observed, permuted, context }: FittedTest, settings: FitSettings): TestFit =>
  analyzeTest(observed, permuted, settings, context);

function outcome(fit: TestFit): Pick<ComparedMethod, 'logP' | 'digits' | 'note'> {
  const { status, logP } = fit;
  const digits = meaningfulDigits({ farExtrapolation: isFarExtrapolation(fit) });
  return status === 'success'
    ? { logP, digits }
    : { logP: NaN, digits, note: `Not refined: ${STATUS_REASONS[status]}.` };
}

function comparePresets(test: FittedTest): ComparedMethod[] {
  // A preset is shown as published, so only what describes the data is carried over.
  const { alternative, twoSided, rounding, center, statistic, sampleSize, groupSizes, pairs, screen, exact } =
    test.settings;
  const plain = {
    ...DEFAULT_FIT_SETTINGS,
    alternative,
    twoSided,
    rounding,
    center,
    statistic,
    sampleSize,
    groupSizes,
    pairs,
    screen,
    exact,
  };
  const calibrated = {
    name: 'calibrated',
    description: 'Average over many tail models',
    settings: { method: 'calibrated' },
  } as const;
  // Learning a pool reads the whole file, so it is compared only where that is done already.
  const pooled = {
    name: 'pooled',
    description: 'Borrows from the other tests',
    settings: { method: 'pooled' },
  } as const;
  return [...PRESETS, calibrated, ...(test.context.pools ? [pooled] : [])].map(({ name, description, settings }) => {
    const fit = fitWith(test, { ...plain, ...settings });
    const sameSettings = Object.entries({ ...plain, ...settings }).every(
      ([key, value]) => test.settings[key as keyof FitSettings] === value,
    );
    return { name, description, ...outcome(fit), current: sameSettings && fit.logP === test.fit.logP };
  });
}

function compareEstimators(test: FittedTest): ComparedMethod[] {
  return ESTIMATORS.map(({ name, description }) => {
    const settings: FitSettings = { ...test.settings, method: 'gpd', estimator: name };
    const problem = pairingProblem(settings);
    const fit = fitWith(test, problem ? { ...settings, constraint: 'none' } : settings);
    return {
      name,
      description,
      ...outcome(fit),
      ...(problem && { logP: NaN, note: problem }),
      logPUnconstrained: settings.constraint === 'none' ? undefined : fit.logPUnconstrained,
      current: test.settings.method === 'gpd' && test.settings.estimator === name,
    };
  });
}

/** One test under every preset, and under every estimator with its other settings as they are. */
export function compareMethods(analysis: Analysis, index: number): Comparison | Unavailable {
  const test = fittedTest(analysis, index);
  const { status } = test.fit;
  if (status === 'not_selected' || status === 'exact')
    return { unavailable: `All methods agree here: ${STATUS_REASONS[status]}.` };
  if (status === 'invalid') return withoutGpdFit(test.fit);
  return { presets: comparePresets(test), estimators: compareEstimators(test) };
}
