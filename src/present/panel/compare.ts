import { analyzeTest } from '../../engine/analyze-test';
import { ESTIMATORS } from '../../engine/estimators/list';
import { isKept, keep } from '../../engine/numeric/kept';
import { constrained } from '../../engine/opinions/examined-test';
import { describeShape } from '../../engine/opinions/findings';
import type { OpinionMethod } from '../../engine/opinions/types';
import { PRESETS } from '../../engine/presets';
import { type Choice, DEFAULT_FIT_SETTINGS, type FitSettings } from '../../engine/settings';
import type { TestFit } from '../../engine/test-fit';
import { formatCount } from '../../study/notation';
import { isFarExtrapolation } from '../../study/results/answer';
import type { Analysis } from '../../study/results/types';
import { formatP } from '../format';
import { STATUS_REASONS } from '../wording/p-value';
import { type FittedTest, fittedTest, withoutGpdFit } from './fitted-test';
import type { MethodAgreement, OpinionRow } from './opinion-rows';
import type { Unavailable } from './types';

/** Short enough for a row of the dot plot. The names that flags use follow in each description. */
const TITLES: Readonly<Partial<Record<string, string>>> = {
  calibrated: 'Calibrated',
  pooled: 'Pooled',
  permapprox: 'permApprox',
  lme: 'Likelihood moments',
  mle1d: 'Maximum likelihood',
  zse: 'Zhang–Stephens',
  wnllsm: 'Weighted squares',
  nls2: 'Least squares',
  'min-distance': 'Minimum distance',
  'weighted-min-distance': 'Weighted distance',
  'l-moments': 'L-moments',
  mom: 'Moments',
  knijnenburg: 'Knijnenburg',
  'knijnenburg-cubed': 'Knijnenburg, cubed',
  winkler: 'Winkler',
  gamma: 'Gamma',
};

/** `mle2d` finds the same optimum as `mle1d`, so they share a row. */
const rowOf = (estimator: string): string => (estimator === 'mle2d' ? 'mle1d' : estimator);

/** A method that the user could choose, with the settings that give its p. */
interface Choosable extends OpinionMethod {
  readonly settings: FitSettings;
  /** The main methods never give 0, and the section's answer is about them. */
  readonly isMain: boolean;
  readonly isEstimator: boolean;
}

const named = ({ name, description }: Choice, option: string): OpinionMethod => ({
  name,
  title: TITLES[name] ?? name,
  description: `${description}; --${option} ${name}`,
});

/** A preset is shown as published, so only what describes the data is carried over. */
function published(own: FitSettings, changes: Partial<FitSettings>): FitSettings {
  const { alternative, twoSided, rounding, center, statistic, sampleSize, groupSizes, pairs, screen, exact } = own;
  const data = { alternative, twoSided, rounding, center, statistic, sampleSize, groupSizes, pairs, screen, exact };
  return { ...DEFAULT_FIT_SETTINGS, ...data, ...changes };
}

function choosables({ settings: own, context }: FittedTest): Choosable[] {
  const models = [
    { name: 'calibrated', description: 'An average over many tail models' } as const,
    // Learning a pool reads the whole file, so it is compared only where that is done already.
    ...(context.pools ? [{ name: 'pooled', description: 'Borrows from the other tests' } as const] : []),
  ];
  return [
    ...models.map((model) => ({
      ...named(model, 'method'),
      settings: published(own, { method: model.name }),
      isMain: true,
      isEstimator: false,
    })),
    ...PRESETS.map((preset) => {
      const settings = published(own, preset.settings);
      const isMain = settings.method === 'gpd' && settings.constraint !== 'none';
      return { ...named(preset, 'preset'), settings, isMain, isEstimator: false };
    }),
    ...ESTIMATORS.filter(({ name }) => rowOf(name) === name).map((estimator) => {
      const isMain = estimator.constrain !== undefined;
      const settings: FitSettings = { ...own, method: 'gpd', estimator: estimator.name };
      const allowed: FitSettings = isMain ? constrained(settings) : { ...settings, constraint: 'none' };
      return { ...named(estimator, 'estimator'), settings: allowed, isMain, isEstimator: true };
    }),
  ];
}

/** A method's p with as many digits as mean something that far beyond this test's data. */
export function writeP(fit: Pick<TestFit, 'permutations' | 'doubled'>, logP: number, rounding?: 'up'): string {
  return formatP(logP, isFarExtrapolation({ ...fit, status: 'success', logP }) ? 1 : 2, rounding);
}

function describeFit(fit: TestFit, showsUnconstrained: boolean): string {
  return [
    fit.method === 'gpd' && describeShape(fit.shape, fit.exceedances),
    fit.logP === -Infinity && 'Its curve ends before the observed value.',
    fit.atFloor && 'Raised to the least p that the design allows.',
    showsUnconstrained && `An ordinary fit gives ${writeP(fit, fit.logPUnconstrained)}.`,
  ]
    .filter(Boolean)
    .join(' ');
}

const asSentence = (clause: string): string => `${clause[0].toUpperCase()}${clause.slice(1)}.`;

function toRow({ name, title, description, isEstimator }: Choosable, fit: TestFit, current: boolean): OpinionRow {
  if (fit.status !== 'success') return { name, title, description, detail: asSentence(STATUS_REASONS[fit.status]) };
  const showsUnconstrained = isEstimator && fit.constraintActive;
  return {
    name,
    title,
    description,
    answer: writeP(fit, fit.logP),
    detail: describeFit(fit, showsUnconstrained),
    logP: fit.logP,
    logPUnconstrained: showsUnconstrained ? fit.logPUnconstrained : undefined,
    current,
  };
}

/** The main methods' rows, or the others'. Estimators keep all the test's other settings. */
export function compareChoices(test: FittedTest, main: boolean, ownLogP: number): OpinionRow[] {
  const { observed, settings: own, context } = test;
  // One sort and one search for a threshold then serve all.
  const permuted = isKept(test.permuted) ? test.permuted : keep(test.permuted.slice());
  const ownName = test.fit.method === 'gpd' ? rowOf(own.estimator) : test.fit.method;
  return choosables(test)
    .filter(({ isMain }) => isMain === main)
    .map((choice) => {
      const fit = analyzeTest(observed, permuted, choice.settings, context);
      return toRow(choice, fit, choice.name === ownName && Math.abs(fit.logP - ownLogP) < 1e-9);
    });
}

/** The least round factor around the test's p that holds all the other rows. */
export function describeAgreement(rows: readonly OpinionRow[], ownLogP: number): string {
  const gaps = rows.flatMap(({ logP, current }) => (logP === undefined || current ? [] : [Math.abs(logP - ownLogP)]));
  if (gaps.length === 0) return 'No other applies';
  if (ownLogP === -Infinity) return 'No, they do not give 0';
  const decades = Math.max(Math.LN2, ...gaps) / Math.LN10;
  if (decades > 3) return `No, ${formatCount(Math.round(decades))} powers of ten apart`;
  const unit = 10 ** Math.floor(decades);
  const factor = unit * Math.ceil(10 ** decades / unit - 1e-9);
  return `${factor > 10 ? 'Only within' : 'Within'} ${formatCount(factor)}×`;
}

/** Why there is nothing to compare, if so. */
export function nothingToCompare({ fit }: FittedTest): Unavailable | undefined {
  if (fit.status === 'not_selected' || fit.status === 'exact')
    return { unavailable: `All methods agree here: ${STATUS_REASONS[fit.status]}.` };
  return fit.status === 'invalid' ? withoutGpdFit(fit) : undefined;
}

/** The answer alone, which is quick enough to work out for every test that the panel shows. */
export function agreementOn(test: FittedTest, logP: number): MethodAgreement | Unavailable {
  return nothingToCompare(test) ?? { answer: describeAgreement(compareChoices(test, true, logP), logP) };
}

export function compareMethods(analysis: Analysis, index: number): MethodAgreement | Unavailable {
  return agreementOn(fittedTest(analysis, index), analysis.logP(index));
}
