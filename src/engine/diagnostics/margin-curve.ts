import { analyzeTest } from '../analyze-test';
import type { StudyContext } from '../context';
import type { FitSettings } from '../settings';
import type { TestFit } from '../test-fit';
import { type Curve, evenSteps } from './series';

const DECADES = 1.5;
const POINTS = 25;

/** ln p against the margin ε, from a thirtieth to thirty times the fit's own, at the fit's threshold. */
export function marginCurve(
  observed: number,
  permuted: Float64Array,
  settings: FitSettings,
  context: StudyContext,
  fit: TestFit,
): Curve {
  // The factor margin is proportional to its tuning, so it reaches any ε; the default one has a floor.
  const refit = (marginTune: number): TestFit =>
    analyzeTest(
      observed,
      permuted,
      { ...settings, thresholdRule: 'fixed', threshold: fit.threshold, finalGof: 'none', margin: 'factor', marginTune },
      context,
    );
  const ownTune = fit.epsilon / refit(1).epsilon;
  const fits = Number.isFinite(ownTune)
    ? evenSteps(-DECADES, DECADES, POINTS).map((decades) => refit(ownTune * 10 ** decades))
    : [];
  const refined = fits.filter(({ status }) => status === 'success');
  return { x: refined.map(({ epsilon }) => epsilon), y: refined.map(({ logP }) => logP) };
}
