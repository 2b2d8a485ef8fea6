import { once } from '../../numeric/kept';
import { type LogTail, type PowerTail, scaledSpacing } from './hill';

/** Hill's estimate from k of n values is too large by the share β·(n/k)^ρ/(1 − ρ). */
export interface SecondOrder {
  /** Negative. The nearer 0, the more slowly the tail becomes a power law. */
  readonly rho: number;
  readonly beta: number;
}

/** From nearly all the positive values. Undefined where they show no second order. */
export const secondOrderOf = (tail: LogTail): SecondOrder | undefined =>
  once(tail.logs, ['second order'], () => estimateSecondOrder(tail));

function estimateSecondOrder(tail: LogTail): SecondOrder | undefined {
  const { logs } = tail;
  const count = Math.min(Math.floor(logs.length ** 0.999), logs.length - 1);
  const meanOf = (term: (rank: number) => number): number => {
    let sum = 0;
    for (let rank = 1; rank <= count; rank++) sum += term(rank);
    return sum / count;
  };
  const [first, second, third] = [1, 2, 6].map(
    (factorial, i) => Math.log(meanOf((rank) => (logs[rank - 1] - logs[count]) ** (i + 1)) / factorial) / (i + 1),
  );
  const ratio = (first - second) / (second - third);
  const rho = (3 * (ratio - 1)) / (ratio - 3);
  if (!(rho < 0)) return undefined;
  const weights = new Float64Array(count + 1).map((_, rank) => (rank / count) ** -rho);
  const meanWeight = meanOf((rank) => weights[rank]);
  const [d0, d1, d2] = [0, 1, 2].map((power) => meanOf((rank) => weights[rank] ** power * scaledSpacing(tail, rank)));
  const beta = ((count / logs.length) ** rho * (meanWeight * d0 - d1)) / (meanWeight * d1 - d2);
  return Number.isFinite(beta) ? { rho, beta } : undefined;
}

/** Hill's estimate less its bias (Caeiro, Gomes & Pestana 2005), as Allouche, El Methni and Girard (2024) use it. */
export function correctedHill({ logs, hill }: LogTail, exceedances: number, { rho, beta }: SecondOrder): PowerTail {
  return { exceedances, index: hill[exceedances] * (1 - (beta * (logs.length / exceedances) ** rho) / (1 - rho)) };
}
