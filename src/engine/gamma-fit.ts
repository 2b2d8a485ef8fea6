import { fitGamma, gammaCdf, gammaLogSurvival } from './gamma';
import { GOF_LEVEL } from './gof/gof-test';
import { NULL_LAWS, nullLogP } from './gof/null-law';
import { cramerVonMisesStatistic } from './gof/statistics';
import { FEWEST_EXCEEDANCES } from './excesses';
import { once } from './numeric/kept';
import { countAbove } from './numeric/sorted';
import type { OrientedTest } from './orient';
import type { FitSettings } from './settings';
import type { TestFit } from './test-fit';

/** Fits a Gamma distribution to the positive part of the null, into `result`. It says nothing about a statistic that is not positive. */
export function refineByGamma(result: TestFit, { statistic, sorted }: OrientedTest, settings: FitSettings): void {
  const positive = sorted.subarray(sorted.length - countAbove(sorted, 0));
  const fit =
    statistic > 0 && positive.length >= FEWEST_EXCEEDANCES
      ? once(sorted, ['gamma'], () => fitGamma(positive))
      : undefined;
  result.status = 'fit_failed';
  if (!fit) return;
  const { shape, scale } = fit;
  const logP = Math.log(positive.length / sorted.length) + gammaLogSurvival(statistic, shape, scale);
  if (!Number.isFinite(logP)) return;
  result.shape = shape;
  result.scale = scale;
  if (settings.finalGof !== 'none') {
    const distance = cramerVonMisesStatistic(positive, (value) => gammaCdf(value, shape, scale));
    result.gofP = Math.exp(nullLogP(NULL_LAWS.gammaCramerVonMises, 1 / Math.sqrt(shape), distance));
    result.status = 'gof_reject';
    if (!(result.gofP > GOF_LEVEL)) return;
  }
  result.status = 'success';
  result.method = 'gamma';
  result.logP = logP;
}
