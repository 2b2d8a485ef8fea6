import { analyzeTest } from '../../src/engine/analyze-test';
import { ESTIMATORS } from '../../src/engine/estimators/list';
import { GOF_TESTS } from '../../src/engine/gof/list';
import { fiducialP } from '../../src/engine/opinions/fiducial';
import { predictiveP } from '../../src/engine/opinions/predictive';
import { pairingProblem } from '../../src/engine/pairing';
import { PRESETS } from '../../src/engine/presets';
import { DEFAULT_FIT_SETTINGS, type FitSettings } from '../../src/engine/settings';
import { THRESHOLD_RULES } from '../../src/engine/thresholds/list';
import type { Trial } from './trials';

export interface Answer {
  readonly logP: number;
  /** NaN from a method that gives no bound. */
  readonly logPUpper: number;
  /** False where the method declined, and the empirical p stands. */
  readonly refined: boolean;
}

export interface ScoredMethod {
  readonly name: string;
  answer(trial: Trial): Answer;
}

export const DEFAULT_METHOD = withSettings('default', {});
export const CALIBRATED_METHOD = withSettings('calibrated', { method: 'calibrated' });
const EMPIRICAL_METHOD = withSettings('empirical', { method: 'empirical' });

/** Every method that yields a p-value, each one step away from the defaults. The `fixed` rule has no threshold of its own to score. */
export function allMethods(): ScoredMethod[] {
  const { estimator, thresholdRule, gof } = DEFAULT_FIT_SETTINGS;
  return [
    DEFAULT_METHOD,
    CALIBRATED_METHOD,
    EMPIRICAL_METHOD,
    ...PRESETS.filter(({ settings }) => Object.keys(settings).length > 0).map(({ name, settings }) =>
      withSettings(`preset ${name}`, settings),
    ),
    ...ESTIMATORS.filter(({ name }) => name !== estimator).map(({ name }) => withEstimator(name)),
    ...THRESHOLD_RULES.filter(({ name }) => name !== thresholdRule && name !== 'fixed').map(({ name }) =>
      withSettings(`rule ${name}`, { thresholdRule: name }),
    ),
    ...GOF_TESTS.filter(({ name }) => name !== gof).map(({ name }) => withSettings(`fit test ${name}`, { gof: name })),
    withSettings('constraint nonnegative-shape', { constraint: 'nonnegative-shape' }),
    fromOpinion('posterior predictive', predictiveP),
    fromOpinion('fiducial', fiducialP),
  ];
}

function withEstimator(estimator: string): ScoredMethod {
  return pairingProblem({ ...DEFAULT_FIT_SETTINGS, estimator }) === undefined
    ? withSettings(`estimator ${estimator}`, { estimator })
    : withSettings(`estimator ${estimator}, unconstrained`, { estimator, constraint: 'none' });
}

function withSettings(name: string, changes: Partial<FitSettings>): ScoredMethod {
  return {
    name,
    answer: ({ observed, permuted, settings }) => {
      const { logP, logPUpper, status } = analyzeTest(observed, permuted, { ...settings, ...changes });
      return { logP, logPUpper, refined: status === 'success' };
    },
  };
}

function fromOpinion(name: string, opinion: typeof predictiveP | typeof fiducialP): ScoredMethod {
  return {
    name,
    answer: (trial) => {
      const found = opinion(trial.observed, trial.permuted, trial.settings);
      return 'unavailable' in found
        ? EMPIRICAL_METHOD.answer(trial)
        : { logP: found.logP, logPUpper: found.logPUpper, refined: true };
    },
  };
}
