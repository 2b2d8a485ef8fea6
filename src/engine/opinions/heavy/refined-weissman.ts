import { type LogTail, reachOf } from './hill';

/**
 * ln of the quantile that is exp(logReach) times rarer than the k-th largest value (Allouche, El Methni & Girard 2021).
 * The tail index comes from fewer values than k, so that its bias cancels that of the extrapolation.
 */
export function refinedLogQuantile({ logs, hill }: LogTail, k: number, rho: number, logReach: number): number {
  if (logReach === 0) return logs[k - 1];
  const share = ((rho / (1 - rho)) * (logReach / Math.expm1(rho * logReach))) ** (1 / rho);
  return logs[k - 1] + logReach * hill[Math.max(1, Math.min(k, Math.floor(k * share)))];
}

export function refinedWeissmanLogP(tail: LogTail, k: number, rho: number, statistic: number): number {
  const logReach = reachOf((trial) => refinedLogQuantile(tail, k, rho, trial), Math.log(statistic));
  return Math.log(k / tail.permutations) - logReach;
}
