import { nelderMead } from '../../numeric/nelder-mead';
import { type LogTail, reachOf, scaledSpacing, usualExceedances } from './hill';

/** The mean of the i-th of k scaled spacings is index + bias·(i/(k + 1))^−ρ. */
export interface SpacingRegression {
  readonly index: number;
  readonly bias: number;
  readonly rho: number;
}

const USUAL_ROBUSTNESS = 0.3;
const [LEAST_RHO, MOST_RHO] = [-5, -0.25];
/** Times 1/√k. On exact power laws about one sample in twenty goes past it. */
const CHANCE_EXCESS = 0.8;
/** A robust fit takes the gaps of 0 between ties for the rule, and all others for outliers. */
const MOST_TIED_SHARE = 0.1;
const MOST_EXCEEDANCES = 2500;

/** The density power divergence from an exponential with this mean. A robustness of 0 makes it minus the log-likelihood. */
function divergence(spacing: number, mean: number, robustness: number): number {
  if (robustness === 0) return Math.log(mean) + spacing / mean;
  const weight = Math.exp((-robustness * spacing) / mean);
  return mean ** -robustness * (1 / (1 + robustness) - (1 + 1 / robustness) * weight);
}

/** Minkah, de Wet and Ghosh's (2019) fit, which gives little weight to a few wide gaps between the largest values. */
export function robustRegression(tail: LogTail, k: number, robustness: number): SpacingRegression {
  const unit = tail.hill[k];
  const spacings = Float64Array.from({ length: k - 1 }, (_, i) => scaledSpacing(tail, i + 1) / unit);
  const logShares = spacings.map((_, i) => Math.log((i + 1) / (k + 1)));
  const rhoAt = (angle: number): number => LEAST_RHO + (MOST_RHO - LEAST_RHO) * Math.sin(angle) ** 2;
  // Searching the means at both ends, as logarithms, keeps every mean between them positive.
  const loss = (logFirst: number, logLast: number, angle: number): number => {
    const [first, last, rho] = [Math.exp(logFirst), Math.exp(logLast), rhoAt(angle)];
    return spacings.reduce(
      (sum, spacing, i) =>
        sum + divergence(spacing, first + (last - first) * Math.exp(-rho * logShares[i]), robustness),
      0,
    );
  };
  const angleOfMinusOne = Math.asin(Math.sqrt((-1 - LEAST_RHO) / (MOST_RHO - LEAST_RHO)));
  const [logFirst, logLast, angle] = nelderMead<[number, number, number]>(loss, [0, 0, angleOfMinusOne]);
  const index = unit * Math.exp(logFirst);
  return { index, bias: unit * Math.exp(logLast) - index, rho: rhoAt(angle) };
}

/** The share by which Hill's estimate exceeds the robust one, or NaN among ties, and the most that chance explains. */
export function influenceOfFew(tail: LogTail): { excess: number; byChance: number } {
  const k = Math.min(MOST_EXCEEDANCES, usualExceedances(tail));
  const { index, bias, rho } = robustRegression(tail, k, USUAL_ROBUSTNESS);
  let [sum, ties] = [0, 0];
  for (let i = 1; i < k; i++) {
    sum += index + bias * (i / (k + 1)) ** -rho;
    if (scaledSpacing(tail, i) === 0) ties++;
  }
  return {
    excess: ties > MOST_TIED_SHARE * k ? NaN : ((k - 1) * tail.hill[k - 1]) / sum - 1,
    byChance: CHANCE_EXCESS / Math.sqrt(k),
  };
}

/** For the accuracy suite, since the paper gives no p. The log quantile is the integral of the spacings' mean. */
export function robustLogP(tail: LogTail, statistic: number): number {
  // More values than Hill's estimate can use, since the regression models the bias.
  const k = Math.min(MOST_EXCEEDANCES, tail.logs.length >> 2);
  const { index, bias, rho } = robustRegression(tail, k, USUAL_ROBUSTNESS);
  const logQuantile = (reach: number): number => tail.logs[k] + index * reach + (bias * Math.expm1(rho * reach)) / rho;
  return Math.log(k / tail.permutations) - reachOf(logQuantile, Math.log(statistic));
}
