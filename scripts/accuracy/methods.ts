import { analyzeTest } from '../../src/engine/analyze-test';
import { ESTIMATORS } from '../../src/engine/estimators/list';
import { GOF_TESTS } from '../../src/engine/gof/list';
import { applies, examineTest, given, fittedExcessesOf } from '../../src/engine/opinions/examined-test';
import { fiducialP } from '../../src/engine/opinions/fiducial';
import { logTailOf } from '../../src/engine/opinions/heavy/hill';
import { HEAVY_METHODS, type HeavyMethod } from '../../src/engine/opinions/heavy/list';
import { robustLogP } from '../../src/engine/opinions/heavy/robust-index';
import { MISFIT_METHODS } from '../../src/engine/opinions/misfit/list';
import { predictiveP } from '../../src/engine/opinions/predictive';
import type { LogPEstimate, NotApplicable } from '../../src/engine/opinions/types';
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
    ...misfitMethods(),
    ...heavyMethods(),
  ];
}

export function misfitMethods(): ScoredMethod[] {
  return MISFIT_METHODS.map(({ name, find }) =>
    fromOpinion(name, (...test) => given(given(examineTest(...test), fittedExcessesOf), find)),
  );
}

/** On every null that they can take, whether or not it looks heavy. The robust index is scored by the p that it implies. */
export function heavyMethods(): ScoredMethod[] {
  const robustP: HeavyMethod['find'] = (tail, statistic) => ({ logP: robustLogP(tail, statistic), detail: '' });
  return HEAVY_METHODS.map(({ name, find }) =>
    fromOpinion(name, (...test) =>
      given(examineTest(...test), ({ sorted, statistic }) =>
        given(logTailOf(sorted), (tail) => (name === 'robust-index' ? robustP : find)(tail, statistic)),
      ),
    ),
  );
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

type Opinion = (
  observed: number,
  permuted: Float64Array,
  settings: FitSettings,
) => Partial<LogPEstimate> | NotApplicable;

function fromOpinion(name: string, opinion: Opinion): ScoredMethod {
  return {
    name,
    answer: (trial) => {
      const found = opinion(trial.observed, trial.permuted, trial.settings);
      const { logP = NaN, logPUpper = NaN } = applies(found) ? found : {};
      return Number.isNaN(logP) ? EMPIRICAL_METHOD.answer(trial) : { logP, logPUpper, refined: true };
    },
  };
}
