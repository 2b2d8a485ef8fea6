import { ESTIMATORS } from '../../engine/estimators/list';
import { ASSUMED_SAMPLE_SIZE, type FitSettings } from '../../engine/settings';
import { formatCount, formatNumber, NOT_APPLICABLE } from '../../study/notation';
import { type GpdCurve, hasInterval } from '../../study/results/answer';
import type { TestResult } from '../../study/results/types';
import { formatP } from '../format';
import type { StudySummary } from '../summary/summary';
import { describeInterval, describeRelabellings } from '../wording/computed';
import { describeBound, meaningfulDigits } from '../wording/p-value';
import { describeChoice } from '../wording/study';
import { borrowedTail, type FittedTest } from './fitted-test';
import type { Fact } from './types';

type Row = readonly [label: string, value: string, meaning: string];

const count = (value: number): string => (Number.isFinite(value) ? formatCount(value) : NOT_APPLICABLE);
const toFacts = (rows: readonly Row[]): Fact[] =>
  rows.filter(([, value]) => value !== NOT_APPLICABLE).map(([label, value, meaning]) => ({ label, value, meaning }));

function gpdRows(fit: GpdCurve, settings: FitSettings, digits: number): Row[] {
  const constraint = settings.constraint === 'none' ? 'none' : fit.constraintActive ? 'needed' : 'not needed';
  const usesSampleSize = settings.margin === 'slls' && fit.epsilon > 0;
  const sampleSize =
    settings.sampleSize === undefined ? `${ASSUMED_SAMPLE_SIZE}, assumed` : formatCount(settings.sampleSize);
  return [
    ['Ordinary fit’s p', formatP(fit.logPUnconstrained, digits), 'The same fit, without the constraint'],
    ['Threshold', formatNumber(fit.threshold), 'Where the fitted tail starts'],
    ['Values above it', count(fit.exceedances), 'The exceedances: permuted values above the threshold'],
    ['Estimator', describeChoice({ choices: ESTIMATORS }, settings.estimator), 'How the curve was fitted'],
    ['Shape ξ', formatNumber(fit.shape, 3), 'Below 0 the tail has an end; above 0 it is heavy'],
    ['Scale σ', formatNumber(fit.scale, 3), 'How widely the tail spreads'],
    ['Fit p-value', formatP(Math.log(fit.gofP)), 'Goodness of fit at this threshold; above 0.05 passes'],
    ['Constraint', constraint, 'Whether the fit had to be stretched past the observed value'],
    [
      'Margin ε',
      fit.epsilon > 0 ? formatNumber(fit.epsilon, 3) : NOT_APPLICABLE,
      'How far past the observed value the tail must reach',
    ],
    ['Sample size', usesSampleSize ? sampleSize : NOT_APPLICABLE, 'Size of the smaller group, which sets the margin'],
  ];
}

/** The numbers that follow from one test's own data and settings. */
export function fitFacts(
  fit: Pick<TestResult, 'answer' | 'observed' | 'permutations' | 'exceeding' | 'doubled' | 'logPEmpirical'>,
  settings: FitSettings,
): Fact[] {
  const { answer, observed } = fit;
  const alternative =
    settings.statistic === 'p-value' ? 'smaller p' : fit.doubled ? 'two-sided (doubled)' : settings.alternative;
  const gamma = answer.kind === 'gamma' ? answer.curve : undefined;
  return toFacts([
    ['Observed', formatNumber(observed, 5), 'The statistic of the real data'],
    ['Alternative', Number.isNaN(fit.exceeding) ? NOT_APPLICABLE : alternative, 'Which values count as extreme'],
    ['Permutations', count(fit.permutations), 'B, the number of usable permuted values'],
    ['As extreme', count(fit.exceeding), 'Permuted values at least as extreme as the observed one, ties included'],
    ['Empirical p', formatP(fit.logPEmpirical), 'From counting alone'],
    ...(answer.kind === 'gpd' ? gpdRows(answer.curve, settings, meaningfulDigits(answer)) : []),
    ['Gamma shape', formatNumber(gamma?.shape ?? NaN, 3), 'Of the fitted Gamma distribution'],
    ['Gamma scale', formatNumber(gamma?.scale ?? NaN, 3), 'Of the fitted Gamma distribution'],
  ]);
}

/** What a pooled test owes to the others. */
export function borrowingFacts(test: FittedTest): Fact[] {
  const found = borrowedTail(test);
  if (!found) return [];
  const { pool, tail } = found;
  return toFacts([
    ['Borrowed', `${Math.round(100 * tail.borrowed)}%`, 'The weight of the pooled tail; the rest is this null’s own'],
    [
      'Pooled nulls',
      `${count(pool.nulls)}, worth ${count(Math.round(pool.independent))}`,
      'Nulls that share their permutations are worth fewer independent ones',
    ],
  ]);
}

/** The numbers that only a saved result has. */
export function resultFacts(test: TestResult, { adjustmentLabel }: StudySummary): Fact[] {
  const { reported, refit, fragility, answer } = test;
  const computed = answer.kind === 'computed' ? answer : undefined;
  const inFile = `${reported?.kind === 'below' ? '< ' : ''}${formatNumber(reported?.value ?? NaN)}`;
  return toFacts([
    [
      `${adjustmentLabel}-adjusted p`,
      adjustmentLabel ? formatP(test.logPAdjusted, meaningfulDigits(answer)) : NOT_APPLICABLE,
      'Allows for the number of tests',
    ],
    ['95% upper bound', describeBound(test), 'The true p is unlikely to be larger'],
    [
      '95% interval',
      computed && hasInterval(computed) ? describeInterval(computed) : NOT_APPLICABLE,
      'Of the computed p',
    ],
    ['Relabellings', computed ? describeRelabellings(computed) : NOT_APPLICABLE, 'How many the design allows'],
    ['Fitted p', formatP(computed?.logPFitted ?? NaN), 'What the tail fit gave'],
    ['Permutations needed', count(fragility?.permutationsNeeded ?? NaN), 'To settle the call by counting alone'],
    ['Default p', formatP(refit?.byDefault.logP ?? NaN), 'Without the re-fit'],
    ['p in the file', inFile, `From the column ${reported?.column}`],
  ]);
}
