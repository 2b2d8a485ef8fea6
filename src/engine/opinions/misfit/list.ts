import type { FittedExcesses } from '../examined-test';
import { describeShape } from '../findings';
import type { OpinionResult, OpinionMethod, NotApplicable } from '../types';
import { bernsteinLogSurvival, correctionFactor, fitBernsteinGpd } from './bernstein';
import { extendedLogSurvival, fitExtendedGpd } from './extended-gpd';

/** A GPD with room for misfit, above the test's own threshold and under its support constraint. */
export interface MisfitMethod extends OpinionMethod {
  readonly find: (tail: FittedExcesses) => OpinionResult | NotApplicable;
}

function finding({ y, examined }: FittedExcesses, logSurvival: number, detail: string): OpinionResult | NotApplicable {
  const logP = Math.log(y.length / examined.sorted.length) + logSurvival;
  return Number.isFinite(logP) ? { logP, detail } : { unavailable: 'Its curve ends before the observed value.' };
}

export const MISFIT_METHODS: readonly MisfitMethod[] = [
  {
    name: 'extended-gpd',
    title: 'Extended curve',
    description: 'The tail curve with one more term, for misfit near the threshold (Maribe)',
    find(tail) {
      const fit = fitExtendedGpd(tail.y, tail.limit);
      if (!fit) return { unavailable: 'The tail ends too abruptly for this model.' };
      return finding(tail, extendedLogSurvival(tail.excess, fit), describeShape(fit.shape, tail.y.length));
    },
  },
  {
    name: 'bernstein',
    title: 'Bernstein curve',
    description: 'The tail curve, bent to follow the data (Beirlant, Maribe, Naveau & Verster)',
    find(tail) {
      const fit = fitBernsteinGpd(tail.y, tail.limit);
      const factor = `Correction factor ${correctionFactor(fit).toFixed(2)}, where 1 means no misfit.`;
      return finding(
        tail,
        bernsteinLogSurvival(tail.excess, fit),
        `${describeShape(fit.shape, tail.y.length)} ${factor}`,
      );
    },
  },
];
