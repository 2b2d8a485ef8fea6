import type { StudyContext } from '../context';
import { GOF_LEVEL } from '../gof/gof-test';
import type { FitSettings } from '../settings';
import { logPOfTest } from '../test-fit';
import { doublesTail } from '../two-sided';
import {
  applies,
  examineTest,
  type FittedExcesses,
  fittedExcessesOf,
  given,
  toRefine,
  whyNoFit,
} from './examined-test';
import { fiducialFinding, predictiveFinding, smoothFinding, trimmedHillFinding } from './findings';
import { heavyTailOf } from './heavy/heaviness';
import { HEAVY_METHODS } from './heavy/list';
import { MISFIT_METHODS } from './misfit/list';
import { predictiveOf } from './predictive';
import { kernelShape, quantileShape, shapeCurve } from './shape-curves';
import { trimmedHillPlot } from './trimmed-hill';
import type {
  NotApplicable,
  Opinion,
  OpinionKind,
  OpinionMethod,
  OpinionResult,
  SecondOpinions,
  TrimmedHillPlot,
} from './types';

const PREDICTIVE: OpinionMethod = {
  name: 'predictive',
  title: 'Bayesian average',
  description: 'The posterior-predictive p, which runs high far beyond the data (Attalides)',
};
const FIDUCIAL: OpinionMethod = {
  name: 'fiducial',
  title: 'Fiducial interval',
  description: 'The median p over plausible tails, with no prior (Wandler & Hannig)',
};
const SMOOTH: OpinionMethod = {
  name: 'smooth',
  title: 'Whole-tail check',
  description: "Neyman's smooth test of whether any such curve fits (Falk, Guillou & Toulemonde)",
};
const TRIMMED_HILL: OpinionMethod = {
  name: 'trimmed-hill',
  title: 'Far-tail check',
  description: "The trimmed Hill check of this test's curve (Bladt, Albrecher & Beirlant)",
};

/** What other methods make of one test. Each gives its figures or the reason why it has none. */
export function secondOpinions(
  observed: number,
  permuted: Float64Array,
  settings: FitSettings,
  context: StudyContext = {},
): SecondOpinions {
  const examined = examineTest(observed, permuted, settings, context);
  const refined = given(examined, toRefine);
  const tail = given(refined, fittedExcessesOf);
  const predictive = given(refined, predictiveOf);
  const trimmedHill = given(tail, checkFarTail);
  const heavy = given(refined, heavyTailOf);
  const opinion = (
    kind: OpinionKind,
    { name, title, description }: OpinionMethod,
    found: OpinionResult | NotApplicable,
  ): Opinion => ({ name, title, description, kind, ...given(found, (finding) => forTest(finding, settings)) });
  const passesGof = applies(tail) && tail.fit.gofP > GOF_LEVEL;
  const rows = [
    opinion(
      'flexible',
      PREDICTIVE,
      given(predictive, (result) => predictiveFinding(result, passesGof)),
    ),
    opinion('flexible', FIDUCIAL, given(tail, fiducialFinding)),
    ...MISFIT_METHODS.map((method) => opinion('flexible', method, given(tail, method.find))),
    ...HEAVY_METHODS.map((method) =>
      opinion(
        'heavy',
        method,
        given(heavy, ({ logTail, statistic }) => method.find(logTail, statistic)),
      ),
    ),
    opinion('check', SMOOTH, given(tail, smoothFinding)),
    opinion('check', TRIMMED_HILL, given(trimmedHill, trimmedHillFinding)),
  ];
  return {
    rows,
    kernelShape: given(examined, (test) => shapeCurve(test, kernelShape)),
    quantileShape: given(examined, (test) => shapeCurve(test, quantileShape)),
    trimmedHill,
    thresholdWeights: given(predictive, ({ thresholds }) =>
      thresholds.map(({ threshold, exceedances, logWeight }) => ({
        threshold,
        exceedances,
        weight: Math.exp(logWeight),
      })),
    ),
  };
}

function checkFarTail({ fit, y, unit }: FittedExcesses): TrimmedHillPlot | NotApplicable {
  if (fit.status !== 'success') return whyNoFit(fit);
  const plot = trimmedHillPlot(y, { shape: fit.shape, scale: fit.scale / unit });
  return plot.curve.y.every(Number.isFinite)
    ? plot
    : { unavailable: 'The fitted tail ends before the largest permuted value.' };
}

/** These methods see one tail, whose p a two-sided test may double. */
function forTest(finding: OpinionResult, settings: FitSettings): OpinionResult {
  if (!doublesTail(settings) || finding.passes !== undefined) return finding;
  const [logP, logPLower, logPUpper] = [finding.logP, finding.logPLower, finding.logPUpper].map((value) =>
    value === undefined ? undefined : logPOfTest(value, { doubled: true }),
  );
  return { ...finding, logP, logPLower, logPUpper };
}
