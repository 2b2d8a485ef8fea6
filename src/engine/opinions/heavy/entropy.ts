import digamma from '@stdlib/math-base-special-digamma';
import gammaln from '@stdlib/math-base-special-gammaln';
import { FEWEST_EXCEEDANCES } from '../../excesses';
import { type LogTail, usualExceedances } from './hill';

/** Beyond this the rule would only spend time: it hardly ever chooses so many. */
const MOST_EXCEEDANCES = 250;

/** Nel's (2007) Dirichlet entropy of the fitted probabilities' gaps: 0 if they are even, and NaN if values are tied. */
export function entropyGap({ logs, hill }: LogTail, k: number): number {
  let [sum, previous] = [0, 0];
  for (let rank = 1; rank <= k + 1; rank++) {
    const survival = Math.exp((logs[k] - logs[rank - 1]) / hill[k]);
    const gap = (k + 1) * (survival - previous);
    // The source's term in ψ(k + 1) is left out, since the gaps less 1 add up to 0.
    sum += (gap - 1) * digamma(gap) - gammaln(gap);
    previous = survival;
  }
  return sum;
}

/** The number of exceedances with the least entropy a gap. The source gives no tolerance, and its plain sum only grows. */
export function entropyExceedances(tail: LogTail): number | undefined {
  let [best, least]: [number | undefined, number] = [undefined, Infinity];
  for (let k = FEWEST_EXCEEDANCES; k <= Math.min(MOST_EXCEEDANCES, usualExceedances(tail)); k++) {
    const perGap = entropyGap(tail, k) / (k + 1);
    if (perGap < least) [best, least] = [k, perGap];
  }
  return best;
}
