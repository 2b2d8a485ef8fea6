import { mle1d } from '../estimators/mle1d';
import { GOF_LEVEL } from '../gof/gof-test';
import { smoothStatistic } from '../gof/smooth';
import { fiducialOf } from './fiducial';
import type { Predictive } from './predictive';
import type { FittedExcesses } from './examined-test';
import type { OpinionResult, NotApplicable, TrimmedHillPlot } from './types';

/** Maximum likelihood is not asymptotically normal at or below this shape. */
const LEAST_REGULAR_SHAPE = -0.5;

function endedSentence(share: number): string {
  if (share < 0.005) return '';
  return ` ${share >= 0.995 ? 'Over 99' : Math.round(100 * share)}% of the plausible tails end before the observed value.`;
}

export const describeShape = (shape: number, values: number): string =>
  `Shape ${shape.toFixed(2).replace('-', '−')} from the top ${values} values.`;

export function predictiveFinding(
  { logP, logPLower, logPUpper, endedShare, thresholds }: Predictive,
  passesGof: boolean,
): OpinionResult {
  const best = thresholds.reduce((one, other) => (other.logWeight > one.logWeight ? other : one));
  const source =
    thresholds.length === 1 ? 'From' : `Averaged over ${thresholds.length} thresholds, with most weight on`;
  const doubt = passesGof ? '' : ' It assumes a generalized Pareto tail, which no goodness-of-fit test has confirmed.';
  const detail = `${source} the top ${best.exceedances} values.${endedSentence(endedShare)}${doubt}`;
  if (logPUpper >= logP) return { logP, logPLower, logPUpper, detail };
  return { logP, detail: `${detail} The mean rests on a few heavy tails and lies above the whole 95% interval.` };
}

export function fiducialFinding(tail: FittedExcesses): OpinionResult | NotApplicable {
  const { logPLower, logPMedian, logPUpper, endedShare } = fiducialOf(tail);
  const ended = endedSentence(endedShare);
  if (logPUpper === -Infinity) return { unavailable: `The whole interval would be 0.${ended}` };
  const detail = `From the top ${tail.y.length} values.${ended}`;
  if (logPMedian === -Infinity)
    return { logPLower, logPUpper, detail: `${detail} That leaves an upper limit but no estimate.` };
  return { logP: logPMedian, logPLower, logPUpper, detail };
}

export function smoothFinding({ y }: FittedExcesses): OpinionResult | NotApplicable {
  const fit = mle1d.fit(y);
  if (!(fit.shape > LEAST_REGULAR_SHAPE)) {
    return { unavailable: 'The tail ends too abruptly for this test.' };
  }
  const statistic = smoothStatistic(y, fit);
  const p = Math.exp(-statistic / 2);
  const passes = p > GOF_LEVEL;
  const figures = `fit p-value ${p < 0.001 ? '< 0.001' : `= ${p.toPrecision(2)}`}`;
  return { passes, detail: `${passes ? 'No sign of misfit' : 'No generalized Pareto curve fits well'}: ${figures}.` };
}

export function trimmedHillFinding({ curve, band, passes }: TrimmedHillPlot): OpinionResult {
  if (passes) return { passes, detail: 'The largest values stay inside the 95% band.' };
  const isHeavier = curve.y.some((value, i) => value > band.upper[i]);
  const [where, error] = isHeavier ? ['farther out', 'small'] : ['closer in', 'large'];
  return { passes, detail: `The largest values lie ${where} than the fit expects, so p may be too ${error}.` };
}
