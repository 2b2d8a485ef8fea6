import { type CandidateSummary, describeCandidates } from '../../engine/describe-candidates';
import { excessDensity } from '../../engine/diagnostics/excess-density';
import { marginCurve } from '../../engine/diagnostics/margin-curve';
import { fittedMeanExcess, meanExcess } from '../../engine/diagnostics/mean-excess';
import { parameterStability } from '../../engine/diagnostics/parameter-stability';
import { probabilityProbability } from '../../engine/diagnostics/probability-probability';
import { quantileQuantile } from '../../engine/diagnostics/quantile-quantile';
import { thresholdStops } from '../../engine/diagnostics/threshold-stops';
import { GOF_LEVEL } from '../../engine/gof/gof-test';
import type { TestFit } from '../../engine/test-fit';
import type { Analysis } from '../../study/results/types';
import type { SettingsPatch } from '../../study/settings/options';
import { formatSpread } from '../format';
import { cutOf, fittedGpd, type FittedTest, fittedTest, hasGpdFit, takesThreshold, withoutGpdFit } from './fitted-test';
import type { CandidateRow, FitChecks, MarginCheck, ThresholdChecks, Unavailable } from './types';

const MOST_CANDIDATES = 60;
const MOST_MEAN_EXCESSES = 100;

const candidateRows = new WeakMap<Float64Array, CandidateRow[]>();

/** How well the fitted GPD matches the values above its threshold. */
export function fitChecks(analysis: Analysis, index: number, patch?: SettingsPatch): FitChecks | Unavailable {
  const test = fittedTest(analysis, index, patch);
  const { sorted, fit } = test;
  if (!hasGpdFit(fit)) return withoutGpdFit(fit);
  const model = fittedGpd(fit);
  return {
    answer: fit.gofP <= GOF_LEVEL ? 'Poorly' : 'Well enough',
    axis: cutOf(test).axis,
    constraintActive: fit.constraintActive,
    quantiles: quantileQuantile(sorted, model),
    probabilities: probabilityProbability(sorted, model),
    density: excessDensity(sorted, model),
  };
}

/** Kept with the null, because the candidates stay the same while the threshold moves among them. */
function candidatesOf({ observed, permuted, settings, context, sorted }: FittedTest): CandidateRow[] {
  let rows = candidateRows.get(sorted);
  if (!rows) {
    // Stability is a property of the data, which the constraint would mask.
    const free = describeCandidates(observed, permuted, { ...settings, constraint: 'none' }, context, MOST_CANDIDATES);
    rows = describeCandidates(observed, permuted, settings, context, MOST_CANDIDATES).map((candidate) => {
      const model = free.find(({ threshold }) => threshold === candidate.threshold) ?? candidate;
      return { ...candidate, ...parameterStability(model, candidate.exceedances, free.at(0)?.threshold ?? 0) };
    });
    candidateRows.set(sorted, rows);
  }
  return rows;
}

const spreadOf = (logPs: readonly number[]): string => {
  const [least, most] = [Math.min(...logPs), Math.max(...logPs)];
  return formatSpread(least === most ? 0 : most - least);
};

/** The spread of p over the thresholds whose fit passes, and the one in use. */
function thresholdAnswer(candidates: readonly CandidateRow[], fit: TestFit): string {
  const passing = candidates.filter(({ passes, logP }) => passes && !Number.isNaN(logP)).map(({ logP }) => logP);
  return passing.length === 0 ? 'None fits' : spreadOf(hasGpdFit(fit) ? [...passing, fit.logP] : passing);
}

/** How the fit and the p-value change with the threshold. */
export function thresholdChecksOf(test: FittedTest): ThresholdChecks | Unavailable {
  const { sorted, fit } = test;
  if (!takesThreshold(test)) return withoutGpdFit(fit);
  const stops = thresholdStops(sorted, fit.statistic, Math.ceil(sorted.length / 2), MOST_MEAN_EXCESSES);
  const thresholds = stops.map(({ threshold }) => threshold);
  const candidates = candidatesOf(test);
  return {
    answer: thresholdAnswer(candidates, fit),
    cut: cutOf(test),
    candidates,
    meanExcess: {
      ...meanExcess(sorted, thresholds),
      exceedances: stops.map(({ exceedances }) => exceedances),
      fitted: hasGpdFit(fit) ? fittedMeanExcess(fittedGpd(fit), thresholds[thresholds.length - 1]) : undefined,
    },
  };
}

export const thresholdChecks = (
  analysis: Analysis,
  index: number,
  patch?: SettingsPatch,
): ThresholdChecks | Unavailable => thresholdChecksOf(fittedTest(analysis, index, patch));

/** How the p-value changes with the margin. */
export function marginCheck(analysis: Analysis, index: number, patch?: SettingsPatch): MarginCheck | Unavailable {
  const { observed, permuted, settings, context, fit } = fittedTest(analysis, index, patch);
  if (!hasGpdFit(fit)) return withoutGpdFit(fit);
  if (settings.constraint !== 'observed' && settings.constraint !== 'max') {
    return { unavailable: `The constraint "${settings.constraint}" has no margin.` };
  }
  const curve = marginCurve(observed, permuted, settings, context, fit);
  // The answer is for about half to twice the margin in use.
  const near = curve.y.filter((_, at) => Math.abs(Math.log2(curve.x[at] / fit.epsilon)) <= 1 + 1e-9);
  return curve.x.length > 0
    ? { answer: spreadOf([...near, fit.logP]), curve, epsilon: fit.epsilon, logP: fit.logP }
    : { unavailable: 'No other margin gives a fit.' };
}

const MOST_LISTED = 40;

/** The thresholds that a picker offers, with the fit at each. */
export function thresholdCandidates(analysis: Analysis, index: number): CandidateSummary[] {
  const { observed, permuted, settings, context } = analysis.load(index, { method: 'gpd' });
  const search = { ...settings, threshold: undefined, exceedances: undefined, thresholdRule: 'robust-ftr' };
  return describeCandidates(observed, permuted, search, context, MOST_LISTED);
}
