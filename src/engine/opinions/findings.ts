import { mle1d } from '../estimators/mle1d';
import { GOF_LEVEL } from '../gof/gof-test';
import { smoothStatistic } from '../gof/smooth';
import { fiducialOf } from './fiducial';
import type { Predictive } from './predictive';
import { whyNoFit, type Tail } from './examined-test';
import type { Finding, NotApplicable, TrimmedHillPlot } from './types';

/** Maximum likelihood is not asymptotically normal at or below this shape. */
const LEAST_REGULAR_SHAPE = -0.5;

function endedSentence(share: number): string {
  if (share < 0.005) return '';
  return ` ${share >= 0.995 ? 'Over 99' : Math.round(100 * share)}% of the plausible tails end before the observed value.`;
}

export function estimatorFinding({ examined, fit }: Tail, estimator: string): Finding | NotApplicable {
  const constraint = examined.settings.constraint === 'none' ? 'observed' : examined.settings.constraint;
  const refit = examined.refit({ estimator, constraint, thresholdRule: 'fixed', threshold: fit.threshold });
  if (refit.status !== 'success') return whyNoFit(refit);
  const binding = refit.constraintActive ? ' The constraint binds.' : '';
  return {
    logP: refit.logP,
    detail: `Shape ${refit.shape.toFixed(3).replace('-', '−')} from ${refit.exceedances} exceedances.${binding}`,
  };
}

export function predictiveFinding(
  { logP, logPLower, logPUpper, endedShare, thresholds }: Predictive,
  passesGof: boolean,
): Finding {
  const best = thresholds.reduce((one, other) => (other.logWeight > one.logWeight ? other : one));
  const source =
    thresholds.length === 1 ? 'From' : `Averaged over ${thresholds.length} thresholds, with most weight on`;
  const doubt = passesGof ? '' : ' It assumes a GPD tail, which no goodness-of-fit test has confirmed.';
  const detail = `${source} ${best.exceedances} exceedances.${endedSentence(endedShare)}${doubt}`;
  if (logPUpper >= logP) return { logP, logPLower, logPUpper, detail };
  return { logP, detail: `${detail} The mean rests on a few heavy tails and lies above the whole 95% interval.` };
}

export function fiducialFinding(tail: Tail): Finding | NotApplicable {
  const { logPLower, logPMedian, logPUpper, endedShare } = fiducialOf(tail);
  const ended = endedSentence(endedShare);
  if (logPUpper === -Infinity) return { unavailable: `The whole interval would be 0.${ended}` };
  const detail = `From ${tail.y.length} exceedances.${ended}`;
  if (logPMedian === -Infinity)
    return { logPLower, logPUpper, detail: `${detail} That leaves an upper limit but no estimate.` };
  return { logP: logPMedian, logPLower, logPUpper, detail };
}

export function smoothFinding({ y }: Tail): Finding | NotApplicable {
  const fit = mle1d.fit(y);
  if (!(fit.shape > LEAST_REGULAR_SHAPE)) {
    return { unavailable: 'The maximum-likelihood shape is −0.5 or less, where the test has no known level.' };
  }
  const statistic = smoothStatistic(y, fit);
  const p = Math.exp(-statistic / 2);
  const passes = p > GOF_LEVEL;
  const figures = `Ψ = ${statistic.toFixed(2)}, fit p ${p < 0.001 ? '< 0.001' : `= ${p.toPrecision(2)}`}`;
  return { passes, detail: `${passes ? 'No sign of misfit' : 'The excesses do not look like a GPD'}: ${figures}.` };
}

export function trimmedHillFinding({ curve, band, passes }: TrimmedHillPlot): Finding {
  if (passes) return { passes, detail: 'The largest values stay inside the 95% band.' };
  const isHeavier = curve.y.some((value, i) => value > band.upper[i]);
  const [where, error] = isHeavier ? ['farther out', 'small'] : ['closer in', 'large'];
  return { passes, detail: `The largest values lie ${where} than the fit expects, so p may be too ${error}.` };
}
