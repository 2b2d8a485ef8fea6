import { GOF_LEVEL } from '../gof/gof-test';
import type { FitSettings, StudyContext } from '../settings';
import { estimatorFinding, fiducialFinding, predictiveFinding, smoothFinding, trimmedHillFinding } from './findings';
import { predictiveOf } from './predictive';
import { kernelShape, quantileShape, shapeCurve } from './shape-curves';
import { applies, given, examineTest, tailOf, toRefine, whyNoFit, type Tail } from './examined-test';
import { trimmedHillPlot } from './trimmed-hill';
import type { Finding, NotApplicable, Opinion, SecondOpinions, TrimmedHillPlot } from './types';
import { logPOfTest } from '../test-fit';
import { doublesTail } from '../two-sided';

const ESTIMATOR_ROWS = [
  {
    name: 'min-distance',
    title: 'Minimum distance',
    description: 'The constrained GPD closest to the data (Chen, Ye & Zhao)',
  },
  {
    name: 'weighted-min-distance',
    title: 'Weighted minimum distance',
    description: 'The same, with more weight on both ends of the tail',
  },
  { name: 'l-moments', title: 'L-moments', description: 'The constrained GPD that matches the first two L-moments' },
];

/** What other methods make of one test. Each gives its figures or the reason why it has none. */
export function secondOpinions(
  observed: number,
  permuted: Float64Array,
  settings: FitSettings,
  context: StudyContext = {},
): SecondOpinions {
  const examined = examineTest(observed, permuted, settings, context);
  const refined = given(examined, toRefine);
  const tail = given(refined, tailOf);
  const predictive = given(refined, predictiveOf);
  const trimmedHill = given(tail, checkFarTail);
  const rows: Opinion[] = [
    ...ESTIMATOR_ROWS.map((row) => ({ ...row, ...given(tail, (excesses) => estimatorFinding(excesses, row.name)) })),
    {
      name: 'predictive',
      title: 'Posterior predictive',
      description: 'The mean p over plausible tails and thresholds, with no constraint (Attalides)',
      ...given(predictive, (result) =>
        forTest(predictiveFinding(result, applies(tail) && tail.fit.gofP > GOF_LEVEL), settings),
      ),
    },
    {
      name: 'fiducial',
      title: 'Fiducial interval',
      description: 'The median p and its 95% interval, with no prior and no constraint (Wandler & Hannig)',
      ...given(given(tail, fiducialFinding), (finding) => forTest(finding, settings)),
    },
    {
      name: 'smooth',
      title: 'Neyman smooth test',
      description: 'Whether the excesses follow any GPD (Falk, Guillou & Toulemonde)',
      ...given(tail, smoothFinding),
    },
    {
      name: 'trimmed-hill',
      title: 'Trimmed Hill check',
      description: 'Whether the largest values follow this GPD fit (Bladt, Albrecher & Beirlant)',
      ...given(trimmedHill, trimmedHillFinding),
    },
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

function checkFarTail({ fit, y, unit }: Tail): TrimmedHillPlot | NotApplicable {
  if (fit.status !== 'success') return whyNoFit(fit);
  const plot = trimmedHillPlot(y, { shape: fit.shape, scale: fit.scale / unit });
  return plot.curve.y.every(Number.isFinite)
    ? plot
    : { unavailable: 'The fitted tail ends before the largest permuted value.' };
}

/** These methods see one tail, whose p a two-sided test may double. */
function forTest(finding: Finding, settings: FitSettings): Finding {
  if (!doublesTail(settings)) return finding;
  const [logP, logPLower, logPUpper] = [finding.logP, finding.logPLower, finding.logPUpper].map((value) =>
    value === undefined ? undefined : logPOfTest(value, { doubled: true }),
  );
  return { ...finding, logP, logPLower, logPUpper };
}
